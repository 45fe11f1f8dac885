// Copies a history, and takes tests back from such a copy.
#pragma once

#include <filesystem>

#include "app/history/migration.h"

namespace bb {

/// Throws InputError.
void write_backup(SQLite::Database& history, const std::filesystem::path& copy);

/// Both must be at today's version. Gives how many tests it added.
int add_missing_tests(SQLite::Database& backup, SQLite::Database& history);

}  // namespace bb
