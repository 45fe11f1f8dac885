#include "blocks/ais/preamble_scanner.h"

#include <volk/volk.h>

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
  for (const double value : frequency) pattern_.emplace_back(static_cast<float>((value - centre) / size));
  ones_.assign(pattern_.size(), 1);
}

double PreambleScanner::match(long first) const {
  const Sample* samples = &history_.signal().samples[first];
  const auto count = static_cast<unsigned>(pattern_.size());
  const Sample correlation = dot(samples, pattern_);
  float energy = 0;
  const auto* parts = reinterpret_cast<const float*>(samples);
  volk_32f_x2_dot_prod_32f_u(&energy, parts, parts, 2 * count);
  const Sample sum = dot(samples, ones_);
  // The last term keeps rounding from passing for a pattern in a steady input.
  const double varying = energy - std::norm(Complex(sum)) / count + 1e-4 * energy;
  return varying > 0 ? std::norm(Complex(correlation)) / varying : 0;
}

std::optional<double> PreambleScanner::next(double until_s) {
  history_.forget_before(position_s_);
  const Signal& signal = history_.signal();
  const long last = signal.size() - std::ssize(pattern_);
  const long step = std::max(1L, std::lround(0.4 * kBitS * signal.rate_hz));
  long first = signal.index_at(position_s_);
  for (const long end = std::min(last, signal.index_at(until_s)); first < end; first += step) {
    double best = match(first);
    if (best < threshold_) continue;
    // The training sequence repeats, so it half matches before it is wholly in view.
    const long reach = std::lround(12 * kBitS * signal.rate_hz);
    for (long later = first + 1; later < std::min(last, first + reach); ++later) {
      if (const double score = match(later); score > best) {
        best = score;
        first = later;
      }
    }
    position_s_ = signal.time_s(static_cast<double>(first)) + 3 * kBitS;
    return signal.time_s(static_cast<double>(first));
  }
  skip_to(signal.time_s(static_cast<double>(first)));
  return std::nullopt;
}

}  // namespace bb::ais
