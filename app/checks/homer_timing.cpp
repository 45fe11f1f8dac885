#include "app/checks/homer_timing.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/checks/glimpses.h"
#include "app/model/homer_allowances.h"

namespace bb {
namespace {

using homer::Part;
using homer::Sound;

constexpr double kBurstGapS = homer_allowance_s(Band::satellite);
constexpr double kPulseGapS = homer_allowance_s(Band::ais);
/// A longer gap is not taken for an AIS pulse's alone.
constexpr double kLongestPulseGapS = 0.25;

const Phrase kNoHomer = phrase("No swept homer was read.");
const Phrase kNoGap = phrase("No interruption of the homer was heard from end to end; listen for longer.");

int count_within(const Events& events, Interval interval) {
  const auto first = std::ranges::lower_bound(events, interval.begin_s, {}, &Event::end_s);
  return static_cast<int>(std::max(first, std::ranges::lower_bound(events, interval.end_s, {}, &Event::t_s)) -
                          first);
}

/// The time between two runs of the sweep, and what it made way for.
struct Gap {
  Interval interval;
  double uncertainty_s = 0;
  bool heard = false;
  /// Both other bands were heard, so what it made way for is known.
  bool explained = false;
  /// They were heard, but their times are too loose to show it.
  bool is_loose = false;
  int bursts = 0;
  int pulses = 0;
  double morse_s = 0;

  bool is_own_rest() const { return heard && explained && bursts == 0 && pulses == 0; }
  bool is_for_pulse() const {
    return bursts == 0 && (pulses > 0 || !explained) && interval.length_s() < kLongestPulseGapS;
  }
};

/// A radio that hops knows that a band is idle without watching it: between two bursts that follow one
/// another, and between two pulses of one AIS cycle.
bool is_foreseen(const Evidence& evidence, Band band, Interval time) {
  const Events& own = evidence.own(band);
  const auto next = std::ranges::lower_bound(own, time.end_s, {}, &Event::t_s);
  if (!evidence.counts_glimpses || next == own.begin() || next == own.end()) return false;
  const double apart_s = (*next)->t_s - next[-1]->t_s;
  return band == Band::ais ? apart_s < 53 : keeps_period(evidence, apart_s);
}

int pulses_within(const Evidence& evidence, Interval time) {
  return count_within(evidence.pulses, time) + count_within(evidence.due_pulses, time);
}

/// The parts of this time in which the homer's band was watched.
std::vector<Interval> watched_parts(const Evidence& evidence, Interval time) {
  std::vector<Interval> parts;
  for (const Interval& watched : evidence.watched(Band::homer, kLongestBlinkS)) {
    const Interval part = {std::max(watched.begin_s, time.begin_s), std::min(watched.end_s, time.end_s)};
    if (part.length_s() > 0) parts.push_back(part);
  }
  return parts;
}

/// Whether a short gap, widened for another radio's times, is still so short that a pulse in it lies in the
/// gap or else collides.
bool is_tight(Interval widened) { return widened.length_s() < 3 * kLongestPulseGapS; }

/// Counts what a gap made way for. Another radio's transmissions may lie a little to either side of it.
void count_causes(const Evidence& evidence, Interval for_bursts, Interval for_pulses, Gap& gap) {
  const auto bursts_in = [&](Interval time) {
    return count_within(evidence.bursts, time) + count_within(evidence.unread_bursts, time);
  };
  const auto pulses_in = [&](Interval time) {
    return pulses_within(evidence, time) + count_within(evidence.unread_pulses, time);
  };
  const auto surely = [&](Interval wide) {
    const double slack_s = wide.end_s - gap.interval.end_s;
    return Interval{gap.interval.begin_s + slack_s, gap.interval.end_s - slack_s};
  };
  // No burst fits in so short a gap.
  const bool is_short = gap.interval.length_s() < kLongestPulseGapS;
  const bool has_burst = bursts_in(surely(for_bursts)) > 0;
  const bool has_pulse = pulses_in(is_short && is_tight(for_pulses) ? for_pulses : surely(for_pulses)) > 0;
  gap.bursts = has_burst ? bursts_in(for_bursts) : 0;
  gap.pulses = has_pulse ? pulses_in(for_pulses) : 0;
  gap.is_loose =
      !has_burst && ((!is_short && bursts_in(for_bursts) > 0) || (!has_pulse && pulses_in(for_pulses) > 0));
  gap.explained = gap.explained && !gap.is_loose;
}

std::vector<Gap> gaps_between(const Evidence& evidence, const std::vector<Part>& sweeps) {
  const std::vector<Part> tones = parts_of(evidence, Sound::tone);
  std::vector<Gap> gaps;
  for (size_t i = 1; i < sweeps.size(); ++i) {
    Gap& gap = gaps.emplace_back(Gap{{sweeps[i - 1].end_s(), sweeps[i].t_s},
                                     std::hypot(sweeps[i - 1].uncertainty_s, sweeps[i].uncertainty_s)});
    const Interval for_bursts = about_homer(evidence, Band::satellite, gap.interval);
    const Interval for_pulses = about_homer(evidence, Band::ais, gap.interval);
    const auto is_known = [&](Band band, Interval time) {
      return evidence.heard(band, time) || is_foreseen(evidence, band, time);
    };
    gap.explained =
        evidence.shares_time() && is_known(Band::satellite, for_bursts) && is_known(Band::ais, for_pulses);
    gap.heard = evidence.heard(Band::homer, gap.interval);
    if (evidence.counts_glimpses) {
      const Event& before = *evidence.stretches[i - 1];
      const Event& after = *evidence.stretches[i];
      gap.uncertainty_s = before.end_uncertainty_s + after.start_uncertainty_s;
      gap.heard = gap.heard && gap.explained && !before.cut_at_end && !after.cut_at_start;
    }
    count_causes(evidence, for_bursts, for_pulses, gap);
    const auto tone = std::ranges::lower_bound(tones, gap.interval.begin_s - 0.01, {}, &Part::t_s);
    if (tone != tones.end() && tone->t_s < gap.interval.end_s) gap.morse_s = gap.interval.end_s - tone->t_s;
  }
  return gaps;
}

/// With the homer's band heard only in part, what was heard can fail a check but not pass it.
Check unless_homer_gapped(const Evidence& evidence, Check check) {
  if (check.verdict == Verdict::fail) return check;
  if (evidence.counts_glimpses)
    return check.because(phrase("One radio judged the times in which it watched 121.5 MHz."));
  Interval span = *evidence.extent();
  span = {evidence.stretches.front()->t_s, std::min(span.end_s, evidence.timeline.coverage.extent().end_s)};
  if (evidence.heard(Band::homer, span)) return check;
  return not_observed(check.limit, phrase("121.5 MHz was not heard throughout; record it without gaps."));
}

/// A radio that hops may see neither edge of a gap, and yet more of it than any cause allows.
void add_long_silences(const Evidence& evidence, const Limit& limit, Interval gap, Checks& findings) {
  if (!evidence.counts_glimpses) return;
  for (const Interval& part : watched_parts(evidence, gap)) {
    if (part.length_s() > limit.high + kBurstGapS + 0.1)
      findings.push_back(found(limit, Verdict::fail,
                               phrase("The homer is off for at least {:.1f} s from {:.3f} s.",
                                      part.length_s(), part.begin_s))
                             .at(part.begin_s));
  }
}

Check check_off_time(const Evidence& evidence, const std::vector<Gap>& gaps, double swept_until_s) {
  Limit own = limit_for("homer.off_time");
  const bool is_continuous = evidence.outfit.rules == Rules::radio_tests;
  if (is_continuous) {
    own.high = kPulseGapS;
    own.clause = N_("Radio tests");
  }
  // An interruption may adjoin one of the homer's own rests, if it takes any.
  const bool rests = !is_continuous && std::ranges::any_of(gaps, [](const Gap& gap) {
    return gap.is_own_rest() && gap.interval.length_s() > 0.1;
  });
  const bool may_rest = !is_continuous && !rests && std::ranges::any_of(gaps, [](const Gap& gap) {
    return gap.heard && gap.is_loose && gap.interval.length_s() > 0.1;
  });
  Checks findings;
  for (const Gap& gap : gaps) {
    if (!gap.heard) add_long_silences(evidence, own, gap.interval, findings);
    if (!gap.heard) continue;
    Limit limit = own;
    const double rest_s = rests ? own.high : 0;
    if (gap.pulses > 0) limit.high = rest_s + kPulseGapS;
    if (gap.bursts > 0) limit.high = rest_s + kBurstGapS * gap.bursts + gap.morse_s;
    Check check = judge(limit, {gap.interval.length_s(), gap.uncertainty_s}).at(gap.interval.begin_s);
    if (may_rest && check.verdict == Verdict::fail && check.value->low() <= limit.high + own.high)
      check.in_doubt(phrase(
          "That is lawful if the homer takes rests of its own, which the times are too loose to show."));
    if (gap.bursts > 0 && check.verdict == Verdict::pass && check.value->high() > limit.high - rest_s)
      check.in_doubt(
          phrase("It is over 2 s, which is lawful only if one of the homer's own rests may be added."));
    if (check.verdict != Verdict::pass) {
      check.because(
          gap.bursts > 0 ? phrase("It is the gap at {:.3f} s, around a 406 MHz burst.", gap.interval.begin_s)
          : gap.pulses > 0 ? phrase("It is the gap at {:.3f} s, around an AIS pulse.", gap.interval.begin_s)
                           : phrase("It is the gap at {:.3f} s.", gap.interval.begin_s));
    }
    const bool lawful_for_any_cause =
        gap.interval.length_s() + gap.uncertainty_s <= (rests ? own.high : kPulseGapS);
    const bool unlawful_for_any_cause =
        gap.interval.length_s() - gap.uncertainty_s > own.high + kBurstGapS + gap.morse_s;
    if (!gap.explained && !lawful_for_any_cause && !unlawful_for_any_cause && gap.bursts == 0) {
      check = not_observed(
          own, phrase("What a gap made way for is not known; hear 406 MHz and AIS at the same time."));
    }
    findings.push_back(check);
  }
  // A homer that stops while the beacon goes on leaves a gap with no end.
  const Interval tail = {swept_until_s,
                         std::min(evidence.extent()->end_s, evidence.timeline.coverage.extent().end_s)};
  double morse_s = 0;
  for (const Gap& gap : gaps) morse_s = std::max(morse_s, gap.morse_s);
  const bool cancelled = !evidence.bursts.empty() && evidence.bursts.back()->beacon()->cancellation;
  const double slack_s = slack_between_s(*evidence.stretches.back(), *evidence.last());
  if (tail.length_s() - slack_s > 3 * kBurstGapS + morse_s && !cancelled && evidence.shares_time() &&
      evidence.heard(Band::homer, tail)) {
    findings.push_back(
        judge(own, {tail.length_s(), 0.01 + slack_s})
            .at(tail.begin_s)
            .because(phrase("The homer stops at {:.3f} s while the beacon goes on.", tail.begin_s)));
  }
  if (!cancelled && !evidence.heard(Band::homer, tail)) add_long_silences(evidence, own, tail, findings);
  if (findings.empty()) return not_observed(own, kNoGap);
  const Check check = worst(findings);
  const bool saw_burst_gap =
      std::ranges::any_of(gaps, [](const Gap& gap) { return gap.heard && gap.bursts > 0; });
  if (evidence.counts_glimpses && check.verdict == Verdict::pass && !saw_burst_gap)
    return not_observed(own, phrase("The homer's gap around a burst was not seen from end to end; listen for "
                                    "longer with a HackRF, or give 121.5 MHz a radio of its own."));
  return unless_homer_gapped(evidence, check);
}

Check check_on_time(const Evidence& evidence, const std::vector<Gap>& gaps) {
  const Limit& limit = limit_for("homer.on_time");
  Checks findings;
  const Gap* last = nullptr;
  for (const Gap& gap : gaps) {
    // So short a gap may be only troughs of the modulation that the glimpses fell in.
    const bool may_be_troughs = evidence.counts_glimpses && gap.interval.length_s() < 0.15;
    if (gap.heard && (gap.is_for_pulse() || may_be_troughs)) continue;
    // A 406 MHz burst may cut the homer short on either side, and an AIS pulse may shave it.
    if (last != nullptr && last->heard && gap.heard && last->explained && gap.explained &&
        last->bursts + gap.bursts == 0 &&
        // A glimpse cannot tell Morse from a sweep.
        !(evidence.counts_glimpses &&
          any_within(evidence.bursts, {gap.interval.begin_s - 4, gap.interval.begin_s}))) {
      const Limit shaved = limit.about(-kPulseGapS * (std::min(1, last->pulses) + std::min(1, gap.pulses)));
      Check check = judge(shaved, {gap.interval.begin_s - last->interval.end_s,
                                   std::max(gap.uncertainty_s, last->uncertainty_s)})
                        .at(last->interval.end_s);
      findings.push_back(check.because(
          check.verdict == Verdict::pass ? Phrase() : phrase("It is the run at {:.3f} s.", *check.t_s)));
    }
    last = &gap;
  }
  if (!findings.empty()) return unless_homer_gapped(evidence, worst(findings));
  if (gaps.empty() || (evidence.counts_glimpses ? std::ranges::none_of(gaps, &Gap::heard)
                                                : !std::ranges::all_of(gaps, &Gap::explained))) {
    return not_observed(limit, phrase("The homer's rests can be told from its interruptions only with 406 "
                                      "MHz and AIS heard as well, for some seconds."));
  }
  if (std::ranges::any_of(gaps, &Gap::is_own_rest))
    return not_observed(limit, phrase("No whole run between two rests was heard; listen for longer."));
  return unless_homer_gapped(
      evidence, found(limit, Verdict::pass, phrase("The homer stops only for 406 MHz and AIS.")));
}

/// In the times that one hopping radio watched.
Check check_watched_duty(const Evidence& evidence, const Limit& limit, Interval window) {
  const std::vector<Interval> parts = watched_parts(evidence, window);
  double watched_s = 0;
  double allowed_s = 0;
  Measurement on_s;
  for (const Interval& part : parts) {
    watched_s += part.length_s();
    allowed_s += kPulseGapS * pulses_within(evidence, part);
    // A part may hold a burst's gap without the burst.
    for (const Event* burst : evidence.bursts)
      allowed_s += std::clamp(
          std::min(part.end_s, burst->t_s + kBurstGapS) - std::max(part.begin_s, burst->end_s() - kBurstGapS),
          0.0, kBurstGapS);
    // Each part ends anywhere in a cycle of on and off.
    on_s = on_s.widened(std::min(part.length_s(), limit_for("homer.off_time").high) / 2);
    for (const Event* run : evidence.stretches)
      on_s.value += std::max(0.0, std::min(run->end_s(), part.end_s) - std::max(run->t_s, part.begin_s));
  }
  if (watched_s < 5)
    return not_observed(limit, phrase("The homer was heard for too short a time; listen for longer."));
  return judge(limit.about((watched_s - allowed_s) / 2), on_s)
      .because(phrase("It is the time on the air in the {:.1f} s that one radio watched.", watched_s));
}

Check check_duty(const Evidence& evidence, const std::vector<Part>& sweeps, const std::vector<Gap>& gaps) {
  const Limit& limit = limit_for("homer.duty");
  const auto cancellation =
      std::ranges::find_if(evidence.bursts, [](const Event* burst) { return burst->beacon()->cancellation; });
  const double end_s =
      cancellation != evidence.bursts.end() ? sweeps.back().end_s() : evidence.extent()->end_s;
  const Interval window = {sweeps.front().t_s, std::min(end_s, evidence.timeline.coverage.extent().end_s)};
  if (window.length_s() < 5)
    return not_observed(limit, phrase("The homer was heard for too short a time; listen for longer."));
  if (evidence.counts_glimpses) return check_watched_duty(evidence, limit, window);
  if (!evidence.heard(Band::homer, window))
    return not_observed(limit, phrase("121.5 MHz was not heard throughout; record it without gaps."));
  // The window ends anywhere in a cycle of on and off.
  Measurement swept_s = {
      0,
      (limit_for("homer.off_time").high + slack_between_s(*evidence.stretches.back(), *evidence.last())) / 2};
  for (const Part& sweep : sweeps)
    swept_s = swept_s.shifted(sweep.duration_s).widened(2 * sweep.uncertainty_s);
  double allowed_s =
      kBurstGapS * count_within(evidence.bursts, window) + kPulseGapS * count_within(evidence.pulses, window);
  for (const Gap& gap : gaps) allowed_s += gap.morse_s;
  Check check = judge(limit.about((window.length_s() - allowed_s) / 2), swept_s);
  if (check.verdict != Verdict::pass &&
      !(evidence.heard(Band::satellite, window) && evidence.heard(Band::ais, window))) {
    return not_observed(
        limit,
        phrase("The limit depends on the 406 MHz and AIS transmissions; hear those bands at the same time."));
  }
  return check.because(check.verdict == Verdict::inconclusive
                           ? phrase("It is the time swept in {:.1f} s; listen for longer.", window.length_s())
                           : phrase("It is the time swept in {:.1f} s.", window.length_s()));
}

/// Calls `visit` for each pair of swept stretches with a heard interruption between them.
template <typename Visit>
Check check_across_gaps(const Evidence& evidence, std::string_view id, const Phrase& missing, Visit visit) {
  Checks findings;
  const Event* before = nullptr;
  for (const Event* after : evidence.stretches) {
    if (!after->valid() || after->duration_s < 0.1) continue;
    if (before != nullptr && before->source == after->source &&
        evidence.heard(Band::homer, {before->end_s(), after->t_s})) {
      if (const std::optional<Measurement> value = visit(*before, *after)) {
        Check check = judge(limit_for(id), *value).at(before->end_s());
        findings.push_back(check.because(check.verdict == Verdict::pass
                                             ? Phrase()
                                             : phrase("It is across the gap at {:.3f} s.", before->end_s())));
      }
    }
    before = after;
  }
  return findings.empty() ? not_observed(limit_for(id), missing) : worst_of_many(findings);
}

Check check_carrier_shift(const Evidence& evidence) {
  return check_across_gaps(evidence, "homer.carrier_shift", kNoGap,
                           [&](const Event& before, const Event& after) -> std::optional<Measurement> {
                             const auto from = before.measurement(Quantity::frequency_hz);
                             const auto to = after.measurement(Quantity::frequency_hz);
                             if (!from || !to || after.t_s - before.end_s() > 10) return std::nullopt;
                             // The reference's error is the same on both sides; only its wander counts.
                             return (after.homer()->first_shift_hz - before.homer()->last_shift_hz)
                                 .shifted(to->value - from->value)
                                 .widened(evidence.options.fast_wander() * to->value);
                           });
}

Check check_continuity(const Evidence& evidence, const Evidence& timed) {
  const Phrase missing =
      phrase("No whole sweeps were heard on both sides of an AIS pulse; hear AIS and 121.5 MHz at once.");
  return check_across_gaps(
      evidence, "homer.sweep_continuity", missing,
      [&](const Event& before, const Event& after) -> std::optional<Measurement> {
        const Interval gap = {before.end_s(), after.t_s};
        const Interval for_pulses = timed.on_axis_of(Band::ais, gap, before);
        const auto rate = before.measurement(Quantity::sweep_rate_hz);
        const auto from_s = before.homer()->last_middle_s;
        const auto to_s = after.homer()->first_middle_s;
        if (gap.length_s() > kLongestPulseGapS || !is_tight(for_pulses) ||
            pulses_within(timed, for_pulses) == 0 || !rate || !from_s || !to_s || *to_s - *from_s > 1.5)
          return std::nullopt;
        // Each crossing is about as uncertain as one period.
        const double period_error_s = rate->uncertainty / (rate->value * rate->value);
        return Measurement{std::remainder(*to_s - *from_s, 1 / rate->value),
                           period_error_s * std::hypot(1, (*to_s - *from_s) * rate->value)};
      });
}

/// A stretch between two interruptions that is too short to show its sweep.
bool is_sliver(const Event& stretch) {
  const std::vector<Part>& parts = stretch.homer()->parts;
  return parts.size() == 1 && parts[0].duration_s < 0.07 && parts[0].sound != Sound::silence;
}

/// Whether unheard time cuts it. One capture may also follow another with no gap.
bool adjoins_gap(const Evidence& evidence, const Event& stretch) {
  constexpr double kBeyondS = 0.02;
  return !evidence.heard(Band::homer, {stretch.t_s - (stretch.cut_at_start ? kBeyondS : 0),
                                       stretch.end_s() + (stretch.cut_at_end ? kBeyondS : 0)});
}

/// Whether a sliver is what an AIS pulse left of a Morse element.
bool is_among_tones(const Evidence& evidence, const Event& sliver) {
  constexpr double kSpaceS = 0.4;
  for (auto other = std::ranges::lower_bound(evidence.stretches, sliver.t_s - kSpaceS, {}, &Event::end_s);
       other != evidence.stretches.end() && (*other)->t_s < sliver.end_s() + kSpaceS; ++other) {
    if (!is_sliver(**other) && !(*other)->valid() && (*other)->homer()->time_s(Sound::tone) > 0) return true;
  }
  return false;
}

}  // namespace

Interval about_homer(const Evidence& evidence, Band band, Interval time) {
  const Events& all = evidence.stretches;
  const auto after = std::ranges::upper_bound(all, time.begin_s, {}, &Event::t_s);
  return evidence.on_axis_of(band, time, after == all.begin() ? **after : *after[-1]);
}

std::vector<Part> parts_of(const Evidence& evidence, Sound sound) {
  std::vector<Part> parts;
  for (const Event* stretch : evidence.stretches) {
    // What a gap has left of a stretch may be a sweep's or a Morse element's.
    if (is_sliver(*stretch) && !stretch->is_stand_in && adjoins_gap(evidence, *stretch)) continue;
    const std::vector<Part>& all = stretch->homer()->parts;
    for (size_t i = 0; i < all.size(); ++i) {
      if (is_sliver(*stretch) && !stretch->is_stand_in
              ? sound != Sound::sweep || is_among_tones(evidence, *stretch)
              : all[i].sound != sound)
        continue;
      Part& part = parts.emplace_back(all[i]);
      const double edge_s = i == 0 || i + 1 == all.size() ? stretch->start_uncertainty_s : 0;
      part.uncertainty_s = all.size() == 1 ? edge_s : std::max(edge_s, part.uncertainty_s);
    }
  }
  return parts;
}

Check check_carrier_steadiness(const Evidence& evidence, const Events& stretches) {
  const Limit& limit = limit_for("homer.carrier_shift");
  const CheckOptions& options = evidence.options;
  Checks findings;
  for (const Event* stretch : stretches) {
    const auto shift_hz = stretch->measurement(Quantity::carrier_shift_hz);
    if (!shift_hz || evidence.is_disturbed(*stretch)) continue;
    // A radio that is warming up may make a long stretch seem to drift, but will hardly undo a beacon's
    // drift.
    const double center_hz = info(stretch->band()).center_hz;
    const double drift =
        std::min(options.slow_wander(), options.fast_wander() * std::max(1.0, stretch->duration_s / 2));
    Check check = judge(limit, Measurement::between(std::max(0.0, shift_hz->low() - drift * center_hz),
                                                    shift_hz->high() + options.fast_wander() * center_hz));
    if (check.verdict != Verdict::pass)
      check.because(phrase("The carrier moves within the stretch at {:.3f} s.", stretch->t_s));
    findings.push_back(check.at(stretch->t_s));
  }
  if (findings.empty())
    return not_observed(limit, phrase("The homer was heard for too short a time; listen for longer."))
        .not_required();
  return worst_of_many(findings);
}

void add_homer_timing(const Evidence& evidence, Checks& checks) {
  const auto within =
      std::ranges::find(checks, "homer.carrier_shift", [](const Check& check) { return check.limit.id; });
  Checks shifts = {check_carrier_shift(evidence)};
  if (within != checks.end() && within->value) shifts.push_back(*within);
  if (within != checks.end()) checks.erase(within);
  const Evidence timed = with_glimpses(evidence);
  const std::vector<Part> sweeps = parts_of(timed, Sound::sweep);
  if (sweeps.empty() || (timed.counts_glimpses && !timed.stretches[0]->is_stand_in)) {
    for (const char* id :
         {"homer.duty", "homer.off_time", "homer.on_time", "homer.carrier_shift", "homer.sweep_continuity"}) {
      checks.push_back(not_observed(limit_for(id), kNoHomer));
    }
    return;
  }
  const std::vector<Gap> gaps = gaps_between(timed, sweeps);
  const size_t first = checks.size();
  checks.insert(checks.end(),
                {check_duty(timed, sweeps, gaps), check_off_time(timed, gaps, sweeps.back().end_s()),
                 check_on_time(timed, gaps), worst(shifts), check_continuity(evidence, timed)});
  const bool is_ever_bare = std::ranges::any_of(evidence.stretches, [](const Event* stretch) {
    return stretch->homer()->time_s(Sound::silence) + stretch->homer()->time_s(Sound::other) > 0.5;
  });
  for (Check& check : std::span(checks).subspan(first, 3)) {
    if (timed.counts_glimpses && is_ever_bare && check.verdict == Verdict::pass)
      check = not_observed(check.limit,
                           phrase("Its carrier does not always sweep, and one radio cannot tell when it "
                                  "does; give 121.5 MHz a radio of its own."));
  }
}

}  // namespace bb
