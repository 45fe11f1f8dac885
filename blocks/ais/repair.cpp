#include "blocks/ais/repair.h"

#include <algorithm>

#include "blocks/ais/gmsk.h"
#include "blocks/base/chance.h"
#include "blocks/dsp/statistics.h"
#include "blocks/messages/ais_layout.h"

namespace bb::ais {
namespace repair {

/// A symbol's error turns two levels in a row, after which the phase is right again. It shows in so many
/// bits.
constexpr int kBitsBefore = 1;
constexpr int kBitsSpanned = 4;
constexpr size_t kCarrierBits = 32;

/// The samples with the modulation and the carrier's wander taken off, so that they stand at phase 0.
std::vector<Sample> wiped(Signal samples, const Levels& levels, size_t per_bit) {
  GmskPhase(levels).wipe(samples, samples.start_s - 0.5 / samples.rate_hz, kBitS, 0);
  std::vector<Complex> bits(levels.size());
  for (size_t i = 0; i < bits.size(); ++i)
    bits[i] = mean(std::span(samples.samples).subspan(i * per_bit, per_bit));
  const std::vector<Complex> carrier = moving_average(bits, kCarrierBits);
  for (size_t i = 0; i < bits.size(); ++i) {
    const Sample back(std::conj(carrier[i]) / (std::abs(carrier[i]) + 1e-30));
    for (Sample& sample : std::span(samples.samples).subspan(i * per_bit, per_bit)) sample *= back;
  }
  return std::move(samples.samples);
}

/// For each level after the preamble, the chance that it and the next are wrong.
std::vector<double> chances_of_error(const Signal& samples, const Levels& levels) {
  const auto per_bit = static_cast<size_t>(std::lround(samples.rate_hz * kBitS));
  const std::vector<Sample> plain = wiped(samples, levels, per_bit);
  // By the two levels, how the signal would differ.
  std::array<std::vector<Complex>, 4> changes;
  for (unsigned pair = 0; pair < changes.size(); ++pair) {
    for (size_t k = 0; k < kBitsSpanned * per_bit; ++k) {
      const double bits = (static_cast<double>(k) + 0.5) / static_cast<double>(per_bit) - kBitsBefore - 0.5;
      const double turns = ((pair & 2U) != 0 ? 1 : -1) * phase_step(bits, kBt) +
                           ((pair & 1U) != 0 ? 1 : -1) * phase_step(bits - 1, kBt);
      changes[pair].push_back(1.0 - phasor(kPi * turns));
    }
  }
  std::vector<double> margins;
  for (size_t i = kPreambleBits; i + kBitsSpanned - kBitsBefore <= levels.size(); ++i) {
    const std::vector<Complex>& change = changes[(levels[i] > 0 ? 2 : 0) + (levels[i + 1] > 0 ? 1 : 0)];
    double margin = 0;
    for (size_t k = 0; k < change.size(); ++k)
      margin += std::real(Complex(plain[(i - kBitsBefore) * per_bit + k]) * change[k]);
    margins.push_back(margin);
  }
  scale_to_llr(margins);
  for (double& each : margins) each = 1 / (1 + std::exp(each));
  return margins;
}

}  // namespace repair

std::optional<Levels> repaired(const Signal& samples, const Levels& levels) {
  // Any less sure is no work of noise, and a transmitter's own fault must stay one.
  constexpr double kLeastChance = 0.003;
  // The CRC finds any two such errors. It misses one in 2^15 of the worse patterns.
  constexpr double kRequiredOdds = 1e5 / 32768;
  const auto frame = read_frame(levels);
  const long count =
      std::min({std::ssize(levels), long{frame ? frame->length_bits : kSlotBits - 2 * kRampBits},
                samples.size() / std::lround(samples.rate_hz * kBitS)});
  if (count < 2L * kPreambleBits) return std::nullopt;
  const std::vector<double> chances =
      repair::chances_of_error(samples, {levels.begin(), levels.begin() + count});
  for (size_t place = 0; place < chances.size(); ++place) {
    if (!(chances[place] > kLeastChance)) continue;
    Levels mended = levels;
    for (int8_t& level : std::span(mended).subspan(kPreambleBits + place, 2))
      level = static_cast<int8_t>(-level);
    const auto read = read_frame(mended);
    if (!read || !read->crc_ok || read->message.size() < kHeaderBits || !has_standard_length(read->message))
      continue;
    std::vector<double> others = chances;
    others[place] = 0;
    const double chance = chances[place] * (1 - chance_of_at_least(1, others));
    return chance > kRequiredOdds * chance_of_at_least(2, others) ? std::optional(mended) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace bb::ais
