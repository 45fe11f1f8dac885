#include "app/history/history_file.h"

#include <SQLiteCpp/Backup.h>
#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/core.h>
#include <unistd.h>

#include "hw/new_file.h"

namespace bb {
namespace {

constexpr int kBusyMs = 5000;
/// Another thread or program may be migrating a long history.
constexpr int kMigrationBusyMs = 300000;

constexpr const char* kSchema = R"(
  CREATE TABLE IF NOT EXISTS tests (id INTEGER PRIMARY KEY, started TEXT NOT NULL, plan TEXT NOT NULL,
    hex_id TEXT NOT NULL DEFAULT '', vessel TEXT NOT NULL DEFAULT '', setting BLOB, paperwork BLOB, report BLOB,
    verdict TEXT);
  CREATE TABLE IF NOT EXISTS events (test INTEGER NOT NULL REFERENCES tests, number INTEGER NOT NULL,
    body BLOB NOT NULL, UNIQUE (test, number));)";

/// 0 for an empty file.
int version_of(SQLite::Database& database) {
  const int version = database.execAndGet("PRAGMA user_version").getInt();
  if (version > kHistoryVersion) throw std::runtime_error("a newer BeaconBench wrote it");
  // The first release made its tables, and only then set the version.
  return version <= 0 && database.tableExists("events") ? 1 : std::max(0, version);
}

void bring_up_to_date(SQLite::Database& database, int version) {
  if (version == 0) database.exec(kSchema);
  migrate(database, version == 0 ? kHistoryVersion : version);
}

/// Such as history.v1.sqlite. An earlier copy is never replaced.
std::filesystem::path name_for_copy(const std::filesystem::path& path, int version) {
  for (int number = 1;; ++number) {
    std::filesystem::path copy = path;
    copy.replace_extension(fmt::format("v{}{}{}", version, number == 1 ? "" : fmt::format("-{}", number),
                                       path.extension().string()));
    if (!std::filesystem::exists(copy)) return copy;
  }
}

void upgrade(SQLite::Database& database, const std::filesystem::path& path) {
  database.setBusyTimeout(kMigrationBusyMs);
  // Closing the database on an error rolls this back.
  database.exec("BEGIN IMMEDIATE");
  const int version = version_of(database);
  const std::filesystem::path copy = name_for_copy(path, version);
  const std::string draft = copy.string() + ".part";
  try {
    if (version > 0 && version < kHistoryVersion) {
      std::filesystem::remove(draft);
      // Through a second connection, as SQLite copies nothing within a transaction.
      SQLite::Database old(path.string(), SQLite::OPEN_READONLY, kBusyMs);
      SQLite::Statement vacuum(old, "VACUUM INTO ?");
      vacuum.bind(1, draft);
      vacuum.exec();
      std::filesystem::permissions(draft, std::filesystem::status(path).permissions());
      std::filesystem::rename(draft, copy);
    }
    bring_up_to_date(database, version);
    database.exec("COMMIT");
  } catch (const std::exception&) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    std::filesystem::remove(copy, ignored);
    throw;
  }
  database.setBusyTimeout(kBusyMs);
}

std::unique_ptr<SQLite::Database> open_read_only(const std::filesystem::path& path) {
  std::string uri = "file:";
  for (const unsigned char c : std::filesystem::absolute(path).string()) uri += fmt::format("%{:02X}", c);
  // Otherwise SQLite would want to make its files beside it.
  if (!std::filesystem::exists(path.string() + "-wal")) uri += "?immutable=1";
  return std::make_unique<SQLite::Database>(uri, SQLite::OPEN_READONLY | SQLite::OPEN_URI, kBusyMs);
}

std::unique_ptr<SQLite::Database> open_for_reading(const std::filesystem::path& path) {
  auto file = open_read_only(path);
  const int version = version_of(*file);
  if (version == kHistoryVersion) return file;
  auto memory = std::make_unique<SQLite::Database>(":memory:", SQLite::OPEN_READWRITE);
  SQLite::Backup(*memory, *file).executeStep();
  bring_up_to_date(*memory, version);
  memory->exec("PRAGMA query_only = ON");
  return memory;
}

}  // namespace

std::unique_ptr<SQLite::Database> open_history_file(const std::filesystem::path& path) {
  const auto can_write = [](const std::filesystem::path& each) { return access(each.c_str(), W_OK) == 0; };
  if (std::filesystem::exists(path) &&
      !(can_write(path) && can_write(std::filesystem::absolute(path).parent_path())))
    return open_for_reading(path);
  hw::make_folder_for(path);
  auto database = std::make_unique<SQLite::Database>(path.string(),
                                                     SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE, kBusyMs);
  const int version = version_of(*database);
  // A reader then never waits for a running test.
  if (version == 0) database->exec("PRAGMA journal_mode = WAL");
  if (version < kHistoryVersion) upgrade(*database, path);
  return database;
}

std::unique_ptr<SQLite::Database> open_backup(const std::filesystem::path& path) {
  try {
    if (const auto file = open_read_only(path); version_of(*file) == 0 || !file->tableExists("tests"))
      throw std::runtime_error("it holds no tests");
    auto backup = open_for_reading(path);
    if (backup->execAndGet("PRAGMA quick_check(1)").getString() != "ok")
      throw std::runtime_error("it is damaged");
    return backup;
  } catch (const std::exception& error) {
    throw InputError(path.string(),
                     phrase("it cannot be read as a backup of the history ({})", error.what()));
  }
}

bool holds_statements(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return false;
  try {
    return version_of(*open_read_only(path)) > 1;
  } catch (const std::exception&) {
    // Opening it in earnest then names the cause.
    return true;
  }
}

}  // namespace bb
