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

/// One step's reading of one window.
struct Look {
  double power = 0;
  /// If the homer can alias into the window: how many sample rates it lay from the step's centre.
  std::optional<double> homer_rates;
};

/// An alias stays put when the tuning moves, a whole number of sample rates from its signal.
std::optional<double> alias_distance(const SweepStep& step, long grid) {
  for (const Band band : {Band::homer, Band::homer_243}) {
    const double apart_hz = static_cast<double>(grid) * SweepStep::kGridHz - info(band).center_hz;
    const double rates = std::abs(apart_hz) / step.rate_hz;
    if (rates > 0.5 && rates < 3.5 &&
        std::abs(std::remainder(apart_hz, step.rate_hz)) < 2.5 * SweepStep::kGridHz)
      return std::abs(step.center_hz - info(band).center_hz) / step.rate_hz;
  }
  return std::nullopt;
}

/// The second greatest, since a mirror image moves with the tuning and so shows in one step only. Where the
/// homer may alias, only the third of the steps that were tuned furthest from it count.
double steady_power(std::vector<Look> looks) {
  if (looks[0].homer_rates) {
    std::ranges::sort(looks, std::greater(), &Look::homer_rates);
    looks.resize(std::max<size_t>(2, looks.size() / 3));
  }
  std::ranges::sort(looks, std::greater(), &Look::power);
  return looks[1].power;
}

/// What the steps between bursts showed.
struct Survey {
  std::map<long, std::vector<Look>> looks;
  double homer_power = 0;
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
      homer_power = std::max(homer_power, step.at(121.5e6).value_or(0));
      if (i == 0 || i + 1 == steps.size() || step.time.length_s() < 0.9 * kSweepDwellS) continue;
      if (!is_quiet(steps[i - 1]) || !is_quiet(steps[i + 1]) ||
          steps[i + 1].time.begin_s - steps[i - 1].time.end_s > kBlindS)
        continue;
      for (const auto& [grid, power] : step.powers) {
        looks[grid].push_back({power, alias_distance(step, grid)});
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
  // The strongest that is no alias of the homer.
  double sure_peak = 0;
  bool is_whole = true;
  bool clipped = false;
  for (long grid = SweepStep::grid_at(range.low_hz) + 1; grid < SweepStep::grid_at(range.high_hz); ++grid) {
    const auto seen = survey.looks.find(grid);
    if (seen == survey.looks.end() || seen->second.size() < 2) {
      is_whole = false;
      continue;
    }
    const double power = levels.emplace_back(steady_power(seen->second));
    clipped = clipped || survey.clipped.contains(grid);
    if (power > peak)
      std::tie(peak, peak_hz) = std::pair(power, static_cast<double>(grid) * SweepStep::kGridHz);
    // Even a poor filter takes 15 dB off an alias.
    if (!seen->second[0].homer_rates || power > 0.03 * survey.homer_power)
      sure_peak = std::max(sure_peak, power);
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
  const auto judge_power = [&](double power) {
    return judge(limit, full_scale_dbm->shifted(to_db(power)).widened(kFlatnessDb).widened(0.5));
  };
  Check check = judge_power(peak);
  if (check.verdict != Verdict::pass && sure_peak < peak && judge_power(sure_peak).verdict != Verdict::fail)
    check.in_doubt(
        phrase("That may be the homer, aliased by the radio; repeat with another {}.", setting::kRate));
  if (check.verdict != Verdict::fail && !is_whole)
    return not_observed(limit, phrase("Only part of this range was swept between bursts; run for longer."));
  if (clipped || (check.verdict == Verdict::fail && peak < 4 * median(levels)))
    check.in_doubt(
        clipped ? phrase("The input clips; lower the gain or add attenuation.")
                : phrase("That may be the radio's own noise; raise the gain or use less attenuation."));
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
