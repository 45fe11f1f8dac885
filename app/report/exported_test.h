// A test as one JSON file, to pass on and to open again (docs/formats.md).
#pragma once

#include <filesystem>

#include "app/record/test_record.h"

namespace bb::report {

/// The version that this release writes, and the newest that it reads.
inline constexpr int kExportVersion = 1;

/// The test must have been judged.
std::string export_text(const TestRecord& test);
/// With the verdicts that it was given. The file holds no plots and no coverage, so it cannot be judged
/// again. Throws InputError.
TestRecord load_export(const std::filesystem::path& path);

}  // namespace bb::report
