// One test as a whole, with its paperwork.
#pragma once

#include "app/worksheets/worksheet.h"

namespace bb {

/// One line of the annual test (IMO MSC.1/Circ.1040).
struct ChecklistItem {
  std::string_view id;
  std::string text;
  /// The band whose checks answer it; nothing if the technician does.
  std::optional<Band> band;
};

std::vector<ChecklistItem> checklist();

/// What the technician adds to a test. All of it is the user's text.
struct Paperwork {
  enum class Answer { open, yes, no, not_applicable };
  struct Entry {
    Answer answer = Answer::open;
    /// Such as an expiry date.
    std::string note;
  };

  std::string vessel;
  /// Make, model and serial number.
  std::string beacon;
  std::string technician;
  std::string remarks;
  /// By the item's id.
  std::map<std::string, Entry, std::less<>> entries;
};

/// One test, whole: what a report prints and the history keeps.
struct TestRecord {
  /// In the history; 0 if it is not there.
  int64_t id = 0;
  hw::UtcTime started;
  /// The radio, the recordings or the demo, in words.
  std::string origin;
  std::string plan;
  CheckOptions options;
  Paperwork paperwork;
  Timeline timeline;
  /// In place of a timeline, for a test that is one.
  std::optional<Worksheet> worksheet;
  /// Nothing while it runs.
  std::optional<Report> report;
};

/// Whether the annual check list belongs to it.
bool is_of_epirb(const TestRecord& test);

/// With its sources' clock.
CheckOptions options_of(const TestRecord& test);
Report judge(const TestRecord& test);

/// The same check in two tests.
struct Change {
  Check before;
  Check now;
  /// Where both have a value.
  std::optional<Measurement> difference;
};

/// Those whose verdict has changed come first.
std::vector<Change> compare(const Report& before, const Report& now);

}  // namespace bb
