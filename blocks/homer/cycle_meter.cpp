#include "blocks/homer/cycle_meter.h"

#include <algorithm>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"

namespace bb::homer {
namespace {

constexpr double kSmoothingS = 150e-6;
/// A longer cycle is a rest.
constexpr double kLongestCycleS = 6e-3;

/// The middle of each pulse, in samples.
std::vector<double> find_pulses(const std::vector<double>& values, double middle, double hysteresis) {
  std::vector<double> pulses;
  std::optional<double> rise;
  bool is_high = values[0] > middle;
  double crossing = 0;
  for (size_t i = 1; i < values.size(); ++i) {
    if ((values[i] > middle) != (values[i - 1] > middle))
      crossing = static_cast<double>(i) - (values[i] - middle) / (values[i] - values[i - 1]);
    if (is_high ? values[i] > middle - hysteresis : values[i] < middle + hysteresis) continue;
    is_high = !is_high;
    if (is_high) rise = crossing;
    if (!is_high && rise) pulses.push_back((*rise + crossing) / 2);
  }
  return pulses;
}

/// `side` is 1 for the highest pitch and -1 for the lowest. The flyback may break two cycles, so the end is
/// carried on from the third and the sixth.
Measurement extreme_hz(const std::vector<double>& pitches_hz, double side, double jitter_s) {
  long best = 0;
  double most = -1e9;
  for (long i = 2; i + 2 < std::ssize(pitches_hz); ++i) {
    std::array<double, 5> five{};
    std::copy_n(&pitches_hz[i - 2], five.size(), five.begin());
    std::ranges::nth_element(five, five.begin() + 2);
    if (side * five[2] > most) std::tie(most, best) = std::pair(side * five[2], i);
  }
  std::vector<double> near(pitches_hz.begin() + std::max(0L, best - 8),
                           pitches_hz.begin() + std::min(std::ssize(pitches_hz), best + 9));
  std::ranges::sort(near, [&](double a, double b) { return side * a > side * b; });
  const double change_hz = (near[2] - near[5]) / 3;
  // A sine's edges are slower than a pulse's.
  const double noise_hz = square(near[2]) * jitter_s * std::max(1.0, 1300 / near[2]);
  return Measurement{near[2] + 3 * change_hz, 2.6 * std::abs(change_hz) + 2.5 * noise_hz}.widened(0.004 *
                                                                                                  near[2]);
}

}  // namespace

std::optional<PitchRange> measure_pitch_range(const Signal& envelope, double noise_density) {
  if (envelope.samples.empty()) return std::nullopt;
  std::vector<double> values(envelope.size());
  std::ranges::transform(envelope.samples, values.begin(), [](Sample sample) { return sample.real(); });
  const long half = std::lround(kSmoothingS * envelope.rate_hz / 2);
  values = moving_average(values, half);
  std::vector<double> some;
  for (size_t i = 0; i < values.size(); i += 13) some.push_back(values[i]);
  const double trough = quantile(some, 0.12);
  const double swing = quantile(some, 0.88) - trough;
  const double noise = std::sqrt(noise_density / 2 * envelope.rate_hz / static_cast<double>(2 * half + 1));
  if (!(swing > 12 * noise)) return std::nullopt;

  const std::vector<double> pulses = find_pulses(values, trough + swing / 2, swing / 6);
  std::vector<double> pitches_hz;
  for (size_t i = 1; i < pulses.size(); ++i) {
    const double cycle_s = (pulses[i] - pulses[i - 1]) / envelope.rate_hz;
    if (cycle_s < kLongestCycleS) pitches_hz.push_back(1 / cycle_s);
  }
  if (pitches_hz.size() < 16) return std::nullopt;
  const double jitter_s = 250e-6 * noise / swing;
  return PitchRange{extreme_hz(pitches_hz, -1, jitter_s), extreme_hz(pitches_hz, 1, jitter_s)};
}

}  // namespace bb::homer
