#include "app/plans/plans.h"

#include <algorithm>
#include <stdexcept>

#include "app/checks/fitting.h"
#include "app/checks/self_test_bounds.h"
#include "app/checks/suspect_clock.h"
#include "blocks/ais/commands.h"

namespace bb {

namespace {

void advise_if_cold(Checks& checks) {
  const auto is_of_frequency = [](const Check& check) {
    return check.limit.quantity == Quantity::frequency_hz;
  };
  if (std::ranges::any_of(checks, [&](const Check& check) {
        return check.verdict == Verdict::fail && !is_of_frequency(check);
      }))
    return;
  for (Check& check : checks) {
    if (check.verdict == Verdict::fail)
      check.because(phrase("The oscillator may be cold; repeat the self-test before you reject the beacon."));
  }
}

}  // namespace

const Plan* find_plan(std::string_view name) {
  const auto plan = std::ranges::find(all_plans(), name, &Plan::name);
  return plan != all_plans().end() ? &*plan : nullptr;
}

const Plan& plan_named(std::string_view name) {
  const Plan* plan = find_plan(name);
  if (plan == nullptr) throw std::invalid_argument("there is no plan called " + std::string(name));
  return *plan;
}

std::vector<std::string> plan_names(bool (*is_wanted)(const Plan&)) {
  std::vector<std::string> names;
  for (const Plan& plan : all_plans()) {
    if (is_wanted == nullptr || is_wanted(plan)) names.emplace_back(plan.name);
  }
  return names;
}

std::optional<EmissionSearch> search_of(const Plan& plan, const CheckOptions& options) {
  std::optional<EmissionSearch> search = plan.listening.search;
  if (search) search->channel_hz = options.channel_hz;
  return search;
}

Evidence evidence_for(const Plan& plan, const Timeline& timeline, const CheckOptions& options) {
  switch (plan.subject) {
    case Subject::locator: {
      Evidence evidence = gather_station(timeline, options, [](const ais::Message& message) {
        return ais::station_of(message.mmsi) == ais::Station::sart ||
               ais::station_of(message.mmsi) == ais::Station::mob;
      });
      if (evidence.pulses.empty()) evidence.station = ais::Station::sart;
      return evidence;
    }
    case Subject::class_b: {
      Evidence evidence = gather_station(timeline, options, [](const ais::Message& message) {
        return message.type == 18 && message.mmsi != ais::kTestTrafficMmsi && !ais::is_repeated(message);
      });
      std::erase_if(evidence.pulses, [](const Event* frame) { return ais::is_repeated(*frame->ais()); });
      return evidence;
    }
    case Subject::homer:
      return gather_homer(timeline, options);
    case Subject::emissions:
    case Subject::test_mode:
    case Subject::small_craft:
      return {timeline, options};
    default:
      return gather_evidence(timeline, options, plan.subject == Subject::self_test);
  }
}

namespace {

Report judge_by(const Plan& plan, const Timeline& timeline, const CheckOptions& options) {
  Report report{.plan = std::string(plan.name), .notes = timeline.warnings};
  Evidence evidence = evidence_for(plan, timeline, options);
  if (plan.subject == Subject::self_test && keep_first_self_test(evidence))
    report.notes.push_back(phrase("The beacon sent more later on; only its first self-test was judged."));
  if (plan.subject == Subject::active_beacon) leave_out_self_tests(evidence);
  if (!evidence.bursts.empty()) report.beacon = *evidence.bursts.back()->beacon();
  if (!evidence.pulses.empty()) report.ais_mmsi = evidence.pulses.front()->ais()->mmsi;
  plan.add_checks(evidence, report);
  for (Check& check : report.checks) {
    fit_to_beacon(evidence, check);
    if (check.limit.band && is_homer(*check.limit.band)) doubt_if_homer_is_ambiguous(evidence, check);
  }
  if (evidence.is_in_self_test()) advise_if_cold(report.checks);
  if (report.beacon) report.outfit = evidence.outfit;
  if (report.beacon && report.beacon->test_protocol)
    report.notes.insert(report.notes.begin(),
                        phrase("This beacon is test-coded: rescue services do not act on its alerts."));
  if (options.is_extreme)
    report.notes.push_back(phrase("It was judged by the limits for extreme conditions."));
  if (std::ranges::any_of(timeline.events, &Event::clipped))
    report.notes.push_back(phrase("The input clips; lower the gain or add attenuation."));
  report.verdict = verdict_of(report.checks);
  return report;
}

}  // namespace

Report run_plan(const Plan& plan, const Timeline& timeline, const CheckOptions& options) {
  Report report = judge_by(plan, timeline, options);
  if (report.verdict != Verdict::fail) return report;
  const auto error = suspect_clock(evidence_for(plan, timeline, options), report.checks);
  if (!error) return report;

  // All that the clock bears on is judged again.
  CheckOptions doubting = options;
  doubting.clock_uncertainty_ppm = error->most_ppm + 1;
  Timeline doubted = timeline;
  for (Event& event : doubted.events) {
    add_reference_error(doubting.clock_uncertainty_ppm, event);
    event.clock_error_s *=
        std::max(1.0, doubting.clock_uncertainty_ppm / std::max(1.0, options.clock_uncertainty_ppm));
  }
  report = judge_by(plan, doubted, doubting);
  const Phrase suspicion = phrase(
      "A radio whose clock is at least {:.0f} ppm off would explain every frequency that was heard; "
      "calibrate "
      "the radio, or state its clock with {}.",
      error->least_ppm, setting::kClockUncertainty);
  for (Check& check : report.checks) {
    if (check.limit.quantity == Quantity::frequency_hz && check.verdict == Verdict::inconclusive)
      check.reason = suspicion;
  }
  report.notes.push_back(suspicion);
  return report;
}

}  // namespace bb
