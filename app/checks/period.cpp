#include "app/checks/period.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/model/burst_schedule.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

std::vector<Stage> stages_of(const Evidence& evidence) {
  const bool two_way =
      evidence.is_second_generation() && std::ranges::any_of(evidence.bursts, [](const Event* burst) {
        return burst->beacon()->bits.get(155, 158) == 4;
      });
  return schedule_of(evidence.beacon()->generation, evidence.beacon()->kind, two_way);
}

/// After a crash an ELT(DT) starts its schedule again and later slows down, or goes on as a plain ELT
/// (T.001 4.5.10.3, 4.5.11.3; T.018 4.5.15.3, 4.5.16.3).
bool may_follow_crash(double interval_s, bool has_slowed) {
  return (has_slowed && interval_s <= 5) || (interval_s >= 47.5 && interval_s <= 52.5) ||
         (interval_s >= 115 && interval_s <= 125);
}

/// After its first two minutes a first-generation ELT(DT) sends its operator in extra bursts.
Events without_extra_bursts(const Events& run) {
  Events kept;
  for (const Event* burst : run) {
    const BeaconMessage& message = *burst->beacon();
    const bool names_operator = message.generation == Generation::first &&
                                message.kind == BeaconKind::elt_dt &&
                                message.second_field == SecondField::good && message.bits.get(113, 114) == 0;
    const bool past_first_stage = kept.size() < 2 || kept.back()->t_s - kept[kept.size() - 2]->t_s > 7;
    const bool is_second_burst =
        kept.size() == 1 && burst->t_s - kept[0]->t_s < 7 && run.size() > 3 && run[3]->t_s - run[2]->t_s < 7;
    if (!names_operator || !past_first_stage || is_second_burst) kept.push_back(burst);
  }
  return kept;
}

class PeriodJudge {
 public:
  explicit PeriodJudge(const Evidence& evidence)
      : evidence_(evidence), stages_(stages_of(evidence)), intervals_s_(stages_.size()) {}

  void add_run(const Events& run) {
    std::optional<size_t> current;
    int count = 0;
    // A stage's length is known only if its start was seen.
    bool saw_start = !run.empty() && evidence_.options.switch_on_s && run[0] == evidence_.bursts.front() &&
                     evidence_.heard(Band::satellite, {*evidence_.options.switch_on_s, run[0]->t_s});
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
      if (evidence_.beacon()->kind == BeaconKind::elt_dt &&
          may_follow_crash(interval_s.value, current > 0U)) {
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
    if (deviation_s > rule.least_deviation_s && (has_extremes || !rule.needs_extremes))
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
  std::vector<Stage> stages_;
  std::vector<std::vector<double>> intervals_s_;
  Checks findings_;
};

}  // namespace

Check check_period(const Evidence& evidence) {
  if (evidence.beacon() == nullptr)
    return not_observed(evidence.burst_limit("period"), phrase("No 406 MHz message was read."));
  PeriodJudge judge(evidence);
  for (const Events& run : consecutive_bursts(evidence)) judge.add_run(without_extra_bursts(run));
  return judge.result();
}

}  // namespace bb
