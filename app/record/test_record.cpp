#include "app/record/test_record.h"

#include <algorithm>

#include "app/language/translate.h"

namespace bb {

std::vector<ChecklistItem> checklist() {
  return {{"mounting", tr("Mounted so that it can float free")},
          {"lanyard", tr("Lanyard sound, stowed, and not tied to the vessel")},
          {"visual", tr("No visible damage")},
          {"self-test", tr("The beacon's own self-test shows no fault")},
          {"label", tr("The label agrees with the Hex ID that was read")},
          {"registration", tr("Registration confirmed")},
          {"battery", tr("Battery in date")},
          {"release", tr("Hydrostatic release in date")},
          {"406", tr("406 MHz emission"), Band::satellite},
          {"homer", tr("121.5 MHz emission"), Band::homer},
          {"ais", tr("AIS emission"), Band::ais},
          {"maintenance", tr("Shore-based maintenance within 5 years")},
          {"remounted", tr("Remounted, and not transmitting")},
          {"instructions", tr("Operating instructions present")}};
}

bool is_of_epirb(const TestRecord& test) {
  return !test.worksheet && bands_of_plan(test.plan)[0] == Band::satellite;
}

CheckOptions options_of(const TestRecord& test) {
  CheckOptions options = test.options;
  options.clock_uncertainty_ppm = test.timeline.clock_uncertainty_ppm;
  return options;
}

Report judge(const TestRecord& test) {
  return test.worksheet ? judge(*test.worksheet) : run_plan(test.plan, test.timeline, options_of(test));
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
      changes.push_back({old, not_observed(old.limit, "It was not part of this test.")});
  }
  std::ranges::stable_partition(
      changes, [](const Change& change) { return change.before.verdict != change.now.verdict; });
  return changes;
}

}  // namespace bb
