#include "app/record/certificate.h"

#include <algorithm>
#include <regex>

#include "hw/text.h"

namespace bb {
namespace {

bool is_shore_maintenance(const TestRecord& test) { return test.plan == "shore-maintenance"; }

}  // namespace

Day day_at(hw::UtcTime time) { return std::chrono::floor<std::chrono::days>(time); }

std::string day_text(Day day) {
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                     static_cast<unsigned>(day.day()));
}

std::optional<Day> expiry_in(const std::string& note) {
  static const std::regex year_first(R"((\d{4})[-/.](\d{1,2})(?:[-/.](\d{1,2}))?)");
  static const std::regex month_first(R"((\d{1,2})[-/.](\d{4}))");
  const std::string text = hw::trimmed(note);
  std::smatch parts;
  if (text.size() > 10) return std::nullopt;
  const bool is_year_first = std::regex_match(text, parts, year_first);
  if (!is_year_first && !std::regex_match(text, parts, month_first)) return std::nullopt;
  const std::chrono::year_month month =
      std::chrono::year(std::stoi(parts[is_year_first ? 1 : 2])) / std::stoi(parts[is_year_first ? 2 : 1]);
  if (!month.ok()) return std::nullopt;
  const Day day =
      is_year_first && parts[3].matched ? month / std::stoi(parts[3]) : Day(month / std::chrono::last);
  return day.ok() ? std::optional(day) : std::nullopt;
}

const Plan& annual_plan() { return plan_named("annual"); }

bool is_certified(const TestRecord& test) {
  return test.plan == annual_plan().name || is_shore_maintenance(test);
}

bool may_be_epirb(const Report& report) {
  return !report.beacon || report.beacon->device == Device::epirb ||
         report.beacon->device == Device::unstated;
}

Day day_of_test(const TestRecord& test) {
  return day_at(std::min(test.started, test.timeline.start.value_or(test.started)));
}

std::string certificate_number(const TestRecord& test) {
  return test.id == 0 ? "" : fmt::format("{}-{:05}", static_cast<int>(day_at(test.started).year()), test.id);
}

Paperwork::Entry entry_of(const Paperwork& paperwork, std::string_view id) {
  const auto entry = paperwork.entries.find(id);
  return entry == paperwork.entries.end() ? Paperwork::Entry{} : entry->second;
}

std::vector<ChecklistItem> checklist_for(const TestRecord& test) {
  std::vector<ChecklistItem> items;
  std::ranges::copy_if(checklist(), std::back_inserter(items), [&](const ChecklistItem& item) {
    return !item.is_for_float_free || !test.report || may_be_epirb(*test.report) ||
           entry_of(test.paperwork, item.id).answer != Paperwork::Answer::open;
  });
  return items;
}

Verdict verdict_on(const ChecklistItem& item, const TestRecord& test) {
  using enum Paperwork::Answer;
  const Paperwork::Entry entry = entry_of(test.paperwork, item.id);
  if (entry.answer != yes)
    return entry.answer == no                            ? Verdict::fail
           : entry.answer == open || item.always_applies ? Verdict::not_observed
                                                         : Verdict::not_applicable;
  if (!item.expires) return Verdict::pass;
  const std::optional<Day> expiry = expiry_in(entry.note);
  // A recording's own day may be long past, and the certificate is issued on this one.
  return !expiry ? Verdict::inconclusive : *expiry < day_at(test.started) ? Verdict::fail : Verdict::pass;
}

Standing standing_of(const TestRecord& test) {
  Standing standing{test.report.value().verdict};
  for (const ChecklistItem& item : checklist_for(test)) {
    if (item.band) continue;
    const Verdict verdict = verdict_on(item, test);
    if (verdict == Verdict::fail) standing.faulty.push_back(looked_up(item.text));
    if (!is_certified(test)) continue;
    standing.verdict = std::max(standing.verdict, verdict);
    if (verdict == Verdict::not_observed || verdict == Verdict::inconclusive)
      standing.undone.push_back(looked_up(item.text));
  }
  return standing;
}

Day years_after(Day day, int years) {
  const Day later = day + std::chrono::years(years);
  return later.ok() ? later : Day(later.year() / later.month() / std::chrono::last);
}

std::optional<Day> next_test_due(const TestRecord& test) {
  if (!is_certified(test) || standing_of(test).verdict != Verdict::pass) return std::nullopt;
  return years_after(day_of_test(test), 1);
}

std::optional<Day> next_maintenance_due(const TestRecord& test) {
  if (!is_shore_maintenance(test) || !next_test_due(test)) return std::nullopt;
  return years_after(day_of_test(test), 5);
}

}  // namespace bb
