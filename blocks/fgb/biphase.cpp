#include "blocks/fgb/biphase.h"

#include <array>

#include "blocks/dsp/statistics.h"
#include "blocks/fgb/constants.h"

namespace bb::fgb {

HalfBits half_bits(const Integrator& signal, const BitClock& clock, int index) {
  const Complex middle = signal.up_to(clock.time_s(index + 0.5));
  return {middle - signal.up_to(clock.time_s(index)), signal.up_to(clock.time_s(index + 1)) - middle};
}

Bits sync_bits(bool self_test) {
  Bits bits;
  bits.append(self_test ? kSelfTestSync : kNormalSync, kSyncBits);
  return bits;
}

Sync find_sync(const Integrator& signal, double from_s, double to_s, double carrier_weight) {
  // The two patterns share their first 16 bits and are opposite in the rest.
  constexpr int kSharedBits = 16;
  constexpr double kSyncS = kSyncBits / kBitRateHz;
  constexpr double kStepS = 0.1 / kBitRateHz;
  Sync best{.clock = {from_s, 1 / kBitRateHz}};
  double best_score = -1;
  for (int step = 0; from_s + step * kStepS <= to_s; ++step) {
    const double start_s = from_s + step * kStepS;
    const double carrier = carrier_weight * std::abs(signal.average(start_s - kSyncS, start_s));
    for (int error = -7; error <= 7; ++error) {
      const BitClock clock = {start_s, 1 / (kBitRateHz * (1 + 0.007 * error))};
      std::array<Complex, 2> sums;
      Complex begin = signal.up_to(start_s);
      for (int i = 0; i < kSyncBits; ++i) {
        const Complex end = signal.up_to(clock.time_s(i + 1));
        const Complex difference = 2.0 * signal.up_to(clock.time_s(i + 0.5)) - begin - end;
        sums[i < kSharedBits ? 0 : 1] +=
            (kNormalSync >> (kSyncBits - 1 - i) & 1U) != 0 ? difference : -difference;
        begin = end;
      }
      const bool self_test = std::real(sums[0] * std::conj(sums[1])) < 0;
      const Complex correlation =
          (self_test ? sums[0] - sums[1] : sums[0] + sums[1]) / (kSyncBits * clock.bit_s);
      if (const double score = std::sqrt(std::norm(correlation)) + carrier; score > best_score) {
        best_score = score;
        best = {clock, self_test, correlation};
      }
    }
  }
  return best;
}

BitClock refine_clock(const Integrator& signal, BitClock clock, std::span<const Complex> references) {
  const auto count = static_cast<int>(references.size());
  const auto fit = [&](const BitClock& trial) {
    double sum = 0;
    for (int i = 0; i < count; ++i) {
      const HalfBits halves = half_bits(signal, trial, i);
      sum += std::real((halves.first - halves.second) * references[i]);
    }
    return sum;
  };
  constexpr std::array<std::pair<int, int>, 8> kMoves = {
      {{1, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
  double best = fit(clock);
  for (const double step_s : {100e-6, 50e-6, 50e-6, 25e-6, 12e-6}) {
    const BitClock from = clock;
    for (const auto& [start, end] : kMoves) {
      const BitClock trial = {from.start_s + start * step_s, from.bit_s + (end - start) * step_s / count};
      if (const double score = fit(trial); score > best) {
        best = score;
        clock = trial;
      }
    }
  }
  return clock;
}

int count_bits_sent(std::span<const double> strengths) {
  if (strengths.size() < kLongBits) return kShortBits;
  const double usual = mean(strengths.first(kShortBits));
  return mean(strengths.subspan(kShortBits)) > 0.6 * usual ? kLongBits : kShortBits;
}

}  // namespace bb::fgb
