#include "app/checks/period.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/model/beacon_identity.h"
#include "app/model/burst_schedule.h"
#include "blocks/dsp/statistics.h"
#include "blocks/sgb/codec.h"

namespace bb {
namespace {

std::vector<Stage> stages_of(const Evidence& evidence) {
  const bool two_way =
      evidence.is_second_generation() && std::ranges::any_of(evidence.bursts, [](const Event* burst) {
        return sgb::rotating_field_of(burst->beacon()->bits) == sgb::kTwoWayField;
      });
  return schedule_of(evidence.beacon()->generation, evidence.beacon()->kind, two_way);
}

/// After a crash an ELT(DT) starts its schedule again, and later slows down (T.001 4.5.10.3; T.018 4.5.15.3).
bool may_follow_crash(double interval_s, bool has_slowed) {
  return (has_slowed && interval_s <= 5) || (interval_s >= 47.5 && interval_s <= 52.5) ||
         (interval_s >= 115 && interval_s <= 125);
}

/// After its first two minutes a first-generation ELT(DT) sends its operator in extra bursts.
Events without_extra_bursts(const Events& run) {
  Events kept;
  for (const Event* burst : run) {
    const bool past_first_stage = kept.size() < 2 || kept.back()->t_s - kept[kept.size() - 2]->t_s > 7;
    const bool is_second_burst =
        kept.size() == 1 && burst->t_s - kept[0]->t_s < 7 && run.size() > 3 && run[3]->t_s - run[2]->t_s < 7;
    if (!names_operator(*burst->beacon()) || !past_first_stage || is_second_burst) kept.push_back(burst);
  }
  return kept;
}

/// Where an ELT(DT) that is combined with an ELT takes up that one's schedule (T.001 4.5.11.3;
/// T.018 4.5.16.3); the run's size if it does not.
size_t start_as_plain_elt(const Events& run) {
  std::vector<double> intervals_s;
  for (size_t i = 1; i < run.size(); ++i) intervals_s.push_back(run[i]->t_s - run[i - 1]->t_s);
  const auto share_from = [&](size_t first, auto is_plain) {
    return static_cast<double>(
               std::count_if(intervals_s.begin() + static_cast<long>(first), intervals_s.end(), is_plain)) /
           static_cast<double>(intervals_s.size() - first);
  };
  const auto near_50 = [](double interval_s) { return interval_s > 45 && interval_s < 55; };
  // Seven in ten of a plain ELT's intervals of 30 s lie outside an ELT(DT)'s 27 to 30.
  const auto only_plain = [](double interval_s) {
    return interval_s > 24 && interval_s < 36 && std::abs(interval_s - 28.5) > 1.6;
  };
  const auto near_120 = [](double interval_s) { return interval_s > 110; };
  size_t start = run.size();
  for (size_t i = 0; i < intervals_s.size(); ++i) {
    if (run[0]->type() == EventType::fgb) {
      if (near_50(intervals_s[i]) && share_from(i, near_50) > 0.7) return i;
    } else if (intervals_s[i] > 24 && (i == 0 || intervals_s[i - 1] < 5.5)) {
      const double slow = share_from(i, near_120);
      // A later restart shows that what came before it was the flight.
      if (share_from(i, only_plain) >= 0.3 * (1 - slow)) start = i - std::min<size_t>(i, 5);
    }
  }
  return start;
}

class PeriodJudge {
 public:
  PeriodJudge(const Evidence& evidence, std::vector<Stage> stages, bool is_in_flight)
      : evidence_(evidence),
        is_in_flight_(is_in_flight),
        stages_(std::move(stages)),
        intervals_s_(stages_.size()) {}

  void add_run(const Events& run) {
    std::optional<size_t> current;
    int count = 0;
    // A stage's length is known only if its start was seen.
    bool saw_start = starts_at_switch_on(evidence_, run);
    if (saw_start) current = 0;
    for (size_t i = 1; i < run.size(); ++i) {
      const Measurement interval_s =
          time_between_starts(*run[i - 1], *run[i], evidence_.options.clock_uncertainty_ppm);
      const auto distance = [&](const Stage& stage) {
        return std::max(stage.low_s / interval_s.value, interval_s.value / stage.high_s);
      };
      const auto stage =
          static_cast<size_t>(std::ranges::min_element(stages_, {}, distance) - stages_.begin());
      const double t_s = run[i]->t_s;
      if (is_in_flight_ && may_follow_crash(interval_s.value, current > 0U)) {
        findings_.push_back(found(limit_of(stage), Verdict::inconclusive,
                                  phrase("The schedule changes at {:.3f} s, as it may after a crash; test "
                                         "the beacon in its in-flight mode.",
                                         t_s))
                                .at(t_s));
        return;
      }
      Check finding = judge(limit_of(stage), interval_s).at(t_s);
      if (finding.verdict != Verdict::pass)
        finding.because(phrase("It is the interval before the burst at {:.3f} s.", t_s));
      findings_.push_back(finding);
      intervals_s_[stage].push_back(interval_s.value);
      if (current && stage != *current) {
        if (stage != *current + 1 || (saw_start && count != stages_[*current].count))
          fail_stage(*current, count, t_s);
        saw_start = true;
        count = 0;
      }
      current = stage;
      if (++count == stages_[stage].count + 1 && stages_[stage].count != 0) fail_stage(stage, count, t_s);
    }
  }

  Check result() {
    if (findings_.empty())
      return not_observed(evidence_.burst_limit("period"),
                          phrase("No two consecutive bursts were heard; listen for longer."));
    Check check = worst_of_many(findings_);
    const auto by_size = [](const std::vector<double>& intervals_s) { return intervals_s.size(); };
    const std::vector<double>& most = *std::ranges::max_element(intervals_s_, {}, by_size);
    if (most.empty()) return check;
    Checks spreads;
    for (size_t stage = 0; stage < stages_.size(); ++stage) {
      if (stages_[stage].sample == 0 || intervals_s_[stage].size() < kLeastSample) continue;
      spreads.push_back(check_spread(stage));
    }
    if (spreads.empty())
      spreads.push_back(not_observed(
          check.limit,
          phrase("The randomness needs 18 consecutive bursts at a random period; listen for longer.")));
    if (const Check spread = worst(spreads); spread.verdict > check.verdict) {
      check.verdict = spread.verdict;
      check.reason = spread.reason;
    }
    const auto [least_s, greatest_s] = std::ranges::minmax(most);
    check.figures = {{"intervals", most.size()},
                     {"min_s", least_s},
                     {"max_s", greatest_s},
                     {"mean_s", mean(most)},
                     {"sigma_s", deviation(most)}};
    return check.because(plural("{} interval: {:.3f} to {:.3f} s, mean {:.3f} s, deviation {:.3f} s.",
                                "{} intervals: {:.3f} to {:.3f} s, mean {:.3f} s, deviation {:.3f} s.",
                                most.size(), least_s, greatest_s, mean(most), deviation(most)));
  }

 private:
  Limit limit_of(size_t stage) const {
    Limit limit = evidence_.burst_limit("period");
    limit.low = stages_[stage].low_s;
    limit.high = stages_[stage].high_s;
    return limit;
  }

  void fail_stage(size_t stage, int count, double t_s) {
    const Stage& rule = stages_[stage];
    findings_.push_back(
        found(limit_of(stage), Verdict::fail,
              rule.count != 0
                  ? plural("The schedule is broken at {1:.3f} s, after {0} interval of {2} to {3} s where "
                           "{4} are due.",
                           "The schedule is broken at {1:.3f} s, after {0} intervals of {2} to {3} s where "
                           "{4} are due.",
                           count, t_s, rule.low_s, rule.high_s, rule.count)
                  : plural("The schedule is broken at {1:.3f} s, after {0} interval of {2} to {3} s.",
                           "The schedule is broken at {1:.3f} s, after {0} intervals of {2} to {3} s.", count,
                           t_s, rule.low_s, rule.high_s))
            .at(t_s));
  }

  Check check_spread(size_t stage) const {
    const Stage& rule = stages_[stage];
    const std::vector<double>& intervals_s = intervals_s_[stage];
    const auto count = static_cast<double>(intervals_s.size());
    const double deviation_s = deviation(intervals_s);
    // Three standard errors of the deviation of an even spread.
    if (deviation_s < rule.least_deviation_s * (1 - 1.5 / std::sqrt(count))) {
      return found(
          limit_of(stage), Verdict::fail,
          phrase("The period is too steady: its deviation should be over {} s.", rule.least_deviation_s));
    }
    const auto [least_s, greatest_s] = std::ranges::minmax(intervals_s);
    const bool has_extremes = least_s <= rule.low_s + kExtremeS && greatest_s >= rule.high_s - kExtremeS;
    if (deviation_s > rule.least_deviation_s && (has_extremes || !rule.needs_extremes || count < rule.sample))
      return found(limit_of(stage), Verdict::pass);
    return found(
        limit_of(stage), Verdict::inconclusive,
        phrase("{}, which an evenly random beacon often misses by chance; repeat the run, over {} intervals.",
               deviation_s > rule.least_deviation_s
                   ? phrase("The extremes should come within 0.2 s of the limits")
                   : phrase("The deviation should be over {} s", rule.least_deviation_s),
               rule.sample));
  }

  const Evidence& evidence_;
  bool is_in_flight_;
  std::vector<Stage> stages_;
  std::vector<std::vector<double>> intervals_s_;
  Checks findings_;
};

}  // namespace

Check check_period(const Evidence& evidence) {
  if (evidence.beacon() == nullptr)
    return not_observed(evidence.burst_limit("period"), phrase("No 406 MHz message was read."));
  const bool is_elt_dt = evidence.beacon()->kind == BeaconKind::elt_dt;
  PeriodJudge own(evidence, stages_of(evidence), is_elt_dt);
  std::optional<PeriodJudge> plain;
  for (const Events& run : consecutive_bursts(evidence)) {
    const auto change = run.begin() + static_cast<long>(is_elt_dt ? start_as_plain_elt(run) : run.size());
    own.add_run(without_extra_bursts({run.begin(), change}));
    if (change == run.end()) continue;
    if (!plain)
      plain.emplace(evidence, schedule_of(evidence.beacon()->generation, BeaconKind::ordinary, false), false);
    plain->add_run({change, run.end()});
  }
  if (!plain || own.result().verdict > Verdict::not_observed) return own.result();
  return plain->result().because(
      phrase("It keeps a plain ELT's schedule, as an ELT(DT) that is combined with one does."));
}

}  // namespace bb
