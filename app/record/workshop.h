// The workshop whose name heads the reports, as it is kept in the data folder (docs/formats.md).
#pragma once

#include <string>

namespace bb {

/// The version of the workshop's file that this release writes, and the newest that it reads.
inline constexpr int kWorkshopVersion = 1;

enum class Paper { a4, letter };

/// In options and in the file, and so never changed.
std::string_view name_of(Paper paper);

struct Workshop {
  std::string name;
  /// It may have several lines.
  std::string address;
  /// The bytes of a PNG file; empty for none.
  std::string logo_png;
  Paper paper = Paper::a4;
};

/// Empty if none has been stored. Both throw InputError; a file that cannot be read is never replaced.
Workshop load_workshop();
void save_workshop(const Workshop& workshop);

/// As the file and a web page hold the logo.
std::string base64_of(const std::string& bytes);

}  // namespace bb
