#include "blocks/homer/carrier_meter.h"

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/kernels.h"
#include "blocks/dsp/statistics.h"

namespace bb::homer {
namespace {

constexpr double kReachHz = 1400;
constexpr double kMomentS = 0.1;

/// The carrier's phase at each sample of `slow`, from its frequency in each moment. An AM signal's strongest
/// line is its carrier.
std::vector<double> rough_phases_rad(const Signal& slow, std::vector<Measurement>& moments_hz) {
  const long count = std::max(1L, static_cast<long>((slow.end_s() - slow.start_s) / kMomentS));
  const long size = slow.size() / count;
  std::vector<std::optional<double>> found_hz(count);
  for (long k = 0; k < count; ++k) {
    const Line line =
        strongest_line(std::span(slow.samples).subspan(k * size, size), slow.rate_hz, -kReachHz, kReachHz);
    if (!(line.power > 40 * line.floor)) continue;
    found_hz[k] = line.frequency_hz;
    // The hertz is for the tone's sidebands, which pull the line.
    moments_hz.push_back({line.frequency_hz, 1 + 2 / kMomentS * std::sqrt(line.floor / line.power)});
  }
  const auto [least, most] = moments_hz.empty() ? std::ranges::minmax_result<Measurement>{}
                                                : std::ranges::minmax(moments_hz, {}, &Measurement::value);
  const bool moves = most.low() - least.high() > 3;
  double carrier_hz = moves || moments_hz.size() == found_hz.size()
                          ? moments_hz[moves ? 0 : moments_hz.size() / 2].value
                          : strongest_line(slow.samples, slow.rate_hz, -kReachHz, kReachHz).frequency_hz;
  std::vector<double> phases_rad(slow.size());
  for (long i = 1; i < slow.size(); ++i) {
    if (moves) carrier_hz = found_hz[std::min(count - 1, i / size)].value_or(carrier_hz);
    phases_rad[i] = phases_rad[i - 1] + kTwoPi * carrier_hz / slow.rate_hz;
  }
  return phases_rad;
}

}  // namespace

CarrierReading lock_to_carrier(Signal& signal) {
  Signal slow = narrow(signal, 0, 4000, kReachHz, 2600);
  CarrierReading reading;
  std::vector<double> phases_rad = rough_phases_rad(slow, reading.moments_hz);
  std::vector<float> turns(slow.size());
  for (long i = 0; i < slow.size(); ++i)
    turns[i] = static_cast<float>(std::remainder(-phases_rad[i] / kTwoPi, 1));
  rotate(slow.samples, turns);
  const std::vector<Complex> values(slow.samples.begin(), slow.samples.end());
  const auto half = static_cast<long>(0.015 * slow.rate_hz);
  const std::vector<double> wander_rad = unwrapped_phase(moving_average(moving_average(values, half), half));

  LinearFit fit;
  const long block = std::max(1L, std::min(half, slow.size() / 8));
  for (long first = 0; first + block <= slow.size(); first += block) {
    const long middle = first + block / 2;
    const Complex rest = mean(std::span(slow.samples).subspan(first, block)) * phasor(-wander_rad[middle]);
    fit.add({1, kTwoPi * static_cast<double>(first) / slow.rate_hz},
            phases_rad[middle] + wander_rad[middle] + std::arg(rest));
  }
  reading.mean_hz = fit.solve() ? fit.measurement(1).widened(0.02)
                                : Measurement{phases_rad.back() / kTwoPi / (slow.end_s() - slow.start_s),
                                              signal.rate_hz / static_cast<double>(signal.size())};

  const long factor = std::lround(signal.rate_hz / slow.rate_hz);
  turns.resize(std::max(signal.size(), slow.size() * factor));
  double step = 0;
  for (long i = 0; i < slow.size(); ++i) {
    const double from = -(phases_rad[i] + wander_rad[i]) / kTwoPi;
    if (i + 1 < slow.size())
      step = (-(phases_rad[i + 1] + wander_rad[i + 1]) / kTwoPi - from) / static_cast<double>(factor);
    const double start = from - static_cast<double>(static_cast<long>(from));
    for (long k = 0; k < factor; ++k)
      turns[i * factor + k] = static_cast<float>(start + step * static_cast<double>(k));
  }
  rotate(signal.samples, turns);
  return reading;
}

}  // namespace bb::homer
