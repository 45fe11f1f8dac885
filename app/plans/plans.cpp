#include "app/plans/plans.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "app/checks/ais_checks.h"
#include "app/checks/burst_series.h"
#include "app/checks/class_b.h"
#include "app/checks/homer_timing.h"
#include "app/checks/presence.h"
#include "app/checks/self_test.h"
#include "app/checks/signal_checks.h"
#include "app/checks/small_craft.h"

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

void gnss_scenario(const Evidence& evidence, Report& report) {
  add_beacon(evidence, Occasion::active, report.checks);
}

void sart(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  checks.insert(checks.end(), {check_presence(evidence, Band::ais, Occasion::active), check_mmsi(evidence)});
  const bool is_active = std::ranges::any_of(evidence.pulses, [](const Event* pulse) {
    return pulse->ais()->report ? pulse->ais()->report->status == ais::kStatusActive
                                : pulse->ais()->text.value_or("").find("ACTIVE") != std::string::npos;
  });
  if (!evidence.pulses.empty())
    checks.push_back(is_active ? check_ais_sequence(evidence) : check_test_burst(evidence));
  checks.push_back(check_slot_timing(evidence));
  add_pulse_limits(evidence, checks);
}

/// Each frequency on which one sweeps is judged, and the worse decides.
void homer_alone(const Evidence& evidence, Report& report) {
  const Evidence high = gather_homer(evidence.timeline, evidence.options, Band::homer_243);
  Evidence both = evidence;
  both.stretches.insert(both.stretches.end(), high.stretches.begin(), high.stretches.end());
  both.other_carriers.insert(both.other_carriers.end(), high.other_carriers.begin(),
                             high.other_carriers.end());
  report.checks.push_back(check_presence(both, Band::homer, Occasion::active));
  add_homer_limits(both, report.checks);
  for (const auto& [band, own] : {std::pair{Band::homer, &evidence}, {Band::homer_243, &high}}) {
    if (!own->stretches.empty())
      report.notes.push_back(fmt::format("The homer on {} was judged.", info(band).name));
  }
}

void class_b(const Evidence& evidence, Report& report) { add_class_b_checks(evidence, report.checks); }

void small_craft(const Evidence& evidence, Report& report) {
  report.station_id = add_small_craft_checks(evidence, report.checks);
}

enum class Subject { beacon, self_test, locator, class_b, homer, small_craft };

Evidence evidence_on(Subject subject, const Timeline& timeline, const CheckOptions& options) {
  switch (subject) {
    case Subject::locator: {
      Evidence evidence = gather_station(timeline, options, [](const ais::Message& message) {
        return ais::station_of(message.mmsi) == ais::Station::sart ||
               ais::station_of(message.mmsi) == ais::Station::mob;
      });
      if (evidence.pulses.empty()) evidence.station = ais::Station::sart;
      return evidence;
    }
    case Subject::class_b:
      return gather_station(timeline, options,
                            [](const ais::Message& message) { return message.type == 18; });
    case Subject::homer:
      return gather_homer(timeline, options, Band::homer);
    case Subject::small_craft:
      return {timeline, options};
    default:
      return gather_evidence(timeline, options, subject == Subject::self_test);
  }
}

struct Plan {
  std::string_view name;
  void (*add_checks)(const Evidence&, Report&);
  Subject subject = Subject::beacon;
};

constexpr Plan kPlans[] = {{"quick", quick},
                           {"self-test", self_test, Subject::self_test},
                           {"gnss-self-test", gnss_self_test, Subject::self_test},
                           {"performance", performance},
                           {"active", active},
                           {"gnss-scenario", gnss_scenario},
                           {"sart", sart, Subject::locator},
                           {"homer", homer_alone, Subject::homer},
                           {"class-b", class_b, Subject::class_b},
                           {"small-craft", small_craft, Subject::small_craft}};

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

std::string identity_of(const Report& report) {
  return report.beacon     ? report.beacon->hex_id
         : report.ais_mmsi ? fmt::format("{:09}", *report.ais_mmsi)
                           : report.station_id;
}

std::optional<Verdict> verdict_on(Band band, const Report& report) {
  std::optional<Verdict> verdict;
  for (const Check& check : report.checks) {
    const std::string_view id = check.limit.id;
    // Those about the signals together are no band's.
    if (id == "self_test.order" || id.starts_with("interleave") || id.starts_with("active") ||
        id.starts_with("spurious"))
      continue;
    const Band own = id.find("homer") != std::string_view::npos ? Band::homer
                     : id.find("ais") != std::string_view::npos ? Band::ais
                                                                : Band::satellite;
    if (own == band) verdict = std::max(check.verdict, verdict.value_or(Verdict::pass));
  }
  return verdict;
}

std::vector<Band> bands_of_plan(std::string_view plan) {
  if (plan == "sart" || plan == "class-b" || plan == "packet-error") return {Band::ais};
  if (plan == "homer") return {Band::homer, Band::homer_243};
  if (plan == "small-craft") return {Band::craft_27, Band::craft_40, Band::craft_150};
  return {Band::satellite, Band::ais, Band::homer};
}

std::vector<std::string> plan_names() {
  std::vector<std::string> names;
  for (const Plan& plan : kPlans) names.emplace_back(plan.name);
  return names;
}

Report run_plan(std::string_view plan, const Timeline& timeline, const CheckOptions& options) {
  const Plan* chosen = std::ranges::find(kPlans, plan, &Plan::name);
  if (chosen == std::end(kPlans)) throw std::invalid_argument("there is no plan called " + std::string(plan));
  Report report{.plan = chosen->name, .notes = timeline.warnings};
  Evidence evidence = evidence_on(chosen->subject, timeline, options);
  if (chosen->subject == Subject::self_test && keep_first_self_test(evidence))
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
