#include "blocks/ais/preamble_scanner.h"

#include <algorithm>

#include "blocks/ais/gmsk.h"
#include "blocks/dsp/statistics.h"

namespace bb::ais {

PreambleScanner::PreambleScanner(double rate_hz, double start_s, double threshold)
    : history_(rate_hz, start_s), threshold_(threshold), position_s_(start_s) {
  const GmskPhase phase(preamble_levels());
  std::vector<double> frequency(static_cast<size_t>(kPreambleBits * kBitS * rate_hz));
  for (size_t i = 0; i < frequency.size(); ++i) {
    const double bits = static_cast<double>(i) * kBitRateHz / rate_hz;
    frequency[i] = phase.at(bits + 0.5) - phase.at(bits - 0.5);
  }
  const double centre = mean(frequency);
  const double size = deviation(frequency) * std::sqrt(frequency.size());
  std::vector<float> pattern(frequency.size());
  for (size_t i = 0; i < pattern.size(); ++i) pattern[i] = static_cast<float>((frequency[i] - centre) / size);
  pattern_ = Taps(pattern);
}

std::vector<float> PreambleScanner::matches(long first, long step, long count) const {
  const Sample* samples = &history_.signal().samples[first];
  std::vector<Sample> correlations(count);
  pattern_.apply(samples, step, correlations);
  const auto size = static_cast<long>(pattern_.size());
  const double share = 1 / static_cast<double>(size);
  // The small terms keep rounding from passing for a pattern in a steady input.
  const double least = 1e-12 * energy_of({samples, samples + (count - 1) * step + size});
  double energy = energy_of({samples, samples + size});
  Complex sum = sum_of({samples, samples + size});
  std::vector<float> scores(count);
  for (long k = 0; k < count; ++k) {
    for (long i = k > 0 ? (k - 1) * step : 0; i < k * step; ++i) {
      const Complex entering(samples[i + size].real(), samples[i + size].imag());
      const Complex leaving(samples[i].real(), samples[i].imag());
      energy += std::norm(entering) - std::norm(leaving);
      sum += entering - leaving;
    }
    const double varying = 1.0001 * energy - std::norm(sum) * share + least;
    // Most are far from any threshold, and are not worth a division.
    if (const double power = square(correlations[k].real()) + square(correlations[k].imag());
        varying > 0 && power > threshold_ / 2 * varying)
      scores[k] = static_cast<float>(power / varying);
  }
  return scores;
}

std::optional<double> PreambleScanner::next(double until_s) {
  history_.forget_before(position_s_);
  const Signal& signal = history_.signal();
  const long last = signal.size() - static_cast<long>(pattern_.reach());
  const long step = std::max(1L, std::lround(0.4 * kBitS * signal.rate_hz));
  long first = signal.index_at(position_s_);
  for (const long end = std::min(last, signal.index_at(until_s)); first < end;) {
    const std::vector<float> scores = matches(first, step, std::min(384L, (end - first + step - 1) / step));
    const auto hit = std::ranges::find_if(scores, [&](float score) { return score >= threshold_; });
    first += step * (hit - scores.begin());
    if (hit == scores.end()) continue;
    // The training sequence repeats, so it half matches before it is wholly in view.
    for (long moved = 1; moved > 0; first += moved) {
      const std::vector<float> later =
          matches(first, 1, std::min(last - first, std::lround(12 * kBitS * signal.rate_hz)));
      moved = std::ranges::max_element(later) - later.begin();
    }
    position_s_ = signal.time_s(static_cast<double>(first)) + 3 * kBitS;
    return signal.time_s(static_cast<double>(first));
  }
  skip_to(signal.time_s(static_cast<double>(first)));
  return std::nullopt;
}

}  // namespace bb::ais
