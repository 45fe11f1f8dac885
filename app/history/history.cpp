#include "app/history/history.h"

#include <algorithm>

#include "app/history/backup.h"
#include "app/history/columns.h"
#include "app/history/history_file.h"
#include "app/history/packing.h"
#include "app/model/named.h"
#include "hw/calibration.h"
#include "hw/text.h"

namespace bb {
namespace {

/// Later ones are stored without their traces, which would take gigabytes over days.
constexpr size_t kEventsWithTraces = 2500;

std::string hex_id_of(const TestRecord& test) {
  if (test.report) return identity_of(*test.report);
  const auto burst = std::ranges::find_if(
      test.timeline.events, [](const Event& event) { return event.beacon() != nullptr && event.valid(); });
  return burst == test.timeline.events.end() ? "" : burst->beacon()->hex_id;
}

constexpr const char* kOutline = "SELECT id, started, plan, setting, paperwork, report FROM tests ";

TestRecord outline_in(SQLite::Statement& row) {
  TestRecord test{.id = row.getColumn(0).getInt64(),
                  .started = hw::parse_utc(row.getColumn(1).getString()).value(),
                  .plan = row.getColumn(2).getString()};
  unpack_setting(bytes_in(row.getColumn(3)), test);
  test.paperwork = unpack_paperwork(bytes_in(row.getColumn(4)));
  if (!row.getColumn(5).isNull()) test.report = unpack_report(bytes_in(row.getColumn(5)));
  return test;
}

}  // namespace

template <typename Work>
auto TestHistory::guarded(Work work) const {
  try {
    return work();
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(path_.string(),
                     phrase("the history cannot be used ({}); it has been left as it is", error.what()));
  }
}

std::filesystem::path TestHistory::usual_path() { return hw::data_folder() / "history.sqlite"; }

TestHistory::TestHistory(std::filesystem::path path) : path_(std::move(path)) {
  guarded([&] { database_ = open_history_file(path_); });
}

TestHistory::~TestHistory() = default;

std::optional<TestHistory::Statement> TestHistory::recall(const std::filesystem::path& path,
                                                          const std::string& hex_id) {
  if (!holds_statements(path)) return std::nullopt;
  const TestHistory history(path);
  return history.guarded([&]() -> std::optional<Statement> {
    SQLite::Statement query(
        *history.database_,
        "SELECT id, setting FROM tests WHERE hex_id = ? AND verdict IS NOT NULL ORDER BY id DESC");
    query.bind(1, hex_id);
    while (query.executeStep()) {
      TestRecord test;
      unpack_setting(bytes_in(query.getColumn(1)), test);
      if (test.options.fitted || test.options.rules)
        return Statement{query.getColumn(0).getInt64(), test.options.fitted, test.options.rules};
    }
    return std::nullopt;
  });
}

void TestHistory::check_writable() {
  guarded([&] {
    // It is never committed.
    const SQLite::Transaction transaction(*database_);
    database_->exec("INSERT INTO tests (started, plan) VALUES ('', '')");
  });
}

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
      update.bind(3, std::string(name_of(test.report->verdict)));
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

std::vector<TestHistory::Entry> TestHistory::search(const std::string& text, std::optional<int> most) const {
  return guarded([&] {
    // Not LIKE, to which % and _ in a name would be patterns. A label prints its Hex ID in groups.
    SQLite::Statement query(*database_,
                            "SELECT id, started, plan, hex_id, vessel, verdict FROM tests "
                            "WHERE ?1 = '' OR instr(lower(vessel), lower(?1)) OR instr(hex_id, "
                            "upper(replace(?1, ' ', ''))) ORDER BY id DESC LIMIT ?2");
    query.bind(1, hw::trimmed(text));
    query.bind(2, most.value_or(-1));
    std::vector<Entry> entries;
    while (query.executeStep()) {
      const SQLite::Column verdict = query.getColumn(5);
      entries.push_back(
          {query.getColumn(0).getInt64(), hw::parse_utc(query.getColumn(1).getString()).value(),
           query.getColumn(2).getString(), query.getColumn(3).getString(), query.getColumn(4).getString(),
           verdict.isNull() ? std::nullopt : std::optional(enumerator_named<Verdict>(verdict.getString()))});
    }
    return entries;
  });
}

TestRecord TestHistory::load(int64_t id) const {
  TestRecord test = load_alone(id);
  if (!test.campaign) return test;
  // A test that was cut off has no report there, and a worksheet may have been corrected since it was taken.
  const std::vector<Entry> entries = search("");
  bool is_refreshed = false;
  for (campaign::Stage& stage : test.campaign->stages) {
    if (stage.attempts.empty() || stage.attempts.back().runs.empty()) continue;
    campaign::Run& last = stage.attempts.back().runs.back();
    if (last.report && find_plan(stage.plan) != nullptr) continue;
    // A restored history may have given that number to another test.
    const auto entry = std::ranges::find(entries, last.test, &Entry::id);
    if (entry == entries.end() || entry->plan != stage.plan) continue;
    last.report = load_alone(last.test).report;
    is_refreshed = true;
  }
  if (is_refreshed) test.report = judge(test);
  return test;
}

TestRecord TestHistory::load_alone(int64_t id) const {
  return guarded([&] {
    // One view of a test that may still be running.
    const SQLite::Transaction transaction(*database_);
    SQLite::Statement query(*database_, std::string(kOutline) + "WHERE id = ?");
    query.bind(1, id);
    if (!query.executeStep()) throw InputError(path_.string(), phrase("it has no test number {}", id));
    TestRecord test = outline_in(query);
    SQLite::Statement events(*database_, "SELECT body FROM events WHERE test = ? ORDER BY number");
    events.bind(1, id);
    while (events.executeStep()) test.timeline.events.push_back(unpack_event(bytes_in(events.getColumn(0))));
    if (test.report) return test;
    test.timeline.warnings.push_back(
        phrase("This test was cut off, and is judged on what it had heard by then."));
    const Plan* plan = find_plan(test.plan);
    test.report = plan != nullptr && plan->judges_events()
                      ? judge(test)
                      : Report{.plan = test.plan, .notes = test.timeline.warnings};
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

void TestHistory::for_each_outline(const std::string& identity,
                                   const std::function<void(TestRecord)>& take) const {
  guarded([&] {
    SQLite::Statement query(*database_,
                            std::string(kOutline) +
                                "WHERE report IS NOT NULL AND hex_id != '' AND ?1 IN ('', hex_id) "
                                "ORDER BY julianday(started) DESC, id DESC");
    query.bind(1, identity);
    while (query.executeStep()) {
      TestRecord test;
      try {
        test = outline_in(query);
      } catch (const std::exception&) {
        continue;
      }
      take(std::move(test));
    }
  });
}

void TestHistory::back_up(const std::filesystem::path& copy) const {
  if (std::error_code ignored; std::filesystem::equivalent(copy, path_, ignored))
    throw InputError(copy.string(), phrase("that is the history itself; choose another name"));
  write_backup(*database_, copy);
}

int TestHistory::restore(const std::filesystem::path& backup) {
  const auto other = open_backup(backup);
  return guarded([&] { return add_missing_tests(*other, *database_); });
}

Phrase not_in_history(const Phrase& cause) { return phrase("This test is not in the history: {}", cause); }

}  // namespace bb
