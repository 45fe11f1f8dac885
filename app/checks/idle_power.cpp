#include "app/checks/idle_power.h"

#include <algorithm>

#include "blocks/dsp/signal.h"

namespace bb {
namespace {

double watts_of(double dbm) { return 1e-3 * from_db(dbm); }

Measurement burst_power_dbm(const Evidence& evidence, const Event& burst) {
  const Limit& power = evidence.burst_limit("power_dbm", kStatedAntenna);
  return burst.measurement(Quantity::power_dbm).value_or(Measurement{power.low, 0});
}

/// Another beacon's carrier could be taken for this one's.
bool follows_another_burst(const Evidence& evidence, const Event& burst) {
  const std::vector<Event>& events = evidence.timeline.events;
  for (auto other = std::ranges::lower_bound(events, burst.t_s - 1.5, {}, &Event::t_s);
       other != events.end() && other->t_s < burst.t_s; ++other) {
    if (other->beacon() != nullptr && other->source == burst.source) return true;
  }
  return false;
}

}  // namespace

Check check_idle_power(const Evidence& evidence) {
  const Limit& limit = evidence.burst_limit("idle_power_w");
  Checks findings;
  for (const Event* burst : evidence.bursts) {
    const auto ratio = burst->measurement(Quantity::idle_power_ratio);
    if (!ratio || burst->clipped || follows_another_burst(evidence, *burst)) continue;
    const Measurement dbm = burst_power_dbm(evidence, *burst);
    Check check = judge(limit, Measurement::between(std::max(0.0, ratio->low()) * watts_of(dbm.low()),
                                                    ratio->high() * watts_of(dbm.high())))
                      .at(burst->t_s);
    if (check.verdict == Verdict::inconclusive) check.because(phrase("A stronger signal would narrow it."));
    if (!burst->measurement(Quantity::power_dbm))
      check.because(phrase("The burst is taken to have the least lawful power, {:.0f} dBm.", dbm.value));
    findings.push_back(check);
  }
  if (findings.empty())
    return not_observed(
               limit,
               evidence.was_followed() && !evidence.bursts.empty() && evidence.bursts.front()->cut_at_start
                   ? phrase("The radio was on another band before the burst.")
                   : phrase("This needs unclipped I and Q from before a burst, with the carrier "
                            "away from the radio's centre."))
        .not_required();
  const Event& first = *evidence.bursts.front();
  for (const Event* energy : evidence.unread_bursts) {
    // It is longer than any burst, and no burst's own carrier that stayed on.
    const bool is_between = energy->beacon() == nullptr && energy->duration_s > 1.2 &&
                            energy->end_s() > first.t_s && energy->t_s < evidence.bursts.back()->t_s &&
                            !any_within(evidence.bursts, {energy->t_s, energy->t_s + 0.1});
    if (is_between &&
        watts_of(burst_power_dbm(evidence, first).value + power_db(*energy) - power_db(first)) > limit.high)
      findings.push_back(
          found(
              limit, Verdict::inconclusive,
              phrase("The long signal at {:.3f} s may be another transmitter's; repeat in a shielded place.",
                     energy->t_s))
              .at(energy->t_s));
  }
  return worst_of_many(findings);
}

}  // namespace bb
