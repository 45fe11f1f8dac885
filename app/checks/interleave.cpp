#include "app/checks/interleave.h"

#include <algorithm>

#include "app/checks/glimpses.h"
#include "app/checks/watched_edges.h"
#include "app/model/number_text.h"

namespace bb {
namespace {

/// The first is a burst or a pulse, and the second a pulse or the homer.
Phrase both_signals(const Collision& collision) {
  if (collision.first == EventType::ais) return phrase("An AIS pulse and the homer");
  return collision.second == EventType::ais ? phrase("A 406 MHz burst and an AIS pulse")
                                            : phrase("A 406 MHz burst and the homer");
}

/// Negative for the time between them. Only the two edges that face each other enter its uncertainty.
Measurement overlap_of(const Event& a, const Event& b) {
  const Event& later = a.t_s > b.t_s ? a : b;
  const Event& earlier_end = a.end_s() < b.end_s() ? a : b;
  // A glimpse's edge lies anywhere between two bounds, and each capture is laid on the time axis afresh.
  if (a.is_stand_in || b.is_stand_in) {
    const auto latest_start_s = [](const Event& it) { return it.t_s + it.start_uncertainty_s; };
    const auto earliest_start_s = [](const Event& it) { return it.t_s - it.start_uncertainty_s; };
    const double slack_s = a.capture == b.capture ? 0 : misalignment_s(a, b);
    return Measurement::between(std::min(a.end_s() - a.end_uncertainty_s, b.end_s() - b.end_uncertainty_s) -
                                    std::max(latest_start_s(a), latest_start_s(b)) - slack_s,
                                std::min(a.end_s() + a.end_uncertainty_s, b.end_s() + b.end_uncertainty_s) -
                                    std::max(earliest_start_s(a), earliest_start_s(b)) + slack_s);
  }
  const double clocks_s = slack_between_s(a, b);
  const Measurement overlap = {overlap_s(a, b),
                               std::hypot(later.start_uncertainty_s, earlier_end.end_uncertainty_s)};
  // One that lies deep within the other overlaps by its own length, whatever the clocks did.
  const double depth_s = std::min(std::abs(a.t_s - b.t_s), std::abs(a.end_s() - b.end_s()));
  return overlap.widened(&later == &earlier_end ? std::max(0.0, clocks_s - depth_s) : clocks_s);
}

void find_overlaps(const Evidence& evidence, const Events& firsts, const Events& seconds,
                   std::vector<Collision>& collisions, std::optional<Measurement>& nearest) {
  size_t from = 0;
  for (const Event* first : firsts) {
    while (from + 1 < seconds.size() && seconds[from + 1]->end_s() < first->t_s - 10) ++from;
    for (size_t i = from; i < seconds.size() && (i == from || seconds[i - 1]->t_s < first->end_s() + 10);
         ++i) {
      if (!evidence.timeline.share_time(*first, *seconds[i])) continue;
      const Measurement overlap = overlap_of(*first, *seconds[i]);
      if (!nearest || overlap.high() > nearest->high()) nearest = overlap;
      if (overlap.low() > 0 || overlap.high() > (evidence.counts_glimpses ? kLeastSeenOverlapS : 0))
        collisions.push_back(
            {first->type(), seconds[i]->type(), std::max(first->t_s, seconds[i]->t_s), overlap});
    }
  }
}

}  // namespace

Check check_collisions(const Evidence& read, std::vector<Collision>& collisions) {
  const Evidence evidence = with_glimpses(read);
  const Limit& limit = evidence.limit("interleave.collision");
  if (evidence.bands().size() == 1)
    return found(limit, Verdict::not_applicable, phrase("The beacon sends on 406 MHz alone."));
  std::optional<Measurement> nearest;
  find_overlaps(evidence, evidence.bursts, evidence.pulses, collisions, nearest);
  if (!evidence.homer_is_ambiguous) {
    find_overlaps(evidence, evidence.bursts, evidence.stretches, collisions, nearest);
    find_overlaps(evidence, evidence.bursts, evidence.stretches_243, collisions, nearest);
    if (!evidence.outfit.is_free_of_epirb_rules())
      find_overlaps(evidence, evidence.pulses, evidence.stretches, collisions, nearest);
  }
  std::ranges::sort(collisions, {}, &Collision::t_s);
  Checks findings;
  for (const Collision& collision : collisions) {
    Check check = judge(limit, collision.duration_s).at(collision.t_s);
    check.reason = check.verdict == Verdict::fail
                       ? phrase("{} overlap at {:.3f} s for {}.", both_signals(collision), collision.t_s,
                                to_string(collision.duration_s, "s"))
                       : phrase(
                             "{} may overlap at {:.3f} s; a stronger signal, or a better clock stated with "
                             "{}, would settle it.",
                             both_signals(collision), collision.t_s, setting::kClockUncertainty);
    findings.push_back(check);
  }
  if (!findings.empty()) {
    const auto certain = std::ranges::count(findings, Verdict::fail, &Check::verdict);
    return worst(findings).because(certain > 1 ? phrase("There are {} collisions in all.", certain)
                                               : Phrase());
  }
  if (!evidence.shares_time())
    return not_observed(
        limit, phrase("The recordings have no common time; record with start times, as SigMF does."));
  for (const Band band : evidence.bands()) {
    if (read.own(band).empty())
      return not_observed(
          limit,
          read.hops()
              ? phrase("Nothing has been read from the beacon on {}; listen for longer.", info(band).name)
              : phrase("Nothing was read from the beacon on {}; all its bands must be heard at once.",
                       info(band).name));
  }
  Interval span = *evidence.extent();
  const Interval recorded = evidence.timeline.coverage.extent();
  span = {std::max(span.begin_s, recorded.begin_s), std::min(span.end_s, recorded.end_s)};
  for (const Band band : evidence.bands()) {
    if (!evidence.hops() && !evidence.heard(band, span)) {
      return not_observed(
          limit, phrase("{} was not heard throughout; all its bands must be heard at once, without gaps.",
                        info(band).name));
    }
  }
  if (evidence.homer_is_ambiguous)
    return found(limit, Verdict::inconclusive,
                 phrase("The homer may be another beacon's; test this one by itself."));
  // A collision within the beacon can spoil the very signal that would show it.
  std::vector<Collision> doubts;
  std::optional<Measurement> unused;
  find_overlaps(evidence, evidence.unread_bursts, evidence.pulses, doubts, unused);
  find_overlaps(evidence, evidence.unread_bursts, evidence.stretches, doubts, unused);
  find_overlaps(evidence, evidence.unread_bursts, evidence.stretches_243, doubts, unused);
  find_overlaps(evidence, evidence.bursts, evidence.unread_pulses, doubts, unused);
  Events mistimed;
  std::ranges::copy_if(evidence.unread_pulses, std::back_inserter(mistimed), [&](const Event* pulse) {
    return pulse->is_stand_in && !evidence.outfit.is_free_of_epirb_rules() &&
           has_same_power(*pulse, *read.pulses[0]);
  });
  find_overlaps(evidence, mistimed, evidence.stretches, doubts, unused);
  if (!doubts.empty()) {
    return found(limit, Verdict::inconclusive,
                 phrase("A signal that could not be read overlaps one of the beacon's at {:.3f} s; repeat in "
                        "a shielded place.",
                        doubts[0].t_s));
  }
  if (evidence.hops()) {
    if (!evidence.outfit.is_free_of_epirb_rules())
      find_overlaps(evidence, evidence.due_pulses, evidence.stretches, doubts, unused);
    if (doubts.empty()) return judge_watched_edges(evidence, limit);
    return found(limit, Verdict::inconclusive,
                 phrase("The homer is on at {:.3f} s, when an AIS pulse was due. A HackRF or a second radio "
                        "would show "
                        "whether that pulse was sent.",
                        doubts[0].t_s))
        .at(doubts[0].t_s);
  }
  return Check{limit, Verdict::pass, Measurement{0, 0},
               phrase("The least time between two signals is {}.", to_string(nearest->scaled(-1), "s"))};
}

namespace {

std::vector<Interval> shared_by(const std::vector<Interval>& these, const std::vector<Interval>& those) {
  std::vector<Interval> both;
  for (const Interval& one : these) {
    for (const Interval& other : those) {
      const Interval shared = {std::max(one.begin_s, other.begin_s), std::min(one.end_s, other.end_s)};
      if (shared.length_s() > 0) both.push_back(shared);
    }
  }
  return both;
}

/// The times in which one hopping radio was at work, and came back to every band.
std::vector<Interval> followed_times(const Evidence& evidence) {
  // Longer than any radio's hop, and than any lawful period.
  constexpr double kHopS = 1;
  constexpr double kReturnS = 130;
  const Coverage& coverage = evidence.timeline.coverage;
  std::vector<Interval> times = coverage.at_work(kHopS);
  for (const Band band : evidence.bands()) {
    std::vector<Interval> followed = coverage.watched(evidence.frequencies(band), kReturnS);
    for (Interval& time : followed) time = {time.begin_s - kReturnS / 2, time.end_s + kReturnS / 2};
    times = shared_by(times, followed);
  }
  return times;
}

std::vector<Interval> times_heard_at_once(const Evidence& evidence) {
  const Coverage& coverage = evidence.timeline.coverage;
  std::vector<Interval> common = {coverage.extent()};
  for (const Band band : evidence.bands()) {
    if (band != Band::ais) {
      common = shared_by(common, coverage.heard(evidence.frequencies(band)));
      continue;
    }
    for (const ais::Channel channel : {ais::Channel::a, ais::Channel::b})
      common = shared_by(common, coverage.heard(frequencies_of(channel)));
  }
  return common;
}

}  // namespace

Check check_duration(const Evidence& evidence) {
  const Limit& limit = limit_for("active.duration");
  const std::vector<Interval> common =
      evidence.hops() ? followed_times(evidence) : times_heard_at_once(evidence);
  const double longest_s = common.empty() || !evidence.shares_time()
                               ? 0
                               : std::ranges::max(common, {}, &Interval::length_s).length_s();
  const Measurement length_s =
      Measurement{longest_s, 1e-3}.widened(1e-6 * evidence.options.clock_uncertainty_ppm * longest_s);
  // Too short a run is the test's shortcoming, not the beacon's.
  if (longest_s >= limit.low - 0.01) return {limit, Verdict::pass, length_s};
  return {limit, Verdict::not_observed, length_s,
          evidence.hops() ? phrase("All its bands must be followed for 15 minutes.")
                          : phrase("All its bands must be heard at once for 15 minutes.")};
}

}  // namespace bb
