// Saves a test as a report, in the format that the file's name asks for.
#pragma once

#include <filesystem>

#include "app/record/test_record.h"
#include "app/record/workshop.h"

namespace bb::report {

/// Throws InputError unless the name ends in .html, .pdf, .json or .csv and its folder can be written, so
/// that a long test need not be lost to a slip.
void check_destination(const std::filesystem::path& path);

/// The ending chooses the format; a name that ends in events.csv lists the events, not the checks. An older
/// file is replaced only by a whole one. The paper is the workshop's, unless one is given. Throws InputError.
void save(const TestRecord& test, const std::filesystem::path& path,
          std::optional<Paper> paper = std::nullopt);

}  // namespace bb::report
