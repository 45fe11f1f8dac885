#include "app/receive/sweep_meter.h"

#include <numeric>

#include "app/checks/spurious.h"
#include "blocks/dsp/fft.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

SweepStep measure(const Signal& signal, double center_hz, bool clipped) {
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
    for (long grid = SweepStep::grid_at(center_hz - kSweptPart * signal.rate_hz);
         grid <= SweepStep::grid_at(center_hz + kSweptPart * signal.rate_hz); ++grid) {
      const double offset_hz = static_cast<double>(grid) * SweepStep::kGridHz - center_hz;
      const long low = fft.size() / 2 + std::lround((offset_hz - SweepStep::kGridHz) / bin_hz);
      const long end = low + std::lround(2 * SweepStep::kGridHz / bin_hz);
      // The DC spike is the radio's own.
      if (std::abs(offset_hz) > 2 * SweepStep::kGridHz && low >= 0 && end <= fft.size())
        series[grid].push_back(std::accumulate(bins.begin() + low, bins.begin() + end, 0.0));
    }
  }
  SweepStep step{{signal.start_s, signal.end_s()}, {}, clipped, center_hz, signal.rate_hz};
  for (const auto& [grid, powers] : series) step.powers[grid] = median(powers);
  return step;
}

std::vector<SweepStep> read_steps(hw::Source& source) {
  // A longer capture is no step of a sweep, and its start will do.
  constexpr double kLongestStepS = 0.3;
  std::vector<SweepStep> steps;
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

}  // namespace

Timeline measure_sweep(const Sources& sources, const ListenOptions& options) {
  if (sources.size() != 1)
    throw InputError(phrase("the spurious plan"),
                     phrase("give one radio, or the one recording that its {} made", setting::kRecord));
  Timeline timeline = empty_timeline(sources, options);
  timeline.sweep.steps = read_steps(*sources[0]);
  for (const SpuriousRange& range : spurious_ranges()) {
    if (const auto level = full_scale_of(*sources[0], options, range.band))
      timeline.sweep.full_scale_dbm.emplace(range.band, *level);
  }
  timeline.warnings = sources[0]->warnings();
  return timeline;
}

}  // namespace bb
