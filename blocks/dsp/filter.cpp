#include "blocks/dsp/filter.h"

#include <volk/volk.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <utility>

namespace bb {
namespace {

/// `position` runs from -1 to 1. The shape gives a stop band of 70 dB.
double kaiser(double position) {
  const auto bessel = [](double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-10; ++k) {
      term *= square(x / (2 * k));
      sum += term;
    }
    return sum;
  };
  constexpr double kBeta = 6.8;
  return bessel(kBeta * std::sqrt(std::max(0.0, 1 - square(position)))) / bessel(kBeta);
}

double sinc(double x) { return std::abs(x) < 1e-9 ? 1 : std::sin(kPi * x) / (kPi * x); }

constexpr long kHalfKernel = FractionalTaps::kTaps / 2;

const FractionalTaps& interpolation_taps() {
  static const FractionalTaps taps(
      [](double distance) { return sinc(distance) * kaiser(distance / kHalfKernel); });
  return taps;
}

/// For a position that is too near an end, or beyond it.
Sample read_at_end(const Signal& signal, double position) {
  if (!(position > -kHalfKernel && position < static_cast<double>(signal.size() + kHalfKernel))) return {};
  const auto first = static_cast<long>(std::floor(position)) - kHalfKernel;
  std::array<Sample, 2 * kHalfKernel + 2> padded{};
  for (long i = std::max(0L, first); i < std::min(signal.size(), first + std::ssize(padded)); ++i)
    padded[i - first] = signal.samples[i];
  Sample value;
  interpolation_taps().apply(padded.data(), position - static_cast<double>(first), 0, {&value, 1});
  return value;
}

/// `step` is not negative.
void read_between(const Signal& signal, double first, double step, std::span<Sample> output) {
  const auto position = [&](long i) { return first + step * static_cast<double>(i); };
  long begin = 0;
  long end = std::ssize(output);
  for (; begin < end && !(position(begin) >= kHalfKernel); ++begin)
    output[begin] = read_at_end(signal, position(begin));
  for (; end > begin && position(end - 1) >= static_cast<double>(signal.size() - kHalfKernel - 1); --end)
    output[end - 1] = read_at_end(signal, position(end - 1));
  interpolation_taps().apply(signal.samples.data(), position(begin), step,
                             output.subspan(begin, end - begin));
}

}  // namespace

Sample dot(const Sample* samples, std::span<const Sample> weights) {
  Sample sum;
  volk_32fc_x2_dot_prod_32fc_u(&sum, samples, weights.data(), weights.size());
  return sum;
}

std::vector<float> low_pass_taps(double rate_hz, double pass_hz, double stop_hz) {
  const auto half = static_cast<int>(std::ceil(2.2 * rate_hz / (stop_hz - pass_hz)));
  const double cutoff = std::min(1.0, (pass_hz + stop_hz) / rate_hz);
  std::vector<float> taps;
  double sum = 0;
  for (int i = -half; i <= half; ++i) {
    taps.push_back(static_cast<float>(sinc(cutoff * i) * kaiser(static_cast<double>(i) / half)));
    sum += taps.back();
  }
  for (float& tap : taps) tap /= static_cast<float>(sum);
  return taps;
}

namespace {

/// A meter makes the same filter for every burst.
const std::vector<float>& cached_taps(double rate_hz, double pass_hz, double stop_hz) {
  thread_local std::map<std::array<double, 3>, std::vector<float>> made;
  if (made.size() > 32) made.clear();
  std::vector<float>& taps = made[{rate_hz, pass_hz, stop_hz}];
  if (taps.empty()) taps = low_pass_taps(rate_hz, pass_hz, stop_hz);
  return taps;
}

}  // namespace

Decimator::Decimator(double rate_hz, double offset_hz, int factor, double pass_hz, double stop_hz)
    : taps_(cached_taps(rate_hz, pass_hz, stop_hz)),
      // Small enough for the processor's nearest cache.
      pending_(std::max<size_t>(2048, 4 * (taps_.reach() + factor))),
      held_(taps_.size() / 2),
      factor_(factor),
      output_rate_hz_(rate_hz / factor),
      oscillator_(-offset_hz / rate_hz, 256) {}

void Decimator::push(std::span<const Sample> input, std::vector<Sample>& output) {
  const size_t needed = std::max(taps_.size(), factor_);
  const auto outputs_of = [&](size_t size) { return size < needed ? 0 : (size - needed) / factor_ + 1; };
  size_t given = output.size();
  output.resize(given + outputs_of(held_ + input.size()));
  // Gives how many of the samples no later output needs.
  const auto filter = [&](const Sample* samples, size_t size) {
    const size_t count = outputs_of(size);
    taps_.apply(samples, factor_, std::span(output).subspan(given, count));
    given += count;
    return count * factor_;
  };
  const size_t overrun = taps_.reach() - taps_.size();
  for (size_t next = 0; next < input.size();) {
    // With nothing to mix, the samples are filtered where they lie.
    if (oscillator_.stands_still() && next >= held_ && input.size() - next > pending_.size()) {
      next -= std::exchange(held_, 0);
      next += filter(&input[next], input.size() - next - overrun);
    }
    const auto part = input.subspan(next, std::min(input.size() - next, pending_.size() - held_ - overrun));
    oscillator_.turn(part, &pending_[held_]);
    next += part.size();
    held_ += part.size();
    const size_t spent = filter(pending_.data(), held_);
    held_ -= spent;
    std::memmove(pending_.data(), pending_.data() + spent, held_ * sizeof(Sample));
  }
}

void Decimator::finish(std::vector<Sample>& output) { push(std::vector<Sample>(taps_.size() / 2), output); }

Subband::Subband(double rate_hz, double start_s, double offset_hz, double least_rate_hz, double pass_hz,
                 double stop_hz)
    : decimator_(rate_hz, offset_hz, decimation_for(rate_hz, least_rate_hz), pass_hz, stop_hz),
      history_(decimator_.output_rate_hz(), start_s) {}

std::span<const Sample> Subband::push(std::span<const Sample> input) {
  fresh_.clear();
  decimator_.push(input, fresh_);
  history_.append(fresh_);
  return fresh_;
}

std::span<const Sample> Subband::finish() {
  fresh_.clear();
  decimator_.finish(fresh_);
  history_.append(fresh_);
  return fresh_;
}

int decimation_for(double rate_hz, double least_rate_hz) {
  return static_cast<int>(std::fmin(1e9, std::fmax(1, rate_hz / least_rate_hz + 1e-9)));
}

Signal narrow(const Signal& signal, double offset_hz, double least_rate_hz, double pass_hz, double stop_hz) {
  Decimator decimator(signal.rate_hz, offset_hz, decimation_for(signal.rate_hz, least_rate_hz), pass_hz,
                      stop_hz);
  Signal result{{}, decimator.output_rate_hz(), signal.start_s};
  result.samples.reserve(
      static_cast<size_t>(static_cast<double>(signal.size()) * result.rate_hz / signal.rate_hz) + 2);
  decimator.push(signal.samples, result.samples);
  decimator.finish(result.samples);
  return result;
}

Sample interpolate(const Signal& signal, double t_s) {
  Sample value;
  read_between(signal, (t_s - signal.start_s) * signal.rate_hz, 0, {&value, 1});
  return value;
}

Signal resample(const Signal& signal, double start_s, double rate_hz, long count) {
  Signal result{std::vector<Sample>(std::max(0L, count)), rate_hz, start_s};
  read_between(signal, (start_s - signal.start_s) * signal.rate_hz, signal.rate_hz / rate_hz, result.samples);
  return result;
}

std::vector<double> unwrapped_phase(const std::vector<Complex>& values) {
  std::vector<double> phases;
  phases.reserve(values.size());
  double last = 0;
  for (const Complex value : values) {
    const double angle = std::arg(value);
    last = angle + kTwoPi * std::rint((last - angle) / kTwoPi);
    phases.push_back(last);
  }
  return phases;
}

}  // namespace bb
