#include "app/history/register.h"

#include <algorithm>
#include <tuple>

#include "hw/text.h"

namespace bb {
namespace {

/// The latest that is known of each part of a beacon's paperwork. The tests come newest first.
Paperwork latest_paperwork(const std::vector<TestRecord>& tests) {
  Paperwork latest;
  for (const TestRecord& test : tests) {
    const Paperwork& given = test.paperwork;
    if (latest.vessel.empty()) latest.vessel = given.vessel;
    if (latest.beacon.empty()) latest.beacon = given.beacon;
    for (const ChecklistItem& item : checklist()) {
      const Paperwork::Entry entry = entry_of(given, item.id);
      // A release stays behind with the vessel's bracket.
      const bool has_moved = item.is_for_float_free && !given.vessel.empty() && given.vessel != latest.vessel;
      if (!item.expires || has_moved) continue;
      if (entry.answer == Paperwork::Answer::not_applicable)
        latest.entries.emplace(item.id, Paperwork::Entry{});
      if (!entry.note.empty()) latest.entries.emplace(item.id, Paperwork::Entry{.note = entry.note});
    }
  }
  return latest;
}

RegisteredBeacon registered(const std::string& identity, const std::vector<TestRecord>& tests) {
  const Paperwork paperwork = latest_paperwork(tests);
  const auto certificate = std::ranges::find_if(tests, is_certified);
  const TestRecord& last = certificate != tests.end() ? *certificate : tests.front();
  RegisteredBeacon beacon{identity, paperwork.vessel,  paperwork.beacon,
                          last.id,  day_of_test(last), standing_of(last).verdict};
  if (is_certified(last)) {
    const std::optional<Day> day = next_test_due(last);
    beacon.dues.push_back(day ? Due{phrase("Annual test"), *day}
                              : Due{phrase("Test to repeat or finish"), beacon.last_day});
  }
  for (const TestRecord& test : tests) {
    const std::optional<Day> day = next_maintenance_due(test);
    if (!day) continue;
    beacon.dues.push_back({phrase("Shore maintenance"), *day});
    break;
  }
  for (const auto& [id, what] :
       {std::pair{"battery", phrase("Battery")}, {"release", phrase("Hydrostatic release")}}) {
    if (const auto day = expiry_in(entry_of(paperwork, id).note)) beacon.dues.push_back({what, *day});
  }
  std::ranges::stable_sort(beacon.dues, {}, &Due::day);
  return beacon;
}

}  // namespace

std::vector<RegisteredBeacon> register_of(const TestHistory& history) {
  std::map<std::string, std::vector<TestRecord>> by_identity;
  history.for_each_outline("", [&](TestRecord test) {
    // They are most of its size.
    test.report->checks = {};
    test.timeline.coverage = {};
    by_identity[identity_of(*test.report)].push_back(std::move(test));
  });
  std::vector<RegisteredBeacon> beacons;
  beacons.reserve(by_identity.size());
  for (const auto& [identity, tests] : by_identity) beacons.push_back(registered(identity, tests));
  std::ranges::stable_sort(beacons, {}, [](const RegisteredBeacon& beacon) {
    return std::pair(beacon.vessel.empty(), hw::lower_case(beacon.vessel));
  });
  return beacons;
}

std::vector<Due> due_soon(const RegisteredBeacon& beacon, Day today) {
  const Day last = std::chrono::sys_days(today) + std::chrono::days(kDueWithinDays);
  std::vector<Due> soon;
  std::ranges::copy_if(beacon.dues, std::back_inserter(soon),
                       [&](const Due& due) { return due.day <= last; });
  return soon;
}

bool fill_in_from(const TestHistory& history, TestRecord& test) {
  const std::string identity = identity_of(test.report.value());
  if (identity.empty()) return false;
  // Its own paperwork goes first, so that what the technician gave stands.
  std::vector<TestRecord> tests = {{.paperwork = test.paperwork}};
  history.for_each_outline(identity, [&](TestRecord earlier) {
    if (earlier.id != test.id) tests.push_back(std::move(earlier));
  });
  const Paperwork latest = latest_paperwork(tests);
  bool has_filled = false;
  const auto fill = [&](std::string& own, const std::string& earlier) {
    has_filled = has_filled || own != earlier;
    own = earlier;
  };
  fill(test.paperwork.vessel, latest.vessel);
  fill(test.paperwork.beacon, latest.beacon);
  for (const auto& [id, entry] : latest.entries) {
    if (!entry.note.empty()) fill(test.paperwork.entries[id].note, entry.note);
  }
  return has_filled;
}

}  // namespace bb
