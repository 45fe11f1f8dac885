// Opens a history's file at today's version: makes a new one, or copies an older one and then migrates it.
#pragma once

#include <filesystem>
#include <memory>

#include "app/history/migration.h"

namespace bb {

/// One that cannot be written is opened for reading, and migrated in memory. On an error it throws, and the
/// file is as it was.
std::unique_ptr<SQLite::Database> open_history_file(const std::filesystem::path& path);

/// For reading alone, and migrated in memory. Throws InputError, also for a file that is no history.
std::unique_ptr<SQLite::Database> open_backup(const std::filesystem::path& path);

/// False if there is no file, or it is of a version from before tests stated what is fitted.
bool holds_statements(const std::filesystem::path& path);

}  // namespace bb
