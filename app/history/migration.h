// Brings the contents of an older history up to today's version.
#pragma once

namespace SQLite {
class Database;
}

namespace bb {

/// The version that this release writes, and the newest that it reads.
inline constexpr int kHistoryVersion = 4;

/// The caller holds the transaction. A damaged record is left as it is, so that the others still open.
void migrate(SQLite::Database& database, int from_version);

}  // namespace bb
