#include "blocks/dsp/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>

#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

fftwf_complex* as_fftw(Sample* samples) { return reinterpret_cast<fftwf_complex*>(samples); }

/// FFTW's planner is not thread-safe, but its plans are, so they are made once and shared.
fftwf_plan plan_for(long size, int sign, Sample* buffer) {
  static std::mutex mutex;
  static auto& plans = *new std::map<std::pair<long, int>, fftwf_plan>;
  const std::lock_guard lock(mutex);
  fftwf_plan& plan = plans[{size, sign}];
  if (plan == nullptr)
    plan = fftwf_plan_dft_1d(static_cast<int>(size), as_fftw(buffer), as_fftw(buffer), sign, FFTW_ESTIMATE);
  return plan;
}

}  // namespace

Fft::Fft(long size)
    : size_(size),
      buffer_(static_cast<Sample*>(fftwf_malloc(size * sizeof(Sample))), fftwf_free),
      forward_(plan_for(size, FFTW_FORWARD, buffer_.get())),
      inverse_(plan_for(size, FFTW_BACKWARD, buffer_.get())) {}

void Fft::load(std::span<const Sample> samples) {
  const auto end =
      std::ranges::copy(samples.first(std::min(samples.size(), data().size())), data().begin()).out;
  std::fill(end, data().end(), Sample{});
}

void Fft::forward() { fftwf_execute_dft(forward_, as_fftw(buffer_.get()), as_fftw(buffer_.get())); }
void Fft::inverse() { fftwf_execute_dft(inverse_, as_fftw(buffer_.get()), as_fftw(buffer_.get())); }

long fast_fft_size(double count) {
  const auto power =
      static_cast<long>(std::bit_ceil(static_cast<unsigned long>(std::max(8.0, std::ceil(count)))));
  for (const long eighths : {5, 6}) {
    const long size = power / 8 * eighths;
    if (static_cast<double>(size) >= count) return size;
  }
  return power;
}

std::vector<float> hann_window(long size) {
  std::vector<float> window(size);
  for (long i = 0; i < size; ++i) window[i] = static_cast<float>(square(std::sin(kPi * (i + 0.5) / size)));
  return window;
}

double parabola_peak(double before, double middle, double after) {
  const double curvature = before - 2 * middle + after;
  return curvature < 0 ? std::clamp(0.5 * (before - after) / curvature, -0.5, 0.5) : 0;
}

Line strongest_line(std::span<const Sample> samples, double rate_hz, double low_hz, double high_hz) {
  if (samples.empty()) return {};
  const auto count = static_cast<double>(samples.size());
  Fft fft(fast_fft_size(3 * count));
  fft.load(samples);
  fft.forward();
  const double bin_hz = rate_hz / static_cast<double>(fft.size());
  long best = std::lround(std::max(low_hz, -rate_hz / 2) / bin_hz);
  float most = 0;
  const auto bins = fft.data();
  std::vector<double> some;
  for (long k = best, last = std::lround(std::min(high_hz, rate_hz / 2) / bin_hz); k <= last; ++k) {
    const float power = std::norm(bins[k < 0 ? k + fft.size() : k]);
    if (k % 8 == 0) some.push_back(power);
    if (power > most) {
      most = power;
      best = k;
    }
  }
  const double shift =
      parabola_peak(std::abs(fft.bin(best - 1)), std::abs(fft.bin(best)), std::abs(fft.bin(best + 1)));
  return {(static_cast<double>(best) + shift) * bin_hz, most / square(count),
          median(std::move(some)) / square(count)};
}

}  // namespace bb
