#include "app/checks/spurious.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/statistics.h"
#include "hw/input_error.h"

namespace bb {
namespace {

/// Windows of 100 kHz lie on this grid, so that each overlaps its neighbours by half.
constexpr double kGridHz = 50e3;
/// A range is calibrated at one frequency, and the radio's gain is not flat.
constexpr double kFlatnessDb = 3;

constexpr SpuriousRange kRanges[] = {{"spurious.108_121_mhz", 108e6, 121e6, "homer"},
                                     {"spurious.122_137_mhz", 122e6, 137e6, "homer"},
                                     {"spurious.156_162_mhz", 156e6, 162.1e6, "ais"},
                                     {"spurious.1525_1626_mhz", 1525e6, 1626.5e6, "lband"}};

long grid_at(double frequency_hz) { return std::lround(frequency_hz / kGridHz); }

/// One capture: the power in each window, as the median over its time.
struct Step {
  Interval time;
  std::map<long, double> powers;
  bool clipped = false;

  std::optional<double> at(double frequency_hz) const {
    const auto found = powers.find(grid_at(frequency_hz));
    return found == powers.end() ? std::nullopt : std::optional(found->second);
  }
};

Step measure(const Signal& signal, double center_hz, bool clipped) {
  Fft fft(fast_fft_size(signal.rate_hz / 10e3));
  const std::vector<float> window = hann_window(fft.size());
  const double bin_hz = signal.rate_hz / static_cast<double>(fft.size());
  const double scale = 8.0 / 3 / square(static_cast<double>(fft.size()));
  constexpr long kFrames = 20;
  std::map<long, std::vector<double>> series;
  for (long first = 0; first + kFrames * fft.size() <= signal.size(); first += kFrames * fft.size()) {
    std::vector<double> bins(fft.size());
    for (long frame = 0; frame < kFrames; ++frame) {
      for (long i = 0; i < fft.size(); ++i)
        fft.data()[i] = signal.samples[first + frame * fft.size() + i] * window[i];
      fft.forward();
      for (long i = 0; i < fft.size(); ++i)
        bins[i] += std::norm(fft.bin(i - fft.size() / 2)) * scale / kFrames;
    }
    for (long grid = grid_at(center_hz - kSweptPart * signal.rate_hz);
         grid <= grid_at(center_hz + kSweptPart * signal.rate_hz); ++grid) {
      const double offset_hz = static_cast<double>(grid) * kGridHz - center_hz;
      const long low = fft.size() / 2 + std::lround((offset_hz - kGridHz) / bin_hz);
      const long end = low + std::lround(2 * kGridHz / bin_hz);
      // The DC spike is the radio's own.
      if (std::abs(offset_hz) > 2 * kGridHz && low >= 0 && end <= fft.size())
        series[grid].push_back(std::accumulate(bins.begin() + low, bins.begin() + end, 0.0));
    }
  }
  Step step{{signal.start_s, signal.end_s()}, {}, clipped};
  for (const auto& [grid, powers] : series) step.powers[grid] = median(powers);
  return step;
}

std::vector<Step> read_steps(hw::Source& source) {
  // A longer capture is no step of a sweep, and its start will do.
  constexpr double kLongestStepS = 0.3;
  std::vector<Step> steps;
  Signal signal{{}, source.info().rate_hz};
  std::optional<double> center_hz;
  bool clipped = false;
  std::vector<Sample> buffer(1U << 16U);
  for (bool more = true; more;) {
    const hw::Block block = source.read(buffer);
    more = block.count > 0;
    if (block.capture || !more) {
      if (center_hz) steps.push_back(measure(signal, *center_hz, clipped));
      signal.samples.clear();
      clipped = false;
    }
    if (block.capture)
      std::tie(signal.start_s, center_hz) = std::pair(block.capture->start_s, block.capture->center_hz);
    clipped = clipped || block.clipped;
    if (signal.end_s() - signal.start_s < kLongestStepS)
      signal.samples.insert(signal.samples.end(), buffer.begin(),
                            buffer.begin() + static_cast<long>(block.count));
  }
  return steps;
}

/// What the steps between bursts showed.
struct Survey {
  std::map<long, std::vector<double>> powers;
  std::set<long> clipped;
  bool has_beacon = false;

  void add(const std::vector<Step>& steps) {
    // Shorter than any burst, so that none fits between two looks.
    constexpr double kBlindS = 0.42;
    const double burst_hz = info(Band::satellite).center_hz;
    double floor = 1e9;
    for (const Step& step : steps) floor = std::min(floor, step.at(burst_hz).value_or(floor));
    const auto is_quiet = [&](const Step& look) { return look.at(burst_hz).value_or(1e30) < 30 * floor; };
    for (size_t i = 0; i < steps.size(); ++i) {
      const Step& step = steps[i];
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

  static double least_in(const Step& step) {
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
  for (long grid = grid_at(range.low_hz) + 1; grid < grid_at(range.high_hz); ++grid) {
    std::vector<double> seen = survey.powers.contains(grid) ? survey.powers.at(grid) : std::vector<double>{};
    is_whole = is_whole && seen.size() >= 2;
    if (seen.size() < 2) continue;
    // The second greatest: a mirror image moves with the tuning, and so shows in one step only.
    std::ranges::sort(seen, std::greater());
    levels.push_back(seen[1]);
    clipped = clipped || survey.clipped.contains(grid);
    if (seen[1] > peak) std::tie(peak, peak_hz) = std::pair(seen[1], static_cast<double>(grid) * kGridHz);
  }
  if (levels.empty())
    return not_observed(limit,
                        "This range was not swept: the radio does not reach it, or the run was too short.");
  const std::string strongest =
      fmt::format("The strongest is {:.1f} ± 0.5 dBFS, at {:.2f} MHz.", to_db(peak), peak_hz / 1e6);
  if (!survey.has_beacon)
    return not_observed(
        limit, "Neither the homer nor a burst was heard; switch the beacon on, and wait for its homer.");
  if (!full_scale_dbm)
    return not_observed(limit, fmt::format("{} The level is not calibrated on {}.", strongest, range.band));
  Check check = judge(limit, full_scale_dbm->shifted(to_db(peak)).widened(kFlatnessDb).widened(0.5));
  if (check.verdict != Verdict::fail && !is_whole)
    return not_observed(limit, "Only part of this range was swept between bursts; run for longer.");
  if (clipped || (check.verdict == Verdict::fail && peak < 4 * median(levels))) {
    check.verdict = Verdict::inconclusive;
    check.because(clipped ? "The input clips; lower the gain or add attenuation."
                          : "That may be the radio's own noise; raise the gain or use less attenuation.");
  }
  check.figures = {{"frequency_hz", peak_hz}};
  return check.because(strongest);
}

}  // namespace

std::span<const SpuriousRange> spurious_ranges() { return kRanges; }

Report judge_spurious(const Sources& sources, const ListenOptions& options) {
  if (sources.size() != 1)
    throw InputError("--plan spurious", "give one radio, or the one recording that its --record made");
  hw::Source& source = *sources[0];
  Survey survey;
  survey.add(read_steps(source));
  Report report{.plan = kSweepPlan, .notes = source.warnings()};
  for (const SpuriousRange& range : kRanges)
    report.checks.push_back(judge_range(survey, range, full_scale_of(source, options, range.band)));
  report.verdict = worst(report.checks).verdict;
  return report;
}

}  // namespace bb
