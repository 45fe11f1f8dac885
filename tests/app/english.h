// Finds English that a translation has left.
#pragma once

#include <regex>
#include <string>

namespace bb::test {

/// The first English word left in a translation. Units, options and what is quoted do not count.
inline std::string english_in(const std::string& text) {
  static const std::regex code(
      R"(--[a-z-]+( [a-z-]+)?|`.*`|"[^"]*"|\[\w+\]|\w+=\S+|\b(rad|ppm|ppb|min|chip|Annex|Table)\b)");
  static const std::regex word(R"(\b([a-z]{3,}|[A-Z][a-z]{4,}|The|is|of|to|at)\b)");
  const std::string rest = std::regex_replace(text, code, "");
  std::smatch match;
  return std::regex_search(rest, match, word) ? match.str() : "";
}

}  // namespace bb::test
