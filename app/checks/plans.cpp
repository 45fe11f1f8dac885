#include "app/checks/plans.h"

#include <algorithm>
#include <stdexcept>

#include "app/checks/ais_checks.h"
#include "app/checks/burst_series.h"
#include "app/checks/homer_timing.h"
#include "app/checks/presence.h"
#include "app/checks/self_test.h"
#include "app/checks/signal_checks.h"

namespace bb {
namespace {

void add_beacon(const Evidence& evidence, Occasion occasion, Checks& checks) {
  checks.insert(checks.end(),
                {check_presence(evidence, Band::satellite, occasion), check_identity(evidence)});
  add_burst_basics(evidence, checks);
}

void add_locating_signals(const Evidence& evidence, Occasion occasion, Checks& checks) {
  checks.insert(checks.end(), {check_presence(evidence, Band::homer, occasion),
                               check_presence(evidence, Band::ais, occasion)});
}

/// A self-test need not be heard on all bands at once, but signals that are seen to overlap count.
void add_any_collision(const Evidence& evidence, Report& report) {
  const Check check = check_collisions(evidence, report.collisions);
  if (!report.collisions.empty()) report.checks.push_back(check);
}

void quick(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::either, checks);
  add_locating_signals(evidence, Occasion::either, checks);
  // The plan does not ask for the Hex ID over AIS, but one that came must be right.
  if (const Check id = check_ais_hex_id(evidence); id.verdict != Verdict::not_observed) checks.push_back(id);
}

void self_test(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::self_test, checks);
  add_locating_signals(evidence, Occasion::self_test, checks);
  add_self_test_checks(evidence, checks);
  add_any_collision(evidence, report);
  add_burst_limits(evidence, checks);
  add_pulse_limits(evidence, checks);
  add_homer_limits(evidence, checks);
}

void gnss_self_test(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::self_test, checks);
  if (Check& presence = checks.front(); presence.verdict == Verdict::fail && evidence.pulses.empty()) {
    presence = found(presence.limit, Verdict::inconclusive,
                     "Nothing was sent, as is lawful without a fix; repeat with a view of the sky.");
  }
  add_gnss_self_test_checks(evidence, checks);
  add_any_collision(evidence, report);
  add_burst_limits(evidence, checks);
  add_pulse_limits(evidence, checks);
}

void performance(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::active, checks);
  add_burst_limits(evidence, checks);
  add_schedule_checks(evidence, checks);
  add_stability_checks(evidence, checks);
}

void active(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  checks.insert(checks.end(), {check_collisions(evidence, report.collisions), check_duration(evidence)});
  add_beacon(evidence, Occasion::active, checks);
  add_locating_signals(evidence, Occasion::active, checks);
  add_burst_limits(evidence, checks);
  add_schedule_checks(evidence, checks);
  // Fifteen minutes from switch-on cannot hold the bursts that the performance plan asks for.
  std::erase_if(checks, [](const Check& check) { return check.limit.id == "performance.bursts"; });
  checks.insert(checks.end(),
                {check_ais_sequence(evidence), check_ais_hex_id(evidence), check_ais_position(evidence),
                 check_position_update(evidence), check_slot_timing(evidence),
                 check_start(evidence, evidence.limit("ais.start"), Band::ais)});
  if (const auto no_fix = check_no_fix(evidence)) checks.push_back(*no_fix);
  add_pulse_limits(evidence, checks);
  add_homer_limits(evidence, checks);
  add_homer_timing(evidence, checks);
  add_morse_checks(evidence, checks);
  checks.push_back(check_start(evidence, evidence.limit("homer.start"), Band::homer));
}

struct Plan {
  std::string_view name;
  void (*add_checks)(const Evidence&, Report&);
  bool is_self_test;
};

constexpr Plan kPlans[] = {{"quick", quick, false},
                           {"self-test", self_test, true},
                           {"gnss-self-test", gnss_self_test, true},
                           {"performance", performance, false},
                           {"active", active, false}};

void doubt_homer(Checks& checks) {
  for (Check& check : checks) {
    const std::string_view id = check.limit.id;
    const bool needs_homer =
        id.starts_with("homer.") || id == "self_test.homer_length" || id == "self_test.order";
    if (!needs_homer || check.verdict == Verdict::not_observed) continue;
    check.verdict = Verdict::inconclusive;
    check.reason = "The homer may be another beacon's; test this one by itself.";
  }
}

}  // namespace

std::vector<std::string> plan_names() {
  std::vector<std::string> names;
  for (const Plan& plan : kPlans) names.emplace_back(plan.name);
  return names;
}

Report run_plan(std::string_view plan, const Timeline& timeline, const CheckOptions& options) {
  const Plan* chosen = std::ranges::find(kPlans, plan, &Plan::name);
  if (chosen == std::end(kPlans)) throw std::invalid_argument("there is no plan called " + std::string(plan));
  Report report{.plan = chosen->name, .notes = timeline.warnings};
  Evidence evidence = gather_evidence(timeline, options, chosen->is_self_test);
  if (chosen->is_self_test && keep_first_self_test(evidence))
    report.notes.emplace_back("The beacon sent more later on; only its first self-test was judged.");
  if (!evidence.bursts.empty()) report.beacon = *evidence.bursts.back()->beacon();
  if (!evidence.pulses.empty()) report.ais_mmsi = evidence.pulses.front()->ais()->mmsi;
  chosen->add_checks(evidence, report);
  if (evidence.homer_is_ambiguous) doubt_homer(report.checks);
  if (std::ranges::any_of(timeline.events, &Event::clipped))
    report.notes.emplace_back("The input clips; lower the gain or add attenuation.");
  report.verdict = worst(report.checks).verdict;
  return report;
}

}  // namespace bb
