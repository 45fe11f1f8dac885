// Finds the command line's words in a text that is meant for a technician.
#pragma once

#include <string>

#include "app/checks/limits.h"

namespace bb::test {

/// The first option, command, check's identifier or measurement's name in it; empty if there is none.
inline std::string jargon_in(const std::string& text) {
  for (size_t at = 0; (at = text.find("--", at)) != std::string::npos; ++at) {
    if (text[at + 2] >= 'a' && text[at + 2] <= 'z') return text.substr(at, 20);
  }
  const auto has = [&](std::string_view word) { return text.find(word) != std::string::npos; };
  for (const char* syntax : {"beaconbench ", "homer,gnss", "LNA=", "LAT,LON"}) {
    if (has(syntax)) return syntax;
  }
  for (const Limit& limit : all_limits()) {
    if (has(limit.id)) return std::string(limit.id);
  }
  for (const QuantityInfo& quantity : all_quantities()) {
    if (quantity.name.find('_') != std::string_view::npos && has(quantity.name))
      return std::string(quantity.name);
  }
  return "";
}

}  // namespace bb::test
