// Reads text as people type and save it.
#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <string>

namespace bb::hw {

/// Reads lines as editors save them: UTF-8 or UTF-16, with or without a byte-order mark, and ending in
/// LF, CRLF or CR. It gives UTF-8.
class LineReader {
 public:
  static constexpr size_t kLongestLine = 64U << 20U;

  /// A line of more than `longest` bytes is cut there.
  explicit LineReader(std::istream& stream, size_t longest = kLongestLine)
      : buffer_(*stream.rdbuf()), longest_(longest) {}

  std::optional<std::string> next();
  bool was_cut() const { return was_cut_; }

 private:
  enum class Encoding { undecided, utf8, utf16_little, utf16_big };
  int next_byte();
  int next_unit();

  std::streambuf& buffer_;
  size_t longest_;
  bool was_cut_ = false;
  std::string held_;
  Encoding encoding_ = Encoding::undecided;
  bool after_return_ = false;
};

/// A whole text file through a LineReader. Throws InputError if it cannot be read or is over 64 MiB.
std::string read_text_file(const std::filesystem::path& path);

/// With ASCII in place of the full-width forms that a Japanese keyboard types.
std::string half_width(std::string_view text);
std::string lower_case(std::string text);
std::string trimmed(const std::string& text);

/// Such as 406.04M, 2e6, 250k or 48000, with or without Hz or sps after it.
std::optional<double> parse_hertz(const std::string& text);

}  // namespace bb::hw
