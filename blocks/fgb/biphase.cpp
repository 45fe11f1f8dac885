#include "blocks/fgb/biphase.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/statistics.h"
#include "blocks/fgb/constants.h"

namespace bb::fgb {
namespace {

/// A signal's integral at even steps, from each eighth of a step. A search then only adds rows of them.
class Combs {
 public:
  static constexpr double kStepS = 0.1 / kBitRateHz;

  Combs(const Integrator& signal, double from_s, double to_s) {
    for (long k = 0; k < std::lround((to_s - from_s) / kTickS) + 2 * kCount; ++k)
      combs_[k % kCount].push_back(signal.up_to(from_s + static_cast<double>(k) * kTickS));
  }

  /// The row that begins this long after `from_s`, within 16 µs.
  const Complex* from(double delay_s) const {
    const long k = std::lround(delay_s / kTickS);
    return &combs_[k % kCount][k / kCount];
  }

 private:
  static constexpr long kCount = 8;
  static constexpr double kTickS = kStepS / kCount;
  std::array<std::vector<Complex>, kCount> combs_;
};

/// The two sync patterns share their first 16 bits and are opposite in the rest.
int part_of(int bit) { return bit < 16 ? 0 : 1; }
double sign_of(int bit) { return (kNormalSync >> (kSyncBits - 1 - bit) & 1U) != 0 ? 1 : -1; }

/// From the correlation of each part with the normal pattern.
Sync better_pattern(const BitClock& clock, const std::array<Complex, 2>& sums) {
  const bool self_test = std::real(sums[0] * std::conj(sums[1])) < 0;
  return {clock, self_test, (self_test ? sums[0] - sums[1] : sums[0] + sums[1]) / (kSyncBits * clock.bit_s)};
}

/// Adds a bit's first half less its second, at each start, from the integrals up to its three instants.
BB_VECTORISED void add_bit(double sign, const Complex* begin, const Complex* middle, const Complex* end,
                           std::span<Complex> sums) {
  for (size_t step = 0; step < sums.size(); ++step)
    sums[step] += sign * (2.0 * middle[step] - begin[step] - end[step]);
}

}  // namespace

HalfBits half_bits(const Integrator& signal, const BitClock& clock, int index) {
  const Complex middle = signal.up_to(clock.time_s(index + 0.5));
  return {middle - signal.up_to(clock.time_s(index)), signal.up_to(clock.time_s(index + 1)) - middle};
}

Bits sync_bits(bool self_test) {
  Bits bits;
  bits.append(self_test ? kSelfTestSync : kNormalSync, kSyncBits);
  return bits;
}

Sync find_sync(const Integrator& signal, double from_s, double to_s, double carrier_weight, double rate_hz) {
  constexpr double kSyncS = kSyncBits / kBitRateHz;
  constexpr int kMostError = 7;
  const auto bit_s = [=](int error) { return 1 / (rate_hz * (1 + 0.007 * error)); };
  if (to_s < from_s) return {.clock = {from_s, bit_s(0)}};
  const auto starts = static_cast<size_t>((to_s - from_s) / Combs::kStepS) + 1;
  const auto start_s = [&](size_t step) { return from_s + static_cast<double>(step) * Combs::kStepS; };
  const Combs combs(signal, from_s, to_s + kSyncBits * bit_s(-kMostError));
  std::vector<double> carriers(starts);
  for (size_t step = 0; step < starts; ++step)
    carriers[step] = carrier_weight * std::abs(signal.average(start_s(step) - kSyncS, start_s(step)));

  BitClock best = {from_s, bit_s(0)};
  double best_score = -1;
  for (int error = -kMostError; error <= kMostError; ++error) {
    std::array sums = {std::vector<Complex>(starts), std::vector<Complex>(starts)};
    for (int i = 0; i < kSyncBits; ++i) {
      const Complex* begin = combs.from(i * bit_s(error));
      const Complex* middle = combs.from((i + 0.5) * bit_s(error));
      const Complex* end = combs.from((i + 1) * bit_s(error));
      add_bit(sign_of(i), begin, middle, end, sums[part_of(i)]);
    }
    for (size_t step = 0; step < starts; ++step) {
      const BitClock clock = {start_s(step), bit_s(error)};
      const Sync sync = better_pattern(clock, {sums[0][step], sums[1][step]});
      if (const double score = std::sqrt(std::norm(sync.correlation)) + carriers[step]; score > best_score) {
        best_score = score;
        best = clock;
      }
    }
  }
  std::array<Complex, 2> sums;
  for (int i = 0; i < kSyncBits; ++i) {
    const HalfBits halves = half_bits(signal, best, i);
    sums[part_of(i)] += sign_of(i) * (halves.first - halves.second);
  }
  return better_pattern(best, sums);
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

bool ends_in_noise(std::span<const double> strengths) {
  constexpr int kTailBits = kLongBits - kShortBits;
  if (strengths.size() < kLongBits) return false;
  const auto before = strengths.subspan(kFirstFieldEnd - kTailBits, kTailBits);
  const auto tail = strengths.subspan(kShortBits);
  const double usual = mean(before);
  // Noise of any level puts at most a third of its bits so near the usual strength.
  const auto is_usual = [&](double strength) { return std::abs(strength - usual) < 0.35 * usual; };
  return mean(tail) > 2.5 * usual ||
         (deviation(before) < 0.25 * usual && deviation(tail) > 0.4 * mean(tail) &&
          std::ranges::count_if(tail, is_usual) < 0.6 * kTailBits);
}

void scale_bits_to_llr(std::vector<double>& soft) {
  constexpr size_t kLastBits = 3;
  if (soft.size() < kFirstFieldEnd) return scale_to_llr(soft);
  std::vector<double> sizes;
  for (const double value : std::span(soft).first(soft.size() - kLastBits)) sizes.push_back(std::abs(value));
  const double level = mean(sizes);
  const double scatter = std::max(deviation(sizes), 1e-3 * level);
  const double recent = mean(std::span(sizes).last(8));
  bool is_hit = false;
  for (double& value : std::span(soft).last(kLastBits)) {
    is_hit = is_hit || std::abs(std::abs(value) - recent) > std::max(5 * scatter, 0.6 * recent);
    if (is_hit) value = std::copysign(1e-9 * level, value);
  }
  const double scale = llr_scale(sizes);
  for (double& value : soft) value *= scale;
}

}  // namespace bb::fgb
