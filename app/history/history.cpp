#include "app/history/history.h"

#include <SQLiteCpp/SQLiteCpp.h>

#include <algorithm>

#include "app/history/packing.h"
#include "hw/calibration.h"
#include "hw/new_file.h"
#include "hw/text.h"

namespace bb {
namespace {

/// Later ones are stored without their traces, which would take gigabytes over days.
constexpr size_t kEventsWithTraces = 2500;

constexpr const char* kSchema = R"(
  CREATE TABLE IF NOT EXISTS tests (id INTEGER PRIMARY KEY, started TEXT NOT NULL, plan TEXT NOT NULL,
    hex_id TEXT NOT NULL DEFAULT '', vessel TEXT NOT NULL DEFAULT '', verdict INTEGER,
    setting BLOB, paperwork BLOB, report BLOB);
  CREATE TABLE IF NOT EXISTS events (test INTEGER NOT NULL REFERENCES tests, number INTEGER NOT NULL,
    body BLOB NOT NULL, UNIQUE (test, number));
  PRAGMA user_version = 1;)";

void bind_bytes(SQLite::Statement& statement, int index, const Bytes& bytes) {
  statement.bind(index, bytes.data(), static_cast<int>(bytes.size()));
}

Bytes bytes_in(const SQLite::Column& column) {
  const auto* first = static_cast<const uint8_t*>(column.getBlob());
  return {first, first + column.getBytes()};
}

std::string hex_id_of(const TestRecord& test) {
  if (test.report) return identity_of(*test.report);
  const auto burst = std::ranges::find_if(
      test.timeline.events, [](const Event& event) { return event.beacon() != nullptr && event.valid(); });
  return burst == test.timeline.events.end() ? "" : burst->beacon()->hex_id;
}

}  // namespace

template <typename Work>
auto TestHistory::guarded(Work work) const {
  try {
    return work();
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(path_.string(), std::string("the history cannot be used (") + error.what() +
                                         "); it has been left as it is");
  }
}

std::filesystem::path TestHistory::usual_path() { return hw::data_folder() / "history.sqlite"; }

TestHistory::TestHistory(std::filesystem::path path) : path_(std::move(path)) {
  hw::make_folder_for(path_);
  guarded([&] {
    database_ = std::make_unique<SQLite::Database>(path_.string(),
                                                   SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE, 5000);
    const int version = database_->execAndGet("PRAGMA user_version").getInt();
    if (version > kVersion) throw std::runtime_error("a newer BeaconBench wrote it");
    if (version == kVersion) return;
    // A reader then never waits for a running test.
    database_->exec("PRAGMA journal_mode = WAL");
    database_->exec(kSchema);
  });
}

TestHistory::~TestHistory() = default;

void TestHistory::store(TestRecord& test, size_t first_new) {
  guarded([&] {
    SQLite::Transaction transaction(*database_);
    int64_t id = test.id;
    if (id == 0) {
      SQLite::Statement insert(*database_, "INSERT INTO tests (started, plan) VALUES (?, ?)");
      insert.bind(1, hw::format_utc(test.started));
      insert.bind(2, test.plan);
      insert.exec();
      id = database_->getLastInsertRowid();
      store_paperwork(id, test.paperwork);
    }
    SQLite::Statement update(
        *database_, "UPDATE tests SET hex_id = ?, setting = ?, verdict = ?, report = ? WHERE id = ?");
    update.bind(1, hex_id_of(test));
    bind_bytes(update, 2, pack_setting(test));
    if (test.report) {
      update.bind(3, static_cast<int>(test.report->verdict));
      bind_bytes(update, 4, pack(*test.report));
    }
    update.bind(5, id);
    update.exec();
    SQLite::Statement add(*database_, "INSERT OR REPLACE INTO events VALUES (?, ?, ?)");
    for (size_t number = first_new; number < test.timeline.events.size(); ++number, add.reset()) {
      add.bind(1, id);
      add.bind(2, static_cast<int64_t>(number));
      bind_bytes(add, 3, pack(test.timeline.events[number], number < kEventsWithTraces));
      add.exec();
    }
    transaction.commit();
    test.id = id;
  });
}

void TestHistory::store_paperwork(int64_t id, const Paperwork& paperwork) {
  guarded([&] {
    SQLite::Statement update(*database_, "UPDATE tests SET vessel = ?, paperwork = ? WHERE id = ?");
    update.bind(1, paperwork.vessel);
    bind_bytes(update, 2, pack(paperwork));
    update.bind(3, id);
    update.exec();
  });
}

std::vector<TestHistory::Entry> TestHistory::search(const std::string& text) const {
  return guarded([&] {
    // Not LIKE, to which % and _ in a name would be patterns. A label prints its Hex ID in groups.
    SQLite::Statement query(*database_,
                            "SELECT id, started, plan, hex_id, vessel, verdict FROM tests "
                            "WHERE ?1 = '' OR instr(lower(vessel), lower(?1)) OR instr(hex_id, "
                            "upper(replace(?1, ' ', ''))) ORDER BY id DESC LIMIT 500");
    query.bind(1, hw::trimmed(text));
    std::vector<Entry> entries;
    while (query.executeStep()) {
      const SQLite::Column verdict = query.getColumn(5);
      entries.push_back(
          {query.getColumn(0).getInt64(), hw::parse_utc(query.getColumn(1).getString()).value(),
           query.getColumn(2).getString(), query.getColumn(3).getString(), query.getColumn(4).getString(),
           verdict.isNull() ? std::nullopt
                            : std::optional(static_cast<Verdict>(std::clamp(verdict.getInt(), 0, 3)))});
    }
    return entries;
  });
}

TestRecord TestHistory::load(int64_t id) const {
  return guarded([&] {
    // One view of a test that may still be running.
    const SQLite::Transaction transaction(*database_);
    SQLite::Statement query(*database_,
                            "SELECT started, plan, setting, paperwork, report FROM tests WHERE id = ?");
    query.bind(1, id);
    if (!query.executeStep()) throw InputError(path_.string(), "it has no test number " + std::to_string(id));
    TestRecord test{.id = id,
                    .started = hw::parse_utc(query.getColumn(0).getString()).value(),
                    .plan = query.getColumn(1).getString()};
    unpack_setting(bytes_in(query.getColumn(2)), test);
    test.paperwork = unpack_paperwork(bytes_in(query.getColumn(3)));
    SQLite::Statement events(*database_, "SELECT body FROM events WHERE test = ? ORDER BY number");
    events.bind(1, id);
    while (events.executeStep()) test.timeline.events.push_back(unpack_event(bytes_in(events.getColumn(0))));
    if (!query.getColumn(4).isNull()) {
      test.report = unpack_report(bytes_in(query.getColumn(4)));
      return test;
    }
    test.timeline.warnings.emplace_back("This test was cut off, and is judged on what it had heard by then.");
    test.report = std::ranges::count(plan_names(), test.plan) > 0 ? judge(test)
                                                                  : Report{.notes = test.timeline.warnings};
    return test;
  });
}

std::optional<int64_t> TestHistory::previous(int64_t id) const {
  return guarded([&] {
    SQLite::Statement query(*database_,
                            "SELECT id FROM tests WHERE id < ?1 AND verdict IS NOT NULL AND hex_id != '' AND "
                            "hex_id = (SELECT hex_id FROM tests WHERE id = ?1) ORDER BY id DESC LIMIT 1");
    query.bind(1, id);
    return query.executeStep() ? std::optional(query.getColumn(0).getInt64()) : std::nullopt;
  });
}

}  // namespace bb
