#include "app/checks/spurious.h"

#include <algorithm>
#include <set>

#include "blocks/dsp/signal.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

/// A range is calibrated at one frequency, and the radio's gain is not flat.
constexpr double kFlatnessDb = 3;

constexpr SpuriousRange kRanges[] = {{"spurious.108_121_mhz", 108e6, 121e6, "homer"},
                                     {"spurious.122_137_mhz", 122e6, 137e6, "homer"},
                                     {"spurious.156_162_mhz", 156e6, 162.1e6, "ais"},
                                     {"spurious.1525_1626_mhz", 1525e6, 1626.5e6, "lband"}};

/// What the steps between bursts showed.
struct Survey {
  std::map<long, std::vector<double>> powers;
  std::set<long> clipped;
  bool has_beacon = false;

  void add(const std::vector<SweepStep>& steps) {
    // Shorter than any burst, so that none fits between two looks.
    constexpr double kBlindS = 0.42;
    const double burst_hz = info(Band::satellite).center_hz;
    double floor = 1e9;
    for (const SweepStep& step : steps) floor = std::min(floor, step.at(burst_hz).value_or(floor));
    const auto is_quiet = [&](const SweepStep& look) {
      return look.at(burst_hz).value_or(1e30) < 30 * floor;
    };
    for (size_t i = 0; i < steps.size(); ++i) {
      const SweepStep& step = steps[i];
      has_beacon = has_beacon || step.at(burst_hz) > 100 * floor ||
                   (step.at(121.5e6) && step.at(121.5e6) > 100 * least_in(step));
      if (i == 0 || i + 1 == steps.size() || step.time.length_s() < 0.9 * kSweepDwellS) continue;
      if (!is_quiet(steps[i - 1]) || !is_quiet(steps[i + 1]) ||
          steps[i + 1].time.begin_s - steps[i - 1].time.end_s > kBlindS)
        continue;
      for (const auto& [grid, power] : step.powers) {
        powers[grid].push_back(power);
        if (step.clipped) clipped.insert(grid);
      }
    }
  }

  static double least_in(const SweepStep& step) {
    return std::ranges::min_element(step.powers, {}, [](const auto& entry) { return entry.second; })->second;
  }
};

Check judge_range(const Survey& survey, const SpuriousRange& range,
                  std::optional<Measurement> full_scale_dbm) {
  const Limit& limit = limit_for(range.id);
  std::vector<double> levels;
  double peak = 0;
  double peak_hz = 0;
  bool is_whole = true;
  bool clipped = false;
  for (long grid = SweepStep::grid_at(range.low_hz) + 1; grid < SweepStep::grid_at(range.high_hz); ++grid) {
    std::vector<double> seen = survey.powers.contains(grid) ? survey.powers.at(grid) : std::vector<double>{};
    is_whole = is_whole && seen.size() >= 2;
    if (seen.size() < 2) continue;
    // The second greatest: a mirror image moves with the tuning, and so shows in one step only.
    std::ranges::sort(seen, std::greater());
    levels.push_back(seen[1]);
    clipped = clipped || survey.clipped.contains(grid);
    if (seen[1] > peak)
      std::tie(peak, peak_hz) = std::pair(seen[1], static_cast<double>(grid) * SweepStep::kGridHz);
  }
  if (levels.empty())
    return not_observed(
        limit, phrase("This range was not swept: the radio does not reach it, or the run was too short."));
  const Phrase strongest =
      phrase("The strongest is {:.1f} ± 0.5 dBFS, at {:.2f} MHz.", to_db(peak), peak_hz / 1e6);
  if (!survey.has_beacon)
    return not_observed(
        limit,
        phrase("Neither the homer nor a burst was heard; switch the beacon on, and wait for its homer."));
  if (!full_scale_dbm)
    return not_observed(limit,
                        sentences({strongest, phrase("The level is not calibrated on {}.", range.band)}));
  Check check = judge(limit, full_scale_dbm->shifted(to_db(peak)).widened(kFlatnessDb).widened(0.5));
  if (check.verdict != Verdict::fail && !is_whole)
    return not_observed(limit, phrase("Only part of this range was swept between bursts; run for longer."));
  if (clipped || (check.verdict == Verdict::fail && peak < 4 * median(levels))) {
    check.verdict = Verdict::inconclusive;
    check.because(clipped
                      ? phrase("The input clips; lower the gain or add attenuation.")
                      : phrase("That may be the radio's own noise; raise the gain or use less attenuation."));
  }
  check.figures = {{"frequency_hz", peak_hz}};
  return check.because(strongest);
}

}  // namespace

std::span<const SpuriousRange> spurious_ranges() { return kRanges; }

void add_spurious_checks(const SweepReadings& readings, Checks& checks) {
  Survey survey;
  survey.add(readings.steps);
  for (const SpuriousRange& range : kRanges) {
    const auto level = readings.full_scale_dbm.find(range.band);
    checks.push_back(judge_range(
        survey, range, level != readings.full_scale_dbm.end() ? std::optional(level->second) : std::nullopt));
  }
}

}  // namespace bb
