// Moves bytes in and out of SQLite's columns.
#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <vector>

namespace bb {

inline void bind_bytes(SQLite::Statement& statement, int index, const std::vector<uint8_t>& bytes) {
  statement.bind(index, bytes.data(), static_cast<int>(bytes.size()));
}

inline std::vector<uint8_t> bytes_in(const SQLite::Column& column) {
  const auto* first = static_cast<const uint8_t*>(column.getBlob());
  return {first, first + column.getBytes()};
}

}  // namespace bb
