// What a test comes to together with its check list, and when the next one is due.
#pragma once

#include "app/record/test_record.h"

namespace bb {

using Day = std::chrono::year_month_day;

Day day_at(hw::UtcTime time);
/// Such as 2026-03-01.
std::string day_text(Day day);
/// The last day on which something is in date, from a note such as 2031-05, 2031-05-20, 2031/5 or 05/2031.
std::optional<Day> expiry_in(const std::string& note);

/// The plan that the window's first page runs.
const Plan& annual_plan();
/// Whether it is an annual test or shore maintenance, whose report is a certificate.
bool is_certified(const TestRecord& test);
bool may_be_epirb(const Report& report);
/// That of its signals, if they were recorded on an earlier day than they were judged.
Day day_of_test(const TestRecord& test);
/// Empty unless it is in the history.
std::string certificate_number(const TestRecord& test);

/// An item that has not been touched is open.
Paperwork::Entry entry_of(const Paperwork& paperwork, std::string_view id);
/// The items that bear on this beacon, and any other that has been answered.
std::vector<ChecklistItem> checklist_for(const TestRecord& test);
/// Of an item that the technician answers. A yes is `fail` if its date has passed, and open if it lacks one.
Verdict verdict_on(const ChecklistItem& item, const TestRecord& test);

struct Standing {
  /// For a certificate, the worst of the radio checks and the check list. Otherwise that of the radio checks.
  Verdict verdict = Verdict::not_observed;
  /// The items of the check list.
  Phrases faulty;
  Phrases undone;
};
/// The test must have been judged.
Standing standing_of(const TestRecord& test);

Day years_after(Day day, int years);
/// A year on. Nothing unless the test is a certificate that has passed.
std::optional<Day> next_test_due(const TestRecord& test);
/// Five years on. Nothing unless the test is shore maintenance that has passed.
std::optional<Day> next_maintenance_due(const TestRecord& test);

}  // namespace bb
