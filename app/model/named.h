// Helps with tables whose rows have names.
#pragma once

#include <algorithm>
#include <string>

namespace bb {

/// The names in a table's rows, for an error that says what is allowed.
template <typename Rows>
std::string names_of(const Rows& rows) {
  std::string names;
  for (const auto& row : rows) names += (names.empty() ? "" : ", ") + std::string(row.name);
  return names;
}

}  // namespace bb
