#include "blocks/dsp/signal.h"

#include <algorithm>

#include "blocks/dsp/kernels.h"

namespace bb {

double to_db(double ratio) { return 10 * std::log10(std::max(ratio, 1e-30)); }
double from_db(double db) { return std::pow(10.0, db / 10); }

long Signal::index_at(double t_s) const {
  return static_cast<long>(
      std::clamp(std::ceil((t_s - start_s) * rate_hz - 1e-4), 0.0, static_cast<double>(size())));
}

std::span<const Sample> Signal::between(double from_s, double to_s) const {
  const long first = index_at(from_s);
  return std::span(samples).subspan(first, std::max(0L, index_at(to_s) - first));
}

Signal Signal::cut(double from_s, double to_s) const {
  const auto part = between(from_s, to_s);
  return {{part.begin(), part.end()}, rate_hz, time_s(static_cast<double>(index_at(from_s)))};
}

void mix_down(Signal& signal, double offset_hz) {
  if (offset_hz == 0) return;
  Oscillator(-offset_hz / signal.rate_hz, std::min<size_t>(256, signal.samples.size()))
      .turn(signal.samples, signal.samples.data());
}

void conjugate(Signal& signal) {
  for (Sample& sample : signal.samples) sample = std::conj(sample);
}

void subtract(Signal& signal, Complex dc) {
  for (Sample& sample : signal.samples) sample -= Sample(dc);
}

Complex mean(std::span<const Sample> samples) {
  return samples.empty() ? 0 : sum_of(samples) / static_cast<double>(samples.size());
}

double mean_power(std::span<const Sample> samples) {
  return samples.empty() ? 0 : energy_of(samples) / static_cast<double>(samples.size());
}

void RecentSamples::append(std::span<const Sample> samples) {
  // With g++ 12, insert() and ranges::copy() move complex numbers one float at a time.
  signal_.samples.resize(signal_.samples.size() + samples.size());
  std::copy_n(samples.begin(), samples.size(), signal_.samples.end() - std::ssize(samples));
}

void RecentSamples::forget_before(double t_s) {
  const long count = signal_.index_at(t_s);
  // Waiting until a third can go keeps the copying in proportion to the stream.
  if (3 * count < signal_.size()) return;
  signal_.samples.erase(signal_.samples.begin(), signal_.samples.begin() + count);
  forgotten_ += count;
  signal_.start_s = origin_s_ + static_cast<double>(forgotten_) / signal_.rate_hz;
}

Integrator::Integrator(const Signal& signal)
    : sums_(signal.samples.size() + 1), rate_hz_(signal.rate_hz), start_s_(signal.start_s) {
  const double step_s = 1 / rate_hz_;
  Complex sum = 0;
  for (size_t i = 0; i < signal.samples.size(); ++i)
    sums_[i + 1] = sum += Complex(signal.samples[i]) * step_s;
}

Complex Integrator::up_to(double t_s) const {
  // A sample stands for half an interval on either side of its instant.
  const double position = (t_s - start_s_) * rate_hz_ + 0.5;
  if (!(position > 0)) return 0;
  if (position >= static_cast<double>(sums_.size() - 1)) return sums_.back();
  const auto whole = static_cast<size_t>(position);
  return sums_[whole] + (position - static_cast<double>(whole)) * (sums_[whole + 1] - sums_[whole]);
}

}  // namespace bb
