#include "blocks/dsp/noise.h"

#include <algorithm>
#include <array>
#include <bit>

#include "blocks/dsp/kernels.h"

namespace bb {
namespace {

/// Scrambles a counter. Every bit of the result depends on every bit of it.
uint32_t scrambled(uint32_t bits) {
  bits = (bits ^ bits >> 16U) * 0x21F0AAADU;
  bits = (bits ^ bits >> 15U) * 0x735A2D97U;
  return bits ^ bits >> 15U;
}

/// Box and Muller's sizes and angles, since std::normal_distribution differs from one library to the next.
BB_VECTORISED void draw_polar(uint64_t seed, float power, std::span<float> turns, float* __restrict sizes) {
  const auto size_seed = static_cast<uint32_t>(seed);
  const auto turn_seed = static_cast<uint32_t>(seed >> 32U);
  for (uint32_t i = 0, count = turns.size(); i < count; ++i) {
    const uint32_t step = i * 0x9E3779B9U;
    const float uniform =
        static_cast<float>(static_cast<int32_t>(scrambled(size_seed + step) >> 1U)) * 0x1p-31F + 0x1p-32F;
    // Its logarithm, from its exponent and a series in the rest, which lies between 2/3 and 4/3.
    const int32_t exponent = (std::bit_cast<int32_t>(uniform) - 0x3F2AAAAB) >> 23;
    const auto rest = std::bit_cast<float>(std::bit_cast<int32_t>(uniform) - exponent * (1 << 23));
    const float x = (rest - 1) / (rest + 1);
    const float y = x * x;
    const float logarithm = static_cast<float>(exponent) * std::numbers::ln2_v<float> +
                            2 * x * (1 + y * (1.0F / 3 + y * (0.2F + y * (1.0F / 7))));
    sizes[2 * size_t{i}] = std::sqrt(power * std::abs(logarithm));
    sizes[2 * size_t{i} + 1] = 0;
    turns[i] = static_cast<float>(static_cast<int32_t>(scrambled(turn_seed + step) >> 8U)) * 0x1p-24F;
  }
}

}  // namespace

void add_noise(double density, std::mt19937_64& random, Signal& signal) {
  const auto power = static_cast<float>(density * signal.rate_hz);
  if (!(power > 0)) return;
  std::array<Sample, 1024> noise{};
  std::array<float, noise.size()> turns{};
  for (size_t first = 0; first < signal.samples.size(); first += noise.size()) {
    const size_t count = std::min(noise.size(), signal.samples.size() - first);
    draw_polar(random(), power, std::span(turns).first(count), reinterpret_cast<float*>(noise.data()));
    rotate(std::span(noise).first(count), turns);
    for (size_t i = 0; i < count; ++i) signal.samples[first + i] += noise[i];
  }
}

}  // namespace bb
