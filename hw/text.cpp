#include "hw/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>

#include "hw/input_error.h"

namespace bb::hw {
namespace {

constexpr int kEnd = std::char_traits<char>::eof();

void append_utf8(unsigned unit, std::string& text) {
  // Half a surrogate pair has no place in the files read here.
  if (unit >= 0xD800 && unit < 0xE000) unit = 0xFFFD;
  if (unit >= 0x800) text += static_cast<char>(0xE0U | unit >> 12U);
  if (unit >= 0x80)
    text += static_cast<char>(unit >= 0x800 ? 0x80U | (unit >> 6U & 63U) : 0xC0U | unit >> 6U);
  text += static_cast<char>(unit >= 0x80 ? 0x80U | (unit & 63U) : unit);
}

}  // namespace

int LineReader::next_byte() {
  if (held_.empty()) return buffer_.sbumpc();
  const int byte = static_cast<unsigned char>(held_.front());
  held_.erase(0, 1);
  return byte;
}

int LineReader::next_unit() {
  if (encoding_ == Encoding::undecided) {
    encoding_ = Encoding::utf8;
    const int first = buffer_.sbumpc();
    if (first == kEnd) return kEnd;
    held_ = static_cast<char>(first);
    // Looking past a first line that is empty would keep a pipe waiting.
    const int second = first == '\n' ? kEnd : buffer_.sgetc();
    if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) encoding_ = Encoding::utf16_little;
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) encoding_ = Encoding::utf16_big;
  }
  const int first = next_byte();
  if (encoding_ == Encoding::utf8 || first == kEnd) return first;
  const int second = next_byte();
  if (second == kEnd) return kEnd;
  return encoding_ == Encoding::utf16_little ? second * 256 + first : first * 256 + second;
}

std::optional<std::string> LineReader::next() {
  int unit = next_unit();
  if (after_return_ && unit == '\n') unit = next_unit();
  if (unit == kEnd) return std::nullopt;
  std::string line;
  was_cut_ = false;
  for (; unit != kEnd && unit != '\n' && unit != '\r'; unit = next_unit()) {
    was_cut_ = line.size() >= longest_;
    if (was_cut_) continue;
    if (encoding_ == Encoding::utf8) {
      line += static_cast<char>(unit);
    } else {
      append_utf8(unit, line);
    }
  }
  after_return_ = unit == '\r';
  // On any line, as files that have been joined keep theirs.
  if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
  return line;
}

std::string read_text_file(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw InputError(path.string(), std::strerror(errno));
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    throw InputError(path.string(), phrase("it is a folder, not a file"));
  std::string text;
  LineReader reader(stream);
  while (const auto line = reader.next()) {
    text += *line + '\n';
    if (text.size() > LineReader::kLongestLine)
      throw InputError(path.string(), phrase("a text file may hold at most 64 MiB"));
  }
  return text;
}

std::string half_width(std::string_view text) {
  std::string plain;
  for (; !text.empty(); text.remove_prefix(1)) {
    // U+FF01 to U+FF5E are ASCII's '!' to '~'.
    const bool is_near = text.size() >= 3 && (text.starts_with("\xEF\xBC") || text.starts_with("\xEF\xBD"));
    const int code = is_near ? (text[1] == '\xBC' ? 0x20 : 0x60) + static_cast<uint8_t>(text[2]) - 0x80 : 0;
    const bool is_wide = code >= '!' && code <= '~';
    plain += is_wide ? static_cast<char>(code) : text.front();
    if (is_wide) text.remove_prefix(2);
  }
  return plain;
}

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return text;
}

std::string trimmed(const std::string& text) {
  const size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::optional<double> parse_hertz(const std::string& text) {
  const std::string lower = lower_case(trimmed(text));
  double value = 0;
  const auto [end, error] = std::from_chars(lower.data(), lower.data() + lower.size(), value);
  if (error != std::errc{} || !std::isfinite(value)) return std::nullopt;
  std::string unit = trimmed(end);
  if (const size_t power = std::string_view("kmg").find(unit[0]);
      !unit.empty() && power != std::string_view::npos) {
    // Rounded to a millihertz, so that 406.04M is exactly 406040000.
    value = std::round(value * std::pow(1e3, power + 2)) / 1e3;
    unit.erase(0, 1);
  }
  return unit.empty() || unit == "hz" || unit == "sps" || unit == "s/s" ? std::optional(value) : std::nullopt;
}

}  // namespace bb::hw
