#include "app/record/test_record.h"

#include <algorithm>

#include "app/campaigns/summary.h"

namespace bb {

std::span<const ChecklistItem> checklist() {
  static constexpr ChecklistItem kItems[] = {
      {"mounting", N_("Mounted so that it can float free"), std::nullopt, false, true},
      {"lanyard", N_("Lanyard sound, stowed, and not tied to the vessel"), std::nullopt, false, true},
      {.id = "visual", .text = N_("No visible damage"), .always_applies = true},
      {.id = "self-test", .text = N_("The beacon's own self-test shows no fault"), .always_applies = true},
      {.id = "label", .text = N_("The label agrees with the Hex ID that was read"), .always_applies = true},
      {"registration", N_("Registration confirmed")},
      {.id = "battery", .text = N_("Battery in date"), .expires = true, .always_applies = true},
      {"release", N_("Hydrostatic release in date"), std::nullopt, true, true},
      {"406", N_("406 MHz emission"), Band::satellite},
      {"homer", N_("121.5 MHz emission"), Band::homer},
      {"ais", N_("AIS emission"), Band::ais},
      {"maintenance", N_("Shore-based maintenance within 5 years")},
      {"remounted", N_("Remounted, and not transmitting")},
      {"instructions", N_("Operating instructions present")}};
  return kItems;
}

std::string_view name_of(Paperwork::Answer answer) {
  switch (answer) {
    case Paperwork::Answer::open:
      return "open";
    case Paperwork::Answer::yes:
      return "yes";
    case Paperwork::Answer::no:
      return "no";
    case Paperwork::Answer::not_applicable:
      return "not_applicable";
  }
  return "";
}

Phrase plan_title(const std::string& name) {
  if (const Plan* plan = find_plan(name)) return looked_up(plan->title);
  if (name == campaign::kPlanName) return phrase("Campaign");
  const auto kind = std::ranges::find(worksheet_kinds(), name, &WorksheetKind::name);
  return kind != worksheet_kinds().end() ? kind->title : verbatim(name);
}

WorksheetTable table_of(const TestRecord& test) {
  if (test.campaign) return table_of(*test.campaign);
  return test.worksheet ? table_of(*test.worksheet) : test.exported_table;
}

bool is_of_epirb(const TestRecord& test) {
  const Plan* plan = find_plan(test.plan);
  return plan != nullptr && plan->is_of_epirb();
}

CheckOptions options_of(const TestRecord& test) {
  CheckOptions options = test.options;
  options.clock_uncertainty_ppm = test.timeline.clock_uncertainty_ppm;
  return options;
}

Report judge(const TestRecord& test) {
  if (test.campaign) return judge(*test.campaign);
  return test.worksheet ? judge(*test.worksheet)
                        : run_plan(plan_named(test.plan), test.timeline, options_of(test));
}

std::vector<Change> compare(const Report& before, const Report& now) {
  std::vector<Change> changes;
  for (const Check& check : now.checks) {
    const auto old =
        std::ranges::find(before.checks, check.limit.id, [](const Check& each) { return each.limit.id; });
    if (old != before.checks.end())
      changes.push_back(
          {*old, check,
           old->value && check.value ? std::optional(*check.value - *old->value) : std::nullopt});
  }
  for (const Check& old : before.checks) {
    if (std::ranges::count(now.checks, old.limit.id, [](const Check& each) { return each.limit.id; }) == 0)
      changes.push_back({old, not_observed(old.limit, phrase("It was not part of this test."))});
  }
  std::ranges::stable_partition(
      changes, [](const Change& change) { return change.before.verdict != change.now.verdict; });
  return changes;
}

}  // namespace bb
