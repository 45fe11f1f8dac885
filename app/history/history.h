// The history of tests.
#pragma once

#include <filesystem>
#include <functional>

#include "app/record/test_record.h"

namespace SQLite {
class Database;
}

namespace bb {

/// Every test, in one SQLite file. Each thread opens its own. Calls throw InputError, and a file that cannot
/// be read is left as it is.
class TestHistory {
 public:
  struct Entry {
    int64_t id = 0;
    hw::UtcTime started;
    std::string plan;
    /// The Hex ID, or else the MMSI or the station ID.
    std::string identity;
    std::string vessel;
    /// Nothing if it was cut off, or is still running.
    std::optional<Verdict> verdict;
  };

  /// What the operator last said of a beacon, and in which test.
  struct Statement {
    int64_t id = 0;
    std::optional<Fitted> fitted;
    std::optional<Rules> rules;
  };

  static std::filesystem::path usual_path();
  /// It makes no history, and leaves one of version 1, which holds no statements, as it is.
  static std::optional<Statement> recall(const std::filesystem::path& path, const std::string& hex_id);

  /// An older file is copied, and then migrated.
  explicit TestHistory(std::filesystem::path path);
  TestHistory(const TestHistory&) = delete;
  TestHistory& operator=(const TestHistory&) = delete;
  ~TestHistory();

  /// Throws unless a test could be stored now.
  void check_writable();
  /// Stores the test as it stands, with its events from `first_new` on, all or nothing. A new one gets its
  /// id.
  void store(TestRecord& test, size_t first_new);
  void store_paperwork(int64_t id, const Paperwork& paperwork);

  /// The newest first. The text may be any part of a Hex ID or of a vessel's name.
  std::vector<Entry> search(const std::string& text, std::optional<int> most = std::nullopt) const;
  /// With the verdicts that it was given. One that was cut off is judged now, on what it had heard.
  TestRecord load(int64_t id) const;
  /// The last finished test of the same beacon before this one.
  std::optional<int64_t> previous(int64_t id) const;

  /// Each finished test of this beacon, or of every beacon if the identity is empty, newest first and without
  /// its events. One that is damaged is passed over.
  void for_each_outline(const std::string& identity, const std::function<void(TestRecord)>& take) const;

  /// Writes a copy, which takes an older file's place only when it is whole.
  void back_up(const std::filesystem::path& copy) const;
  /// Adds the tests of a backup that are not here, all or nothing, and gives their count. Each keeps its
  /// number unless another test has taken it. The backup is left as it is.
  int restore(const std::filesystem::path& backup);

 private:
  TestRecord load_alone(int64_t id) const;
  template <typename Work>
  auto guarded(Work work) const;

  std::filesystem::path path_;
  std::unique_ptr<SQLite::Database> database_;
};

/// The note on a test that could not be stored.
Phrase not_in_history(const Phrase& cause);

}  // namespace bb
