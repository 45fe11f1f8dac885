#include "blocks/dsp/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>

#include "blocks/dsp/kernels.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

fftwf_complex* as_fftw(Sample* samples) { return reinterpret_cast<fftwf_complex*>(samples); }

Sample* scratch_for(long size) {
  thread_local std::unique_ptr<Sample, void (*)(void*)> scratch(nullptr, fftwf_free);
  thread_local long room = 0;
  if (size > room) scratch.reset(static_cast<Sample*>(fftwf_malloc((room = size) * sizeof(Sample))));
  return scratch.get();
}

/// FFTW's planner is not thread-safe, but its plans are, so they are made once and shared.
fftwf_plan plan_for(long size, int sign, Sample* buffer) {
  static std::mutex mutex;
  static auto& plans = *new std::map<std::pair<long, int>, fftwf_plan>;
  const std::lock_guard lock(mutex);
  fftwf_plan& plan = plans[{size, sign}];
  if (plan == nullptr)
    plan = fftwf_plan_dft_1d(static_cast<int>(size), as_fftw(scratch_for(size)), as_fftw(buffer), sign,
                             FFTW_ESTIMATE);
  return plan;
}

/// Unless it has timed its plans, FFTW is much slower in place than from a copy.
void execute(fftwf_plan plan, std::span<Sample> data) {
  Sample* scratch = scratch_for(std::ssize(data));
  std::copy_n(data.begin(), data.size(), scratch);
  fftwf_execute_dft(plan, as_fftw(scratch), as_fftw(data.data()));
}

}  // namespace

Fft::Fft(long size)
    : size_(size),
      buffer_(static_cast<Sample*>(fftwf_malloc(size * sizeof(Sample))), fftwf_free),
      forward_(plan_for(size, FFTW_FORWARD, buffer_.get())),
      inverse_(plan_for(size, FFTW_BACKWARD, buffer_.get())) {}

void Fft::load(std::span<const Sample> samples) {
  const auto end = std::copy_n(samples.begin(), std::min(samples.size(), data().size()), data().begin());
  std::fill(end, data().end(), Sample{});
}

void Fft::forward() { execute(forward_, data()); }
void Fft::inverse() { execute(inverse_, data()); }

std::span<Sample> Fft::input() const { return {scratch_for(size_), static_cast<size_t>(size_)}; }
void Fft::forward_from_input() {
  fftwf_execute_dft(forward_, as_fftw(scratch_for(size_)), as_fftw(buffer_.get()));
}
void Fft::inverse_from_input() {
  fftwf_execute_dft(inverse_, as_fftw(scratch_for(size_)), as_fftw(buffer_.get()));
}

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
  const Complex step = phasor(kPi / static_cast<double>(size));
  Complex turned = phasor(kPi / 2 / static_cast<double>(size));
  for (long i = 0; i < size; ++i, turned *= step) window[i] = static_cast<float>(square(turned.imag()));
  return window;
}

double parabola_peak(double before, double middle, double after) {
  const double curvature = before - 2 * middle + after;
  return curvature < 0 ? std::clamp(0.5 * (before - after) / curvature, -0.5, 0.5) : 0;
}

LineSearch::LineSearch(std::span<const Sample> samples, double rate_hz)
    : count_(static_cast<double>(samples.size())), rate_hz_(rate_hz), fft_(fast_fft_size(3 * count_)) {
  std::fill(std::copy_n(samples.begin(), samples.size(), fft_.input().begin()), fft_.input().end(), Sample{});
  fft_.forward_from_input();
}

Line LineSearch::strongest(double low_hz, double high_hz) const {
  if (count_ == 0) return {};
  const double bin_hz = rate_hz_ / static_cast<double>(fft_.size());
  const long first = std::lround(std::max(low_hz, -rate_hz_ / 2) / bin_hz);
  const long last = std::lround(std::min(high_hz, rate_hz_ / 2) / bin_hz);

  std::vector<double> some;
  // A few thousand are enough for their median.
  const long stride = 8L << std::bit_width(static_cast<unsigned long>(
                          std::max(0.0, std::min(high_hz - low_hz, rate_hz_)) / bin_hz / 32000));
  some.reserve(std::max(0L, last - first) / stride + 1);
  for (long k = (first + stride - 1) & -stride; k <= last; k += stride)
    some.push_back(std::norm(fft_.bin(k)));

  long best = first;
  float most = 0;
  // The negative bins lie at the top.
  for (const auto& [from, to] :
       {std::pair(first, std::min(last, -1L)), std::pair(std::max(first, 0L), last)}) {
    if (from > to) continue;
    const long k =
        from + strongest_of(fft_.data().subspan(from < 0 ? from + fft_.size() : from, to - from + 1));
    if (std::norm(fft_.bin(k)) > most) {
      most = std::norm(fft_.bin(k));
      best = k;
    }
  }
  const double shift =
      parabola_peak(std::abs(fft_.bin(best - 1)), std::abs(fft_.bin(best)), std::abs(fft_.bin(best + 1)));
  return {(static_cast<double>(best) + shift) * bin_hz, most / square(count_),
          median(std::move(some)) / square(count_)};
}

}  // namespace bb
