#include "app/history/backup.h"

#include <SQLiteCpp/Backup.h>

#include "app/history/columns.h"
#include "hw/new_file.h"

namespace bb {
namespace {

void bind_column(SQLite::Statement& statement, int index, const SQLite::Column& column) {
  if (column.isNull()) return statement.bind(index);
  if (column.isInteger()) return statement.bind(index, column.getInt64());
  column.isBlob() ? bind_bytes(statement, index, bytes_in(column))
                  : statement.bind(index, column.getString());
}

/// Whether the query finds a row, with these columns of a test for its parameters.
bool finds(SQLite::Database& history, const std::string& condition, SQLite::Statement& test,
           std::initializer_list<const char*> columns) {
  SQLite::Statement query(history, "SELECT 1 FROM tests WHERE " + condition);
  int index = 0;
  for (const char* name : columns) bind_column(query, ++index, test.getColumn(name));
  return query.executeStep();
}

void copy_test(SQLite::Statement& test, bool keeps_number, SQLite::Database& backup,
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
  // Those whose numbers are free go first, so that no test which needs a new number takes one of theirs.
  for (const bool keeps_number : {true, false}) {
    SQLite::Statement test(
        backup,
        "SELECT id, started, plan, hex_id, vessel, setting, paperwork, report, verdict FROM "
        "tests ORDER BY id");
    while (test.executeStep()) {
      const bool is_taken = finds(history, "id = ?", test, {"id"});
      // It is here under its own number, or an earlier restore gave it a new one.
      const bool is_here =
          is_taken && finds(history, "started = ? AND (id = ? OR (setting IS ? AND paperwork IS ?))", test,
                            {"started", "id", "setting", "paperwork"});
      if (is_here || (keeps_number && is_taken)) continue;
      copy_test(test, keeps_number, backup, history);
      ++count;
    }
  }
  transaction.commit();
  return count;
}

}  // namespace bb
