// Filtering, decimating and resampling.
#pragma once

#include "blocks/dsp/kernels.h"

namespace bb {

/// The sum of the products. Real weights are held as complex ones, because VOLK 2.5's kernel for real
/// weights crashes on unaligned input.
Sample dot(const Sample* samples, std::span<const Sample> weights);

/// An odd number of Kaiser-windowed taps with unit gain, 70 dB down from `stop_hz`.
std::vector<float> low_pass_taps(double rate_hz, double pass_hz, double stop_hz);

/// Moves `offset_hz` to 0 Hz, filters and keeps one sample in `factor`.
///
/// The filter's delay is taken out: output sample k stands at the instant of input sample k * factor.
class Decimator {
 public:
  Decimator(double rate_hz, double offset_hz, int factor, double pass_hz, double stop_hz);

  void push(std::span<const Sample> input, std::vector<Sample>& output);
  /// Gives the outputs that were waiting for later input.
  void finish(std::vector<Sample>& output);
  double output_rate_hz() const { return output_rate_hz_; }

 private:
  Taps taps_;
  /// The first `held_` are input; the rest is room for more, and for what the loop reads beyond the taps.
  std::vector<Sample> pending_;
  size_t held_;
  size_t factor_;
  double output_rate_hz_;
  Oscillator oscillator_;
};

/// A narrow part of a stream, and its recent past.
class Subband {
 public:
  Subband(double rate_hz, double start_s, double offset_hz, double least_rate_hz, double pass_hz,
          double stop_hz);

  /// Both give its new samples.
  std::span<const Sample> push(std::span<const Sample> input);
  std::span<const Sample> finish();
  void forget_before(double t_s) { history_.forget_before(t_s); }
  const Signal& signal() const { return history_.signal(); }

 private:
  Decimator decimator_;
  RecentSamples history_;
  std::vector<Sample> fresh_;
};

/// The greatest whole factor that leaves at least `least_rate_hz`.
int decimation_for(double rate_hz, double least_rate_hz);

/// A whole signal through a Decimator.
Signal narrow(const Signal& signal, double offset_hz, double least_rate_hz, double pass_hz, double stop_hz);

/// Band-limited interpolation, flat to 0.4 of the rate. The signal counts as zero outside its extent.
Sample interpolate(const Signal& signal, double t_s);
/// The signal must already fit the new rate.
Signal resample(const Signal& signal, double start_s, double rate_hz, long count);

/// Centred averages over 2 * `half_width` + 1 values, and over fewer towards the ends.
template <typename T>
std::vector<T> moving_average(const std::vector<T>& values, long half_width) {
  const long size = std::ssize(values);
  std::vector<T> sums(size + 1);
  T sum{};
  for (long i = 0; i < size; ++i) sums[i + 1] = sum += values[i];
  std::vector<T> averages(size);
  const double share = 1 / static_cast<double>(2 * half_width + 1);
  for (long i = half_width; i < size - half_width; ++i)
    averages[i] = (sums[i + half_width + 1] - sums[i - half_width]) * share;
  for (long edge = 0; edge < std::min(half_width, size); ++edge) {
    for (const long i : {edge, size - 1 - edge}) {
      const long first = std::max(0L, i - half_width);
      const long end = std::min(size, i + half_width + 1);
      averages[i] = (sums[end] - sums[first]) / static_cast<double>(end - first);
    }
  }
  return averages;
}

/// The phase of each value, without jumps of a turn.
std::vector<double> unwrapped_phase(const std::vector<Complex>& values);

}  // namespace bb
