#include "app/history/backup.h"

#include <SQLiteCpp/Backup.h>

#include "app/history/columns.h"
#include "app/history/packing.h"
#include "hw/new_file.h"

namespace bb {
namespace {

void bind_column(SQLite::Statement& statement, int index, const SQLite::Column& column) {
  if (column.isNull()) return statement.bind(index);
  if (column.isInteger()) return statement.bind(index, column.getInt64());
  column.isBlob() ? bind_bytes(statement, index, bytes_in(column))
                  : statement.bind(index, column.getString());
}

/// The number of the first test that meets the condition, with these columns of a test for its parameters.
std::optional<int64_t> number_where(SQLite::Database& history, const std::string& condition,
                                    SQLite::Statement& test, std::initializer_list<const char*> columns) {
  SQLite::Statement query(history, "SELECT id FROM tests WHERE " + condition);
  int index = 0;
  for (const char* name : columns) bind_column(query, ++index, test.getColumn(name));
  return query.executeStep() ? std::optional(query.getColumn(0).getInt64()) : std::nullopt;
}

/// It may be here under its own number, or under one that an earlier restore gave it.
std::optional<int64_t> number_here(SQLite::Database& history, SQLite::Statement& test) {
  if (const auto own = number_where(history, "id = ? AND started = ?", test, {"id", "started"})) return own;
  // A restore changes the numbers in a campaign's setting.
  if (test.getColumn("plan").getString() == campaign::kPlanName)
    return number_where(history, "started = ? AND plan = ?", test, {"started", "plan"});
  return number_where(history, "started = ? AND setting IS ? AND paperwork IS ? AND report IS ?", test,
                      {"started", "setting", "paperwork", "report"});
}

/// A campaign knows its tests by their numbers, which here may be those of another unit's.
void renumber_runs(SQLite::Database& history, int64_t id, const std::map<int64_t, int64_t>& numbers) {
  SQLite::Statement query(history, "SELECT setting FROM tests WHERE id = ?");
  query.bind(1, id);
  query.executeStep();
  TestRecord test;
  unpack_setting(bytes_in(query.getColumn(0)), test);
  for (campaign::Stage& stage : test.campaign.value().stages) {
    for (campaign::Attempt& attempt : stage.attempts) {
      for (campaign::Run& run : attempt.runs)
        run.test = numbers.contains(run.test) ? numbers.at(run.test) : 0;
    }
  }
  SQLite::Statement update(history, "UPDATE tests SET setting = ? WHERE id = ?");
  bind_bytes(update, 1, pack_setting(test));
  update.bind(2, id);
  update.exec();
}

/// Gives its number in the history.
int64_t copy_test(SQLite::Statement& test, bool keeps_number, SQLite::Database& backup,
                  SQLite::Database& history) {
  SQLite::Statement insert(
      history,
      "INSERT INTO tests (id, started, plan, hex_id, vessel, setting, paperwork, report, "
      "verdict) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
  for (int column = keeps_number ? 0 : 1; column < test.getColumnCount(); ++column)
    bind_column(insert, column + 1, test.getColumn(column));
  insert.exec();
  const int64_t id = history.getLastInsertRowid();
  SQLite::Statement events(backup, "SELECT number, body FROM events WHERE test = ?");
  events.bind(1, test.getColumn(0).getInt64());
  for (SQLite::Statement add(history, "INSERT INTO events VALUES (?, ?, ?)"); events.executeStep();
       add.reset()) {
    add.bind(1, id);
    bind_column(add, 2, events.getColumn(0));
    bind_column(add, 3, events.getColumn(1));
    add.exec();
  }
  return id;
}

}  // namespace

void write_backup(SQLite::Database& history, const std::filesystem::path& copy) {
  hw::make_folder_for(copy);
  const std::string draft = copy.string() + ".part";
  try {
    std::filesystem::remove(draft);
    {
      SQLite::Database file(draft, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
      SQLite::Backup pages(file, history);
      // A busy history gives no error, but is not copied either.
      if (pages.executeStep(); pages.getRemainingPageCount() > 0 || pages.getTotalPageCount() == 0)
        throw std::runtime_error("the history is busy");
    }
    std::filesystem::rename(draft, copy);
  } catch (const std::exception& error) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw InputError(copy.string(), phrase("the backup cannot be written ({})", error.what()));
  }
}

int add_missing_tests(SQLite::Database& backup, SQLite::Database& history) {
  SQLite::Transaction transaction(history);
  int count = 0;
  // From the backup's to the history's.
  std::map<int64_t, int64_t> numbers;
  std::vector<int64_t> campaigns;
  // Those whose numbers are free go first, so that no test which needs a new number takes one of theirs.
  for (const bool keeps_number : {true, false}) {
    SQLite::Statement test(
        backup,
        "SELECT id, started, plan, hex_id, vessel, setting, paperwork, report, verdict FROM "
        "tests ORDER BY id");
    while (test.executeStep()) {
      const int64_t old = test.getColumn("id").getInt64();
      if (numbers.contains(old)) continue;
      if (const auto here = number_here(history, test)) {
        numbers[old] = *here;
      } else if (!keeps_number || !number_where(history, "id = ?", test, {"id"})) {
        numbers[old] = copy_test(test, keeps_number, backup, history);
        if (test.getColumn("plan").getString() == campaign::kPlanName) campaigns.push_back(numbers[old]);
        ++count;
      }
    }
  }
  for (const int64_t id : campaigns) renumber_runs(history, id, numbers);
  transaction.commit();
  return count;
}

}  // namespace bb
