#include "app/receive/sweep_meter.h"

#include <algorithm>
#include <numeric>

#include "app/checks/spurious.h"
#include "blocks/dsp/fft.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

/// The power in each bin of a part of a step, from the lowest frequency up. Their sum over a line is its
/// power.
struct StepSpectrum {
  std::vector<double> bins;
  double bin_hz;

  long bin_at(double offset_hz) const { return std::ssize(bins) / 2 + std::lround(offset_hz / bin_hz); }
  std::span<double> about(double offset_hz, double reach_hz) {
    const long low = std::clamp(bin_at(offset_hz - reach_hz), 0L, std::ssize(bins));
    return std::span(bins).subspan(low, std::min(std::lround(2 * reach_hz / bin_hz), std::ssize(bins) - low));
  }
};

StepSpectrum spectrum_of(std::span<const Sample> samples, double rate_hz, Fft& fft) {
  const std::vector<float> window = hann_window(fft.size());
  const long frames = std::ssize(samples) / fft.size();
  const double scale = 8.0 / 3 / square(static_cast<double>(fft.size())) / static_cast<double>(frames);
  StepSpectrum spectrum{std::vector<double>(fft.size()), rate_hz / static_cast<double>(fft.size())};
  for (long frame = 0; frame < frames; ++frame) {
    for (long i = 0; i < fft.size(); ++i) fft.data()[i] = samples[frame * fft.size() + i] * window[i];
    fft.forward();
    for (long i = 0; i < fft.size(); ++i) spectrum.bins[i] += std::norm(fft.bin(i - fft.size() / 2)) * scale;
  }
  return spectrum;
}

double sum_of(std::span<const double> powers) { return std::accumulate(powers.begin(), powers.end(), 0.0); }

/// Gives each window of a step, with its offset from the centre.
void for_each_window(double center_hz, double rate_hz,
                     const std::function<void(long grid, double offset_hz)>& take) {
  for (long grid = SweepStep::grid_at(center_hz - kSweptPart * rate_hz);
       grid <= SweepStep::grid_at(center_hz + kSweptPart * rate_hz); ++grid) {
    const double offset_hz = static_cast<double>(grid) * SweepStep::kGridHz - center_hz;
    // The DC spike is the radio's own.
    if (grid >= 0 && std::abs(offset_hz) > 2 * SweepStep::kGridHz &&
        std::abs(offset_hz) + SweepStep::kGridHz < rate_hz / 2)
      take(grid, offset_hz);
  }
}

SweepStep measure_beacon_step(const Signal& signal, double center_hz, bool clipped) {
  Fft fft(fast_fft_size(signal.rate_hz / 10e3));
  const long size = 20 * fft.size();
  std::map<long, std::vector<double>> series;
  for (long first = 0; first + size <= signal.size(); first += size) {
    StepSpectrum spectrum = spectrum_of(std::span(signal.samples).subspan(first, size), signal.rate_hz, fft);
    for_each_window(center_hz, signal.rate_hz, [&](long grid, double offset_hz) {
      series[grid].push_back(sum_of(spectrum.about(offset_hz, SweepStep::kGridHz)));
    });
  }
  SweepStep step{{signal.start_s, signal.end_s()}, {}, clipped, center_hz, signal.rate_hz};
  for (const auto& [grid, powers] : series) step.powers[grid] = median(powers);
  return step;
}

/// Notes the unit's carrier in the step, and takes it out of the spectrum.
void take_out_carrier(const EmissionSearch& search, StepSpectrum& spectrum, SweepStep& step) {
  const double home_hz = search.home_hz() - step.center_hz;
  if (std::abs(home_hz) - search.reach_hz() > step.rate_hz / 2) return;
  double line_hz = 0;
  double line = 0;
  for (const double& power : spectrum.about(home_hz, search.reach_hz())) {
    const double offset_hz =
        static_cast<double>(&power - spectrum.bins.data() - spectrum.bin_at(0)) * spectrum.bin_hz;
    if (power > line && std::abs(offset_hz) > 3 * spectrum.bin_hz)
      std::tie(line, line_hz) = std::pair(power, offset_hz);
  }
  // 74 dB-Hz, which no spur of a radio's reaches.
  if (line < 1e4 * median(spectrum.bins)) return;
  step.carrier_hz = step.center_hz + line_hz;
  step.carrier_power = sum_of(spectrum.about(line_hz, 10e3));
  std::ranges::fill(spectrum.about(line_hz, spurious_from_hz(search.band())), 0.0);
}

std::vector<SweepStep> read_steps(hw::Source& source, const std::optional<EmissionSearch>& search) {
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
      if (center_hz)
        steps.push_back(search ? measure_unit_step(signal, *center_hz, clipped, *search)
                               : measure_beacon_step(signal, *center_hz, clipped));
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

SweepStep measure_unit_step(const Signal& signal, double center_hz, bool clipped,
                            const EmissionSearch& search) {
  // So near the carrier the radio's phase noise hides the unit's, and only lines are judged.
  constexpr double kSkirtHz = 1e6;
  SweepStep step{{signal.start_s, signal.end_s()}, {}, clipped, center_hz, signal.rate_hz};
  Fft fft(fast_fft_size(signal.rate_hz / 2.5e3));
  const long size = std::lround(kUnitDwellS * signal.rate_hz);
  if (signal.size() < size / 2) return step;
  // From its end, when the radio has settled.
  StepSpectrum spectrum =
      spectrum_of(std::span(signal.samples).last(std::min(size, signal.size())), signal.rate_hz, fft);
  const bool is_transmitter = search.part == EmissionSearch::Part::transmitter;
  if (is_transmitter) take_out_carrier(search, spectrum, step);
  for_each_window(center_hz, signal.rate_hz, [&](long grid, double offset_hz) {
    const std::span<double> bins = spectrum.about(offset_hz, SweepStep::kGridHz);
    double& power = step.powers[grid] = sum_of(bins);
    if (!is_transmitter || std::abs(center_hz + offset_hz - search.home_hz()) > kSkirtHz + search.reach_hz())
      return;
    // Three bins hold all of a line.
    power = 1e-20;
    for (size_t i = 2; i < bins.size(); ++i) power = std::max(power, bins[i - 2] + bins[i - 1] + bins[i]);
  });
  return step;
}

Timeline measure_sweep(const Sources& sources, const ListenOptions& options,
                       const std::optional<EmissionSearch>& search) {
  if (sources.size() != 1)
    throw InputError(phrase("the spurious plan"),
                     phrase("give one radio, or the one recording that its {} made", setting::kRecord));
  Timeline timeline = empty_timeline(sources, options);
  timeline.sweep.steps = read_steps(*sources[0], search);
  const auto note_level = [&](std::string_view band) {
    if (const auto level = full_scale_of(*sources[0], options, band))
      timeline.sweep.full_scale_dbm.emplace(band, *level);
  };
  if (search) note_level(info(search->band()).file_name);
  for (const SpuriousRange& range : spurious_ranges()) note_level(range.band);
  timeline.warnings = sources[0]->warnings();
  return timeline;
}

}  // namespace bb
