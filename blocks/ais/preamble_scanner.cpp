#include "blocks/ais/preamble_scanner.h"

#include <algorithm>

#include "blocks/ais/gmsk.h"
#include "blocks/dsp/filter.h"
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
  std::vector<double> energies((count - 1) * step + size + 1);
  std::vector<Complex> sums(energies.size());
  double energy = 0;
  Complex sum = 0;
  for (size_t i = 1; i < energies.size(); ++i) {
    energies[i] = energy += std::norm(Complex(samples[i - 1]));
    sums[i] = sum += Complex(samples[i - 1]);
  }
  std::vector<float> scores(count);
  for (long k = 0; k < count; ++k) {
    // The small term keeps rounding from passing for a pattern in a steady input.
    const double varying = 1.0001 * (energies[k * step + size] - energies[k * step]) -
                           std::norm(sums[k * step + size] - sums[k * step]) * share + 1e-12 * energy;
    scores[k] = varying > 0 ? static_cast<float>(std::norm(Complex(correlations[k])) / varying) : 0;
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
