#include "app/checks/watched_edges.h"

#include <algorithm>

#include "app/checks/ais_checks.h"
#include "app/checks/glimpses.h"
#include "blocks/messages/ais_constants.h"

namespace bb {
namespace {

struct Tally {
  int watched = 0;
  int all = 0;

  void add(bool was_watched) {
    watched += was_watched ? 1 : 0;
    ++all;
  }
};

class EdgeCounter {
 public:
  explicit EdgeCounter(const Evidence& evidence)
      : evidence_(evidence), homer_(evidence.watched(Band::homer, kLeastSeenOverlapS / 2)) {}

  /// The homer was watched inside the edge, or was last seen to be off so shortly before it that it can
  /// hardly have come on again.
  bool saw_start(const Event& burst) const {
    if (saw_homer({burst.t_s, burst.t_s + kLeastSeenOverlapS})) return true;
    const auto later = std::ranges::upper_bound(homer_, burst.t_s, {}, &Interval::begin_s);
    const auto next = std::ranges::upper_bound(evidence_.stretches, burst.t_s, {}, &Event::t_s);
    if (later == homer_.begin() || next == evidence_.stretches.begin()) return false;
    const Event& run = *next[-1];
    return !run.cut_at_end && run.end_s() > later[-1].begin_s &&
           later[-1].end_s > burst.t_s - (rests() ? 0.3 : 2);
  }

  bool saw_end(const Event& burst) const {
    if (saw_homer({burst.end_s() - kLeastSeenOverlapS, burst.end_s()})) return true;
    const auto back = std::ranges::upper_bound(homer_, burst.end_s(), {}, &Interval::end_s);
    return back != homer_.end() && back->begin_s < burst.end_s() + 0.3 &&
           !any_within(evidence_.stretches, {burst.end_s(), std::max(burst.end_s(), back->begin_s) + 0.015});
  }

  bool saw_homer(Interval time) const {
    const auto next = std::ranges::lower_bound(homer_, time.end_s, {}, &Interval::end_s);
    return next != homer_.end() && next->begin_s <= time.begin_s;
  }

 private:
  /// Whether it ever stops but for a pulse or a burst.
  bool rests() const {
    const Events& runs = evidence_.stretches;
    return std::adjacent_find(runs.begin(), runs.end(), [&](const Event* before, const Event* after) {
             const Interval gap = {before->end_s(), after->t_s};
             return gap.length_s() > 0.1 && saw_homer(gap) && !any_within(evidence_.bursts, gap);
           }) != runs.end();
  }

  const Evidence& evidence_;
  std::vector<Interval> homer_;
};

/// From this AIS burst to the next.
double next_due_s(const Events& pulses) {
  for (const Event* pulse : pulses) {
    const auto& report = pulse->ais()->report;
    if (report && report->comm_state && report->comm_state->slot_timeout == 0)
      return report->comm_state->sub_message * ais::kSlotS;
  }
  return 60;
}

/// Of the bursts from the first AIS pulse on, those in which no pulse can have gone unseen.
Tally count_bursts_clear_of_ais(const Evidence& evidence, std::optional<double>& unwatched_s) {
  const std::vector<Events> groups = ais_bursts(evidence);
  Tally tally;
  for (const Event* burst : evidence.bursts) {
    if (burst->end_s() < groups.front().front()->t_s - ais::kPulseSpacingS || burst->beacon()->cancellation)
      continue;
    const Interval time = {burst->t_s, burst->end_s()};
    const auto next =
        std::ranges::upper_bound(groups, burst->t_s, {}, [](const Events& group) { return group[0]->t_s; });
    std::vector<double> slots_s = next != groups.end() ? slots_of(*next) : std::vector<double>();
    bool is_predicted = next == groups.begin();
    if (next != groups.begin()) {
      const Events& last = next[-1];
      // Where no later AIS burst was seen, the slots that this one announced must have been watched.
      const bool is_followed = next != groups.end() && (*next)[0]->t_s < last[0]->t_s + 90;
      for (const double t_s : slots_of(last))
        slots_s.insert(slots_s.end(), {t_s, is_followed ? t_s : t_s + next_due_s(last)});
      is_predicted = is_followed || burst->t_s < last[0]->t_s + 100;
    }
    const auto is_unwatched = [&](double t_s) {
      return t_s + ais::kSlotS > time.begin_s && t_s < time.end_s &&
             !evidence.heard(Band::ais, {t_s + 0.005, t_s + ais::kSlotS - 0.005});
    };
    const bool is_clear =
        evidence.heard(Band::ais, time) || (is_predicted && std::ranges::none_of(slots_s, is_unwatched));
    // Before its first pulse, no radio could have known the beacon's slots. But that pulse may be the second.
    const bool may_hold_first = next == groups.begin() && (*next)[0]->t_s < time.end_s + ais::kPulseSpacingS;
    if (next == groups.begin() && !evidence.heard(Band::ais, time) && (is_clear || !may_hold_first)) continue;
    tally.add(is_clear);
    if (!is_clear && !unwatched_s) unwatched_s = burst->t_s;
  }
  return tally;
}

}  // namespace

Check judge_watched_edges(const Evidence& evidence, const Limit& limit) {
  const EdgeCounter edges(evidence);
  const bool has_homer = !evidence.stretches.empty();
  Check check{limit, Verdict::pass, Measurement{0, 0}};
  Phrases counts;
  Phrases lacking;
  const auto add = [&](std::string_view watched, std::string_view all, Tally tally, const Phrase& kind) {
    check.figures.insert(check.figures.end(), {{watched, tally.watched}, {all, tally.all}});
    counts.push_back(phrase("{}, {} of {}", kind, tally.watched, tally.all));
    if (tally.watched == 0) lacking.push_back(kind);
  };
  std::optional<double> unwatched_s;
  if (!evidence.pulses.empty())
    add("bursts_watched_for_ais", "bursts_with_ais", count_bursts_clear_of_ais(evidence, unwatched_s),
        phrase("AIS within a burst"));
  if (has_homer) {
    Tally starts;
    Tally ends;
    for (const Event* burst : evidence.bursts) {
      const double first_s = evidence.stretches.front()->t_s;
      if (burst->t_s > first_s) starts.add(edges.saw_start(*burst));
      if (burst->end_s() > first_s - 2) ends.add(edges.saw_end(*burst));
    }
    add("burst_starts_watched", "burst_starts", starts, phrase("the homer at a burst's start"));
    add("burst_ends_watched", "burst_ends", ends, phrase("the homer at a burst's end"));
  }
  if (has_homer && !evidence.pulses.empty() && !evidence.outfit.is_free_of_epirb_rules()) {
    Tally pulses;
    for (const Events* events : {&evidence.pulses, &evidence.due_pulses}) {
      for (const Event* pulse : *events) {
        if (pulse->t_s > evidence.stretches.front()->t_s)
          pulses.add(edges.saw_homer({pulse->t_s, pulse->end_s()}));
      }
    }
    add("pulses_watched", "pulses", pulses, phrase("the homer at an AIS pulse"));
  }
  const Phrase watched = phrase("One radio watched for: {}.", semicolon_list(counts));
  if (!unwatched_s && lacking.empty())
    return check
        .because(
            phrase("No overlap was seen; one of under {:.0f} ms may be missed.", 1e3 * kLeastSeenOverlapS))
        .because(watched);
  check.verdict = Verdict::not_observed;
  check.value.reset();
  return check
      .because(unwatched_s
                   ? phrase("An AIS pulse may have gone unseen in the burst at {:.3f} s; repeat the run.",
                            *unwatched_s)
                   : phrase("No overlap was seen, but it has not yet looked for {}; listen for longer.",
                            comma_list(lacking)))
      .because(watched);
}

}  // namespace bb
