// Helps with tables whose rows have names.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

namespace bb {

/// The names in a table's rows, for an error that says what is allowed.
template <typename Rows>
std::string names_of(const Rows& rows) {
  std::string names;
  for (const auto& row : rows) names += (names.empty() ? "" : ", ") + std::string(row.name);
  return names;
}

/// The enumerator that name_of() gives this name. Throws std::invalid_argument.
template <typename Enumeration>
Enumeration enumerator_named(std::string_view name) {
  for (int number = 0; !name_of(static_cast<Enumeration>(number)).empty(); ++number) {
    if (name_of(static_cast<Enumeration>(number)) == name) return static_cast<Enumeration>(number);
  }
  throw std::invalid_argument("the name \"" + std::string(name) + "\" is not known");
}

}  // namespace bb
