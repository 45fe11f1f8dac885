// The beacon's AIS pulses against their slots.
#include <algorithm>
#include <cmath>

#include "app/checks/ais_checks.h"
#include "app/model/slot_grid.h"
#include "blocks/messages/ais_constants.h"

namespace bb {
namespace {

/// Two pulses that are `spread_s` further apart than their slots; the grid is laid half-way between.
Check judge_pair(const Evidence& evidence, const Event& a, const Event& b, double spread_s) {
  const double noise_s = std::hypot(a.measurement(Quantity::slot_time_s)->uncertainty,
                                    b.measurement(Quantity::slot_time_s)->uncertainty);
  const double clock_s =
      a.source == b.source
          ? 1e-6 * evidence.options.clock_uncertainty_ppm * std::abs(b.t_s - a.t_s) + misalignment_s(a, b)
          : a.clock_error_s + b.clock_error_s;
  return judge(limit_for("ais.slot_time_s"), Measurement{spread_s, noise_s}.widened(clock_s).scaled(0.5))
      .at(b.t_s);
}

/// The worst of a burst's pulses against the slots of the ships about it; nothing if they show none.
std::optional<Check> judge_against_utc(const Evidence& evidence, const Events& pulses) {
  // Over a longer time a radio that is warming up would bend the grid.
  constexpr double kAboutS = 90;
  const std::vector<Event>& events = evidence.timeline.events;
  Events about;
  for (auto event = std::ranges::lower_bound(events, pulses.front()->t_s - kAboutS, {}, &Event::t_s);
       event != events.end() && event->t_s < pulses.back()->t_s + kAboutS; ++event) {
    if (is_unbroken(*event, *pulses.front())) about.push_back(&*event);
  }
  std::optional<Position> here;
  for (const Event* pulse : pulses) {
    if (pulse->ais()->report && pulse->ais()->report->position) here = pulse->ais()->report->position;
  }
  if (evidence.options.true_position) here = evidence.options.true_position->position;
  const std::optional<SlotGrid> grid = survey_slots(about, here).grid;
  if (!grid) return std::nullopt;
  Checks findings;
  for (const Event* pulse : pulses) {
    if (is_unbroken(*pulse, *pulses.front()))
      findings.push_back(
          judge(limit_for("ais.slot_time_s"),
                grid->offset_s(pulse->t_s).widened(pulse->measurement(Quantity::slot_time_s)->uncertainty))
              .at(pulse->t_s));
  }
  return worst(findings).because(phrase("It is the error from UTC, as {} ships keep it.", grid->stations));
}

bool follows_utc(const Events& pulses) {
  return std::ranges::any_of(pulses, [](const Event* pulse) {
    const auto& report = pulse->ais()->report;
    return report && report->comm_state && report->comm_state->sync_state == 0;
  });
}

}  // namespace

Check check_slot_timing(const Evidence& evidence) {
  Checks findings;
  const Event* before = nullptr;
  for (Events pulses : ais_bursts(evidence)) {
    std::erase_if(pulses, [](const Event* pulse) { return !pulse->measurement(Quantity::slot_time_s); });
    if (pulses.size() < 2) continue;
    const auto against_utc = follows_utc(pulses) ? judge_against_utc(evidence, pulses) : std::nullopt;
    // Ships that are too few to settle it must not take away what the burst shows by itself.
    if (against_utc && !against_utc->is_open()) {
      findings.push_back(*against_utc);
      before = nullptr;
      continue;
    }
    // Without UTC, the grid is laid where it suits the beacon best.
    std::vector<double> errors_s;
    for (const Event* pulse : pulses)
      errors_s.push_back(std::remainder(pulse->t_s - pulses[0]->t_s, ais::kPulseSpacingS));
    const auto [early, late] = std::ranges::minmax_element(errors_s);
    findings.push_back(judge_pair(evidence, *pulses[early - errors_s.begin()],
                                  *pulses[late - errors_s.begin()], *late - *early)
                           .because(phrase("It is the error from the burst's own 75-slot grid; that grid's "
                                           "offset from UTC is not measured.")));

    // Bursts that claim UTC share one grid. A plain crystal cannot confirm that, but may refute it.
    if (before != nullptr && follows_utc(pulses) && before->source == pulses[0]->source &&
        evidence.heard(Band::ais, {before->t_s, pulses[0]->t_s})) {
      Check across = judge_pair(evidence, *before, *pulses[0],
                                std::abs(std::remainder(pulses[0]->t_s - before->t_s, ais::kSlotS)));
      if (across.verdict == Verdict::fail)
        return across.because(
            phrase("The burst at {:.3f} s is off the slots of the one before.", pulses[0]->t_s));
    }
    before = follows_utc(pulses) ? pulses.back() : nullptr;
  }
  if (findings.empty())
    return not_observed(limit_for("ais.slot_time_s"),
                        phrase("No two pulses of one burst were recorded as I and Q."));
  return worst_of_many(findings);
}

}  // namespace bb
