#include "app/output/json_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace bb {
namespace {

/// The length of the well-formed multi-byte UTF-8 sequence that `text` starts with, or 0.
size_t sequence_length(std::string_view text) {
  const auto byte = [&](size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
  const unsigned lead = byte(0);
  const size_t length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (size_t i = 1; i < length; ++i) {
    if (byte(i) < (i == 1 ? least : 0x80) || byte(i) > (i == 1 ? most : 0xBF)) return 0;
  }
  return length;
}

}  // namespace

void JsonWriter::append(std::string_view token) {
  if (!text_.empty() && text_.back() != '{' && text_.back() != '[' && text_.back() != ':') text_ += ',';
  text_ += token;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  text_ += ':';
  return *this;
}

void JsonWriter::open(char bracket) { append({&bracket, 1}); }
void JsonWriter::close(char bracket) { text_ += bracket; }

void JsonWriter::value(std::string_view text) {
  append("\"");
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  while (!text.empty()) {
    size_t length = std::ranges::find_if_not(text, is_plain) - text.begin();
    if (length == 0) length = sequence_length(text);
    if (length > 0) {
      text_ += text.substr(0, length);
    } else {
      const auto byte = static_cast<unsigned char>(text.front());
      text_ += byte == '"'    ? "\\\""
               : byte == '\\' ? "\\\\"
                              : fmt::format("\\u{:04x}", byte < 0x80 ? byte : 0xFFFD);
    }
    text.remove_prefix(std::max<size_t>(1, length));
  }
  text_ += '"';
}

void JsonWriter::value(double number) {
  append(std::isfinite(number) ? fmt::format("{:.13g}", number) : "null");
}
void JsonWriter::value(int64_t number) { append(fmt::format_int(number).c_str()); }

}  // namespace bb
