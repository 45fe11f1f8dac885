#include "blocks/dsp/kernels.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace bb {
namespace {

// g++ passes a vector that is wider than the processor's through memory, which is ten times slower.
#ifdef __x86_64__
constexpr size_t kLanes = 8;
#else
constexpr size_t kLanes = 4;
#endif
using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

[[gnu::always_inline]] inline void store_total(const Lanes& sums, Sample& output) {
  using Four = float __attribute__((vector_size(4 * sizeof(float))));
  Four four = __builtin_shufflevector(sums, sums, 0, 1, 2, 3);
  if (kLanes > 4) four += __builtin_shufflevector(sums, sums, kLanes - 4, kLanes - 3, kLanes - 2, kLanes - 1);
  four += __builtin_shufflevector(four, four, 2, 3, 2, 3);
  std::memcpy(reinterpret_cast<float*>(&output), &four, sizeof output);
}

/// Several outputs at once share the loads of the weights, and keep the adders busy.
template <size_t kCount>
[[gnu::always_inline]] inline void sum_products(const float* values, size_t step,
                                                std::span<const float> weights, Sample* output) {
  Lanes sums[kCount] = {};
  for (size_t i = 0; i < weights.size(); i += kLanes) {
    Lanes weight;
    std::memcpy(&weight, &weights[i], sizeof weight);
#pragma GCC unroll 8
    for (size_t k = 0; k < kCount; ++k) {
      Lanes value;
      std::memcpy(&value, values + k * step + i, sizeof value);
      sums[k] += weight * value;
    }
  }
#pragma GCC unroll 8
  for (size_t k = 0; k < kCount; ++k) store_total(sums[k], output[k]);
}

constexpr size_t kTile = 3;

/// Loads, and not products, limit a filter. Where the outputs' samples overlap, each load serves three of
/// them, whose weights lie a step apart. The weights have zeros for two steps before and after them.
[[gnu::always_inline]] inline void sum_tile(const float* values, size_t step, std::span<const float> weights,
                                            Sample* output) {
  Lanes sums[kTile][kTile] = {};
  for (size_t i = 0; i < weights.size() + (kTile - 1) * step; i += kLanes) {
    Lanes shifted[kTile];
#pragma GCC unroll 3
    for (size_t k = 0; k < kTile; ++k) std::memcpy(&shifted[k], weights.data() + i - k * step, sizeof(Lanes));
#pragma GCC unroll 3
    for (size_t row = 0; row < kTile; ++row) {
      Lanes value;
      std::memcpy(&value, values + row * kTile * step + i, sizeof value);
#pragma GCC unroll 3
      for (size_t k = 0; k < kTile; ++k) sums[row][k] += shifted[k] * value;
    }
  }
#pragma GCC unroll 9
  for (size_t k = 0; k < kTile * kTile; ++k) store_total(sums[k / kTile][k % kTile], output[k]);
}

BB_VECTORISED void filter(const float* values, size_t step, std::span<const float> weights,
                          std::span<Sample> output) {
  constexpr size_t kCount = kTile * kTile;
  if (output.size() >= kCount && 4 * kTile * step <= weights.size()) {
    for (size_t k = 0; k < output.size(); k += kCount) {
      const size_t first = std::min(k, output.size() - kCount);
      sum_tile(values + first * step, step, weights, &output[first]);
    }
    return;
  }
  size_t k = 0;
  for (; k + 8 <= output.size(); k += 8) sum_products<8>(values + k * step, step, weights, &output[k]);
  for (; k < output.size(); ++k) sum_products<1>(values + k * step, step, weights, &output[k]);
}

BB_VECTORISED void filter_between(const float* values, const float* table, double first, double step,
                                  std::span<Sample> output) {
  constexpr long kWidth = 2L * FractionalTaps::kTaps;
  for (long k = 0; k < std::ssize(output); ++k) {
    const double position = first + step * static_cast<double>(k);
    const auto whole = static_cast<long>(position);
    const auto fraction =
        (static_cast<long>((position - static_cast<double>(whole)) * 2 * FractionalTaps::kFractions) + 1) / 2;
    const float* from = values + 2 * (whole + 1) - kWidth / 2;
    Lanes sums[2] = {};
#pragma GCC unroll 12
    for (long i = 0; i < kWidth; i += kLanes) {
      Lanes weight;
      Lanes value;
      std::memcpy(&weight, table + fraction * kWidth + i, sizeof weight);
      std::memcpy(&value, from + i, sizeof value);
      sums[i / kLanes % 2] += weight * value;
    }
    store_total(sums[0] + sums[1], output[k]);
  }
}

BB_VECTORISED void weigh_all(const float* __restrict values, std::span<const float> weights,
                             float* __restrict output) {
  for (size_t i = 0; i < weights.size(); ++i) {
    output[2 * i] = values[2 * i] * weights[i];
    output[2 * i + 1] = values[2 * i + 1] * weights[i];
  }
}

BB_VECTORISED void add_all_powers(const float* __restrict values, double* __restrict sums, size_t count) {
  for (size_t i = 0; i < count; ++i)
    sums[i] += values[2 * i] * values[2 * i] + values[2 * i + 1] * values[2 * i + 1];
}

BB_VECTORISED void rotate_all(float* values, const float* turns, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    // Adding this rounds to a whole number. The series are for half the angle, which is within a right one.
    constexpr float kRounder = 0x1.8p23F;
    const float x = static_cast<float>(kPi) * (turns[i] - ((turns[i] + kRounder) - kRounder));
    const float y = x * x;
    const float sine =
        x * (1 + y * (-1.0F / 6 +
                      y * (1.0F / 120 + y * (-1.0F / 5040 + y * (1.0F / 362880 - y * (1.0F / 39916800))))));
    const float cosine =
        1 + y * (-0.5F +
                 y * (1.0F / 24 + y * (-1.0F / 720 +
                                       y * (1.0F / 40320 + y * (-1.0F / 3628800 + y * (1.0F / 479001600))))));
    const float c = cosine * cosine - sine * sine;
    const float s = 2 * sine * cosine;
    const float real = values[2 * i];
    values[2 * i] = real * c - values[2 * i + 1] * s;
    values[2 * i + 1] = real * s + values[2 * i + 1] * c;
  }
}

template <size_t... kLane>
[[gnu::always_inline]] inline void swap_pairs(Lanes& lanes, std::index_sequence<kLane...> /*all*/) {
  lanes = __builtin_shufflevector(lanes, lanes, (kLane ^ 1U)...);
}

/// Each cosine stands twice, and each sine as -s and s, so a product needs one shuffle.
BB_VECTORISED void multiply_all(const float* values, const float* cosines, const float* sines, Sample factor,
                                std::span<float> output) {
  Lanes across;
  for (size_t i = 0; i < kLanes; ++i) across[i] = i % 2 == 0 ? -factor.imag() : factor.imag();
  size_t i = 0;
  for (; i + kLanes <= output.size(); i += kLanes) {
    Lanes cosine;
    Lanes sine;
    Lanes value;
    std::memcpy(&cosine, cosines + i, sizeof cosine);
    std::memcpy(&sine, sines + i, sizeof sine);
    std::memcpy(&value, values + i, sizeof value);
    Lanes swapped = value;
    swap_pairs(swapped, std::make_index_sequence<kLanes>());
    value =
        value * (cosine * factor.real() - sine * across) + swapped * (sine * factor.real() + cosine * across);
    std::memcpy(&output[i], &value, sizeof value);
  }
  for (; i < output.size(); i += 2) {
    const Sample value = Sample(values[i], values[i + 1]) * (Sample(cosines[i], sines[i + 1]) * factor);
    output[i] = value.real();
    output[i + 1] = value.imag();
  }
}

/// Of the even values and of the odd ones, or of their squares. Several sums at once keep the adders busy.
template <bool kSquares>
[[gnu::always_inline]] inline Complex sum_pairs(const float* values, size_t count) {
  std::array<double, 16> sums{};
  const auto term = [&](size_t i) { return kSquares ? square(values[i]) : double{values[i]}; };
  const size_t whole = count / sums.size() * sums.size();
  for (size_t i = 0; i < whole; i += sums.size()) {
    for (size_t k = 0; k < sums.size(); ++k) sums[k] += term(i + k);
  }
  Complex sum;
  for (size_t k = 0; k < sums.size(); k += 2) sum += Complex(sums[k], sums[k + 1]);
  for (size_t i = whole; i < count; i += 2) sum += Complex(term(i), term(i + 1));
  return sum;
}

BB_VECTORISED Complex sum_all(const float* values, size_t count) { return sum_pairs<false>(values, count); }
BB_VECTORISED Complex sum_squares(const float* values, size_t count) {
  return sum_pairs<true>(values, count);
}

/// Powers order as their bits do, and the compiler vectorises the integer maximum.
BB_VECTORISED int32_t greatest_power_bits(const float* values, size_t count) {
  int32_t most = 0;
  for (size_t i = 0; i < count; ++i)
    most = std::max(
        most, std::bit_cast<int32_t>(values[2 * i] * values[2 * i] + values[2 * i + 1] * values[2 * i + 1]));
  return most;
}

BB_VECTORISED void compress_all(float* values, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    const float scale =
        1 /
        std::sqrt(std::sqrt(values[2 * i] * values[2 * i] + values[2 * i + 1] * values[2 * i + 1] + 1e-37F));
    values[2 * i] *= scale;
    values[2 * i + 1] *= scale;
  }
}

}  // namespace

Taps::Taps(std::span<const float> weights)
    : size_(weights.size()), width_((2 * size_ + kLanes - 1) / kLanes * kLanes), doubled_(3 * width_) {
  for (size_t i = 0; i < size_; ++i) doubled_[width_ + 2 * i] = doubled_[width_ + 2 * i + 1] = weights[i];
}

size_t Taps::reach() const { return (width_ + kLanes) / 2; }

void Taps::apply(const Sample* samples, size_t step, std::span<Sample> output) const {
  filter(reinterpret_cast<const float*>(samples), 2 * step, std::span(doubled_).subspan(width_, width_),
         output);
}

FractionalTaps::FractionalTaps(double (*weight)(double distance)) {
  for (int fraction = 0; fraction <= kFractions; ++fraction) {
    for (int tap = 0; tap < kTaps; ++tap)
      doubled_.insert(
          doubled_.end(), 2,
          static_cast<float>(weight(tap + 1 - kTaps / 2.0 - static_cast<double>(fraction) / kFractions)));
  }
}

void FractionalTaps::apply(const Sample* samples, double first, double step, std::span<Sample> output) const {
  filter_between(reinterpret_cast<const float*>(samples), doubled_.data(), first, step, output);
}

void weigh(std::span<const Sample> samples, std::span<const float> weights, Sample* output) {
  weigh_all(reinterpret_cast<const float*>(samples.data()), weights, reinterpret_cast<float*>(output));
}

void add_powers(std::span<const Sample> samples, double* sums) {
  add_all_powers(reinterpret_cast<const float*>(samples.data()), sums, samples.size());
}

void rotate(std::span<Sample> samples, std::span<const float> turns) {
  rotate_all(reinterpret_cast<float*>(samples.data()), turns.data(), samples.size());
}

Oscillator::Oscillator(double step, size_t block)
    : step_(std::remainder(step, 1)), cosines_(2 * std::max<size_t>(1, block)), sines_(cosines_.size()) {
  const Complex turn = phasor(kTwoPi * step_);
  for (size_t i = 0; i < cosines_.size(); i += 2, block_turn_ *= turn) {
    cosines_[i] = cosines_[i + 1] = static_cast<float>(block_turn_.real());
    sines_[i + 1] = static_cast<float>(block_turn_.imag());
    sines_[i] = -sines_[i + 1];
  }
}

void Oscillator::turn(std::span<const Sample> samples, Sample* output) {
  const size_t block = cosines_.size() / 2;
  Complex factor = phasor(kTwoPi * phase_);
  for (size_t first = 0; first < samples.size(); first += block, factor *= block_turn_) {
    multiply_all(reinterpret_cast<const float*>(&samples[first]), cosines_.data(), sines_.data(),
                 Sample(factor),
                 {reinterpret_cast<float*>(output + first), 2 * std::min(block, samples.size() - first)});
  }
  phase_ += step_ * static_cast<double>(samples.size());
  phase_ -= std::round(phase_);
}

Complex sum_of(std::span<const Sample> samples) {
  return sum_all(reinterpret_cast<const float*>(samples.data()), 2 * samples.size());
}

double energy_of(std::span<const Sample> samples) {
  const Complex sums = sum_squares(reinterpret_cast<const float*>(samples.data()), 2 * samples.size());
  return sums.real() + sums.imag();
}

long strongest_of(std::span<const Sample> samples) {
  constexpr size_t kGroup = 64;
  std::span<const Sample> best;
  int32_t most = -1;
  for (size_t first = 0; first < samples.size(); first += kGroup) {
    const auto group = samples.subspan(first, std::min(kGroup, samples.size() - first));
    const int32_t power = greatest_power_bits(reinterpret_cast<const float*>(group.data()), group.size());
    if (power > most) best = group;
    most = std::max(most, power);
  }
  size_t place = 0;
  float greatest = 0;
  for (size_t i = 0; i < best.size(); ++i) {
    const float power = std::norm(best[i]);
    place = power > greatest ? i : place;
    greatest = std::max(greatest, power);
  }
  return &best[place] - samples.data();
}

void compress(std::span<Sample> samples) {
  compress_all(reinterpret_cast<float*>(samples.data()), samples.size());
}

}  // namespace bb
