#include "app/checks/position.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/model/beacon_identity.h"
#include "blocks/fgb/codec.h"

namespace bb {
namespace {

constexpr double kHourS = 3600;
/// The longest between two attempts at a fix, and one attempt (T.001 4.5.5.4).
constexpr double kUpdateS = 900 + 90;

struct GivenPosition {
  double t_s;
  Position position;
  double rounding_m;
};

std::vector<GivenPosition> positions_in(const Events& events) {
  std::vector<GivenPosition> given;
  for (const Event* event : events) {
    if (event->beacon() != nullptr && event->beacon()->position)
      given.push_back({event->t_s, *event->beacon()->position, rounding_m(*event->beacon())});
    if (event->ais() != nullptr && event->ais()->report && event->ais()->report->position)
      given.push_back({event->t_s, *event->ais()->report->position, 0.2});
  }
  return given;
}

/// A limit of 30 m is for 95 % of the fixes.
Check judge_errors(const Limit& limit, std::vector<GivenPosition> given, const TruePosition& truth,
                   bool may_stray) {
  const auto error_m = [&](const GivenPosition& each) { return distance_m(each.position, truth.position); };
  std::ranges::sort(given, std::greater{}, error_m);
  const GivenPosition& judged = given[may_stray ? given.size() / 20 : 0];
  // The Earth is not quite the sphere that the distance is worked out on.
  Check check =
      judge(limit, Measurement{error_m(judged), truth.uncertainty_m}.widened(0.005 * error_m(judged)))
          .at(judged.t_s);
  if (check.verdict == Verdict::fail && check.value->low() - judged.rounding_m <= limit.high)
    check.in_doubt(
        phrase("The message's rounding, of up to {:.0f} m, may account for the excess.", judged.rounding_m));
  return check.because(phrase("The beacon gives {}.", to_string(judged.position)));
}

Check check_error(const Evidence& evidence, const TruePosition& truth) {
  const BeaconMessage* beacon = evidence.beacon();
  const bool is_user_location = beacon != nullptr && !evidence.is_second_generation() && beacon->bits.bit(26);
  const Limit& limit = evidence.limit("beacon.position_error_m", is_user_location ? kUserLocation : 0U);
  if (beacon == nullptr) return not_observed(limit, phrase("No 406 MHz message was read."));
  if (evidence.outfit.gnss == Fit::absent)
    return found(limit, Verdict::not_applicable, phrase("No GNSS is fitted."));
  std::vector<GivenPosition> whole;
  std::vector<GivenPosition> coarse;
  for (const Event* burst : evidence.bursts) {
    for (GivenPosition given : positions_in({burst})) {
      // Offsets that were left at their default excuse nothing.
      if (is_user_location || fgb::has_default_offsets(*burst->beacon())) given.rounding_m = 0;
      (given.rounding_m < 100 ? whole : coarse).push_back(given);
    }
  }
  if (whole.empty() && coarse.empty()) {
    return not_observed(
        limit, evidence.is_in_self_test()
                   ? phrase("A plain self-test gives no position; for one that does, use {}.",
                            setting::kGnssSelfTestPlan)
                   : phrase("The beacon found no fix; repeat with a view of the sky, or a GNSS simulator."));
  }
  return judge_errors(limit, whole.empty() ? coarse : whole, truth, evidence.is_second_generation());
}

Check check_ais_error(const Evidence& evidence, const TruePosition& truth) {
  const Limit& limit = evidence.limit("ais.position_error_m");
  const std::vector<GivenPosition> given = positions_in(evidence.pulses);
  return given.empty()
             ? not_observed(limit, phrase("No AIS position report with a fix was read.")).not_required()
             : judge_errors(limit, given, truth, true);
}

void add_jumps(const Evidence& evidence, const std::vector<GivenPosition>& given, Checks& findings) {
  const Limit& limit = evidence.limit("beacon.track");
  const bool is_afloat =
      evidence.beacon() != nullptr && !evidence.beacon()->test_protocol &&
      (evidence.beacon()->device == Device::epirb || evidence.beacon()->device == Device::ship_security);
  // Faster than any ship, or than any airliner.
  const double fastest_mps = (is_afloat ? 100 : 1000) * kMetresPerKnotSecond;
  for (size_t since = 0, i = 1; i < given.size(); ++i) {
    if (given[i].position == given[since].position) continue;
    const double apart_m =
        distance_m(given[since].position, given[i].position) - given[since].rounding_m - given[i].rounding_m;
    const double spare_m = fastest_mps * (given[i].t_s - given[since].t_s + kUpdateS) - apart_m;
    // The first position may have been held since long before it was heard.
    const double held_s =
        since > 0
            ? 0
            : std::clamp(given[0].t_s - evidence.options.switch_on_s.value_or(-kNoBound), 0.0, 4 * kHourS);
    if (spare_m < 0) {
      findings.push_back(found(limit,
                               spare_m + fastest_mps * held_s < 0 ? Verdict::fail : Verdict::inconclusive,
                               phrase("At {:.3f} s the position jumps from {} to {}.", given[i].t_s,
                                      to_string(given[since].position), to_string(given[i].position)))
                             .at(given[i].t_s));
    }
    since = i;
  }
  if (given.size() > 1) findings.push_back(found(limit, Verdict::pass));
}

/// The latest time at which the beacon is known to have had a fix, before the burst at `lost`.
std::optional<double> last_fix_s(const Evidence& evidence, const Events& run, size_t lost) {
  std::optional<double> fix_s = evidence.options.switch_on_s;
  const auto raise_to = [&](double t_s) { fix_s = std::max(t_s, fix_s.value_or(t_s)); };
  for (size_t i = 1; i < lost; ++i) {
    const BeaconMessage& before = *run[i - 1]->beacon();
    const BeaconMessage& after = *run[i]->beacon();
    if (after.position && (!before.position || (before.position_step_deg == after.position_step_deg &&
                                                before.position != after.position)))
      raise_to(run[i - 1]->t_s - kUpdateS);
  }
  for (const Event* pulse : evidence.pulses) {
    const auto& report = pulse->ais()->report;
    if (pulse->t_s < run[lost]->t_s && report && report->position && report->time_stamp < 60)
      raise_to(pulse->t_s - kUpdateS);
  }
  return fix_s;
}

Check judge_drop(const Limit& limit, double t_s, std::optional<double> fix_s, double hold_s) {
  const Phrase drop = phrase("The burst at {:.3f} s goes back to the default position.", t_s);
  if (std::isinf(hold_s) || (fix_s && t_s - *fix_s < hold_s)) return found(limit, Verdict::fail, drop);
  if (!fix_s)
    return found(
        limit, Verdict::inconclusive,
        sentences({drop, phrase("Say when the beacon was switched on with {}.", setting::kSwitchOn)}));
  // The fix may have lasted until just before, so no drop can be passed.
  return not_observed(limit, sentences({drop, phrase("That is right only if it had been without a fix "
                                                     "for the whole time; check that by the clock.")}))
      .not_required();
}

std::optional<Check> check_hold(const Evidence& evidence) {
  const Limit& limit = evidence.limit("beacon.position_hold");
  const double hold_s = !evidence.is_second_generation()                ? 4 * kHourS - 300
                        : evidence.beacon()->kind == BeaconKind::elt_dt ? 24 * kHourS
                                                                        : kNoBound;
  Checks findings;
  for (const Events& run : consecutive_bursts(evidence)) {
    for (size_t i = 1; i < run.size(); ++i) {
      const BeaconMessage& message = *run[i]->beacon();
      const bool is_unread =
          message.second_field == SecondField::bad || message.second_field == SecondField::missing;
      if (message.position || is_unread || !run[i - 1]->beacon()->position) continue;
      findings.push_back(
          judge_drop(limit, run[i]->t_s, last_fix_s(evidence, run, i), hold_s).at(run[i]->t_s));
    }
  }
  return worst_if_any(findings);
}

}  // namespace

double rounding_m(const BeaconMessage& message) {
  const Position& given = message.position.value();
  const double half_step_deg = message.position_step_deg / 2;
  return distance_m(given, {given.latitude_deg + half_step_deg, given.longitude_deg + half_step_deg});
}

void add_position_checks(const Evidence& evidence, Checks& checks) {
  if (const auto& truth = evidence.options.true_position)
    checks.insert(checks.end(), {check_error(evidence, *truth), check_ais_error(evidence, *truth)});
  Checks jumps;
  for (const Events* events : {&evidence.bursts, &evidence.pulses})
    add_jumps(evidence, positions_in(*events), jumps);
  if (!jumps.empty()) checks.push_back(worst(jumps));
  if (evidence.beacon() != nullptr) add_if_any(check_hold(evidence), checks);
}

}  // namespace bb
