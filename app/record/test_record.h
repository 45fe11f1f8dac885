// One test as a whole, with its paperwork.
#pragma once

#include "app/campaigns/campaign.h"
#include "app/plans/plans.h"
#include "app/worksheets/worksheet.h"

namespace bb {

/// One line of the annual test (IMO MSC.1/Circ.1040).
struct ChecklistItem {
  std::string_view id;
  std::string_view text;
  /// The band whose checks answer it; nothing if the technician does.
  std::optional<Band> band;
  /// Its note is an expiry date.
  bool expires = false;
  bool is_for_float_free = false;
  /// No beacon is without it, so "not applicable" is no answer.
  bool always_applies = false;
};

std::span<const ChecklistItem> checklist();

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

/// In the history and in exported tests, and so never changed.
std::string_view name_of(Paperwork::Answer answer);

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
  /// In place of events, for a test that is one. Its timeline has only the sources of its stages.
  std::optional<campaign::Campaign> campaign;
  /// In place of a worksheet, for an exported one, of which only the table is known.
  WorksheetTable exported_table;
  /// Nothing while it runs.
  std::optional<Report> report;
};

/// Of a plan, a worksheet or a campaign, by its name.
Phrase plan_title(const std::string& name);
/// Empty unless it is a worksheet or a campaign.
WorksheetTable table_of(const TestRecord& test);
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
