#include "app/checks/burst_series.h"

#include <algorithm>
#include <utility>

#include "app/checks/period.h"
#include "app/model/burst_schedule.h"

namespace bb {
namespace {

/// An operator notes a moment no better than this.
constexpr double kOperatorS = 0.25;

/// Whether every burst in the interval would have been read.
bool was_watched(const Evidence& evidence, Interval interval) {
  return evidence.heard(Band::satellite, interval) && !any_within(evidence.unread_bursts, interval);
}

/// Whether a burst could have gone by in the interval and left no trace, or one that was not read.
bool could_hide_burst(const Evidence& evidence, Interval interval) {
  // A longer gap leaves too little of a short message to be seen.
  constexpr double kBlinkS = 0.3;
  if (evidence.counts_glimpses && was_watched(evidence, interval)) return false;
  double heard_until_s = interval.begin_s;
  for (const Interval& heard : evidence.timeline.coverage.heard(evidence.frequencies(Band::satellite))) {
    if (heard.begin_s < heard_until_s + kBlinkS && heard.length_s() > 1.1)
      heard_until_s = std::max(heard_until_s, heard.end_s);
  }
  return heard_until_s < interval.end_s - kBlinkS || any_within(evidence.unread_bursts, interval);
}

/// The least time in which the beacon could send two bursts, up to the one at `place`. It last took `last_s`.
double two_periods_s(const Evidence& evidence, std::optional<double> last_s, size_t place) {
  const Events& bursts = evidence.bursts;
  // With nothing to go by, an interval is taken for the stage that it fits.
  double pace_s = last_s.value_or(bursts[place]->t_s - bursts[place - 1]->t_s);
  if (place == 1 && starts_at_switch_on(evidence, bursts)) pace_s = 0;
  // A staged schedule never speeds up, so the next intervals show its pace too.
  for (size_t i = place + 1; i < std::min(place + 4, bursts.size()); ++i)
    pace_s = std::min(pace_s, bursts[i]->t_s - bursts[i - 1]->t_s);
  const std::vector<Stage> stages =
      schedule_of(evidence.beacon()->generation, evidence.beacon()->kind, false);
  const auto stage = std::find_if(stages.rbegin(), stages.rend() - 1,
                                  [&](const Stage& each) { return pace_s > 0.9 * each.low_s; });
  return 2 * stage->low_s;
}

/// The second generation's first six bursts come 5 s apart, and so show how early it can have been switched
/// on.
std::optional<double> earliest_switch_on_s(const Evidence& evidence) {
  const std::vector<Events> runs = consecutive_bursts(evidence);
  if (runs.empty() || !evidence.is_second_generation() || evidence.beacon()->kind == BeaconKind::elt_dt)
    return std::nullopt;
  const Events& run = runs[0];
  size_t last = 0;
  while (last + 1 < run.size() && run[last + 1]->t_s - run[last]->t_s < 5.5) ++last;
  return last > 0 ? std::optional(run[last]->t_s - 25 - evidence.burst_limit("first_burst").high)
                  : std::nullopt;
}

Check check_stuck_carrier(const Evidence& evidence) {
  const Limit& limit = evidence.burst_limit("stuck_carrier");
  Checks findings;
  const auto add = [&](const Event& event, bool is_own) {
    Check check =
        judge(limit, {event.duration_s, event.start_uncertainty_s + event.end_uncertainty_s}).at(event.t_s);
    if (check.verdict == Verdict::fail && !is_own)
      check.in_doubt(
          phrase("The long signal at {:.3f} s may be another transmitter's; repeat in a shielded place.",
                 event.t_s));
    if (check.verdict == Verdict::pass && !(is_own && event.duration_s > 1.2)) return;
    if (check.verdict == Verdict::pass && event.cut_at_end) {
      check = not_observed(limit,
                           phrase("The carrier was still on when the recording ended; listen for longer."));
    }
    findings.push_back(check);
  };
  for (const Event* burst : evidence.bursts) {
    if (!burst->from_audio) add(*burst, true);
  }

  for (const Event* energy : evidence.unread_bursts)
    add(*energy, any_within(evidence.bursts, {energy->t_s, energy->t_s + 0.1}));
  if (!findings.empty()) return worst(findings);
  return not_observed(
             limit,
             phrase("The cut-off was not tried; that needs a beacon whose transmitter is forced to stay on."))
      .not_required();
}

Check check_first_burst(const Evidence& evidence) {
  constexpr double kAfterCrashS = 15;
  Check check = check_start(evidence, evidence.burst_limit("first_burst"), Band::satellite);
  const bool is_plain_elt = evidence.beacon() != nullptr && !evidence.is_second_generation() &&
                            evidence.beacon()->device == Device::elt &&
                            (evidence.beacon()->kind != BeaconKind::elt_dt || evidence.acts_as_plain_elt());
  if (is_plain_elt && check.value && check.value->low() <= kAfterCrashS)
    check.in_doubt(phrase("That is lawful if its G-switch started the ELT; switch it on by hand."));
  return check;
}

void add_cancellation_checks(const Evidence& evidence, Checks& checks) {
  Events messages;
  std::ranges::copy_if(evidence.bursts, std::back_inserter(messages),
                       [](const Event* burst) { return burst->beacon()->cancellation; });
  const std::optional<double> cancelled_s = evidence.options.cancelled_s;
  if (messages.empty() && !cancelled_s) return;
  const Limit& start = evidence.burst_limit("cancellation_start");
  const double first_s = messages.empty() ? *cancelled_s + start.high + 1.5 : messages.front()->t_s;
  if (!cancelled_s) {
    checks.push_back(not_observed(
        start, phrase("Say when the cancellation was triggered with {}.", setting::kCancelledAt)));
  } else if (!was_watched(evidence, {*cancelled_s, first_s})) {
    checks.push_back(not_observed(start, phrase("406 MHz was not heard from the trigger on.")));
  } else {
    checks.push_back(messages.empty() ? found(start, Verdict::fail, phrase("No cancellation message came."))
                                      : judge(start, {first_s - *cancelled_s,
                                                      kOperatorS + messages.front()->alignment_s}));
  }
  if (messages.empty()) return;

  constexpr size_t kMessages = 10;
  const Limit& limit = evidence.burst_limit("cancellation");
  Checks findings;
  for (size_t i = 1; i < messages.size(); ++i) {
    const Measurement interval_s =
        time_between_starts(*messages[i - 1], *messages[i], evidence.options.clock_uncertainty_ppm);
    if (interval_s.value < 2 * limit.low ||
        was_watched(evidence, {messages[i - 1]->end_s(), messages[i]->t_s})) {
      findings.push_back(judge(limit, interval_s).at(messages[i]->t_s));
    }
  }
  for (size_t i = 1; i < messages.size(); ++i) {
    const auto is_whole = [](const Event* burst) {
      return burst->beacon()->second_field == SecondField::good || burst->type() == EventType::sgb;
    };
    if (is_whole(messages[i]) && is_whole(messages[i - 1]) &&
        messages[i]->beacon()->bits != messages[i - 1]->beacon()->bits)
      findings.push_back(
          found(limit, Verdict::fail,
                phrase("The cancellation message at {:.3f} s differs from the one before.", messages[i]->t_s))
              .at(messages[i]->t_s));
  }
  const bool heard_all = was_watched(
      evidence, {cancelled_s.value_or(first_s - limit.high - 1), messages.back()->end_s() + limit.high + 1});
  // Switching on again lawfully ends the sequence.
  const bool restarted = messages.back() != evidence.bursts.back();
  if (messages.size() > kMessages || (heard_all && !restarted && messages.size() < kMessages)) {
    findings.push_back(
        found(limit, Verdict::fail,
              plural("{} cancellation message came instead of {}.",
                     "{} cancellation messages came instead of {}.", messages.size(), kMessages)));
  } else if (!heard_all || messages.size() < kMessages) {
    findings.push_back(
        not_observed(limit, phrase("The whole sequence, with 12 s on either side, was not heard.")));
  }
  checks.push_back(worst(findings));
}

}  // namespace

std::vector<Events> consecutive_bursts(const Evidence& evidence) {
  std::vector<Events> runs;
  std::optional<double> last_s;
  bool was_stopped = false;
  for (size_t place = 0; place < evidence.bursts.size(); ++place) {
    const Event* burst = evidence.bursts[place];
    // After either, the beacon may start afresh.
    if (burst->beacon()->self_test == true || burst->beacon()->cancellation) {
      was_stopped = true;
      last_s.reset();
      continue;
    }
    if (burst->cut_at_start) continue;
    bool follows = !std::exchange(was_stopped, false) && !runs.empty() &&
                   evidence.timeline.share_time(*runs.back().back(), *burst);
    if (follows) {
      const Event& previous = *runs.back().back();
      const double apart_s = burst->t_s - previous.t_s;
      follows = apart_s + misalignment_s(previous, *burst) < two_periods_s(evidence, last_s, place) ||
                !could_hide_burst(evidence, {previous.end_s(), burst->t_s});
      last_s = apart_s;
    }
    if (!follows) runs.emplace_back();
    runs.back().push_back(burst);
  }
  return runs;
}

bool keeps_period(const Evidence& evidence, double interval_s) {
  return std::ranges::any_of(schedule_of(evidence.beacon()->generation, evidence.beacon()->kind, false),
                             [&](const Stage& stage) {
                               return interval_s > stage.low_s - 0.05 && interval_s < stage.high_s + 0.05;
                             });
}

bool starts_at_switch_on(const Evidence& evidence, const Events& run) {
  const std::optional<double> on_s = evidence.options.switch_on_s;
  return on_s && !run.empty() && run[0] == evidence.bursts.front() &&
         was_watched(evidence, {*on_s, run[0]->t_s});
}

Check check_start(const Evidence& evidence, const Limit& limit, Band band) {
  const std::optional<double> on_s = evidence.options.switch_on_s;
  if (!on_s) {
    const Events& own = evidence.own(band);
    const auto earliest_s =
        band != Band::satellite && evidence.shares_time() ? earliest_switch_on_s(evidence) : std::nullopt;
    if (earliest_s && !own.empty() && own[0]->t_s > *earliest_s &&
        own[0]->t_s < *earliest_s + limit.low - kOperatorS - slack_between_s(*own[0], *evidence.bursts[0]))
      return found(limit, Verdict::fail,
                   phrase("It starts at most {:.0f} s after switch-on, to judge by the first bursts.",
                          std::ceil(own[0]->t_s - *earliest_s)))
          .at(own[0]->t_s);
    return not_observed(limit, phrase("Say when the beacon was switched on with {}.", setting::kSwitchOn));
  }
  const auto first_after = [&](const Events& events) {
    const auto first =
        std::ranges::find_if(events, [&](const Event* event) { return event->end_s() > *on_s; });
    return first == events.end() ? nullptr : *first;
  };
  const Event* first = first_after(evidence.own(band));
  const Events& unread = evidence.unread(band);
  if (first == nullptr && std::isinf(limit.high))
    return not_observed(limit, phrase("Nothing was read after switch-on."));
  const Interval wait = {*on_s, first != nullptr ? first->t_s : *on_s + limit.high + 2};
  Check check = first != nullptr
                    ? judge(limit, {wait.length_s(), kOperatorS + first->alignment_s}).at(first->t_s)
                    : found(limit, Verdict::fail, phrase("Nothing came in time."));
  // Too early is too early, whatever may have come before.
  if (first != nullptr && check.value->high() < limit.low) return check;
  // A radio that sweeps cannot miss a whole AIS burst, or a homer, in a time that is shorter than that burst.
  constexpr double kAwayS = 12;
  const bool was_followed = evidence.counts_glimpses && band != Band::satellite && first != nullptr &&
                            !evidence.timeline.coverage.glimpsed(evidence.frequencies(band)).empty() &&
                            any_holds(evidence.watched(band, kAwayS), wait);
  if (was_followed && !evidence.heard(band, {first->t_s - (band == Band::ais ? 2.1 : 0.05), first->t_s})) {
    check = judge(limit, Measurement::between(wait.length_s() - kAwayS - 2.1, wait.length_s() + kOperatorS))
                .at(first->t_s);
  }
  if (!evidence.shares_time() || !(was_followed || evidence.heard(band, wait))) {
    return not_observed(
        limit,
        phrase("The {} band was not heard from switch-on until its first signal was due.", info(band).name));
  }
  if (check.verdict == Verdict::fail && any_within(unread, wait)) {
    return found(limit, Verdict::inconclusive,
                 phrase("An earlier signal could not be read; repeat at a better level."));
  }
  if (band == Band::satellite || check.verdict == Verdict::fail) return check;
  const Event* burst = first_after(evidence.bursts);
  if (burst != nullptr && std::abs(burst->t_s - first->t_s) < slack_between_s(*burst, *first))
    return order_in_doubt(limit, *burst, *first);
  if (burst != nullptr && burst->t_s < first->t_s) return check;
  if (!was_watched(evidence, {*on_s, evidence.on_axis_of(Band::satellite, wait, *first).end_s}))
    return not_observed(
        limit, phrase("It must follow the first 406 MHz burst, but 406 MHz was not heard until then."));
  check.verdict = Verdict::fail;
  check.reason = phrase("It starts before the first 406 MHz burst.");
  return check;
}

Check check_burst_count(const Evidence& evidence) {
  const Limit& enough = evidence.limit("performance.bursts");
  const auto count = static_cast<double>(std::ranges::count_if(evidence.bursts, [](const Event* burst) {
    return burst->beacon()->self_test != true && !burst->beacon()->cancellation && !burst->cut_at_start &&
           !burst->cut_at_end;
  }));
  // Too few bursts are the test's shortcoming, not the beacon's.
  return count >= enough.low ? Check{enough, Verdict::pass, Measurement{count, 0}}
                             : Check{enough, Verdict::not_observed, Measurement{count, 0},
                                     phrase("Too few whole, normal bursts were heard; listen for longer.")};
}

void add_schedule_checks(const Evidence& evidence, Checks& checks) {
  checks.push_back(check_period(evidence));
  checks.push_back(check_first_burst(evidence));
  checks.push_back(check_stuck_carrier(evidence));
  add_cancellation_checks(evidence, checks);
}

}  // namespace bb
