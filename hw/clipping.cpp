#include "hw/clipping.h"

#include <algorithm>
#include <bit>

namespace bb::hw {

namespace {

BB_VECTORISED bool is_on_rails(std::span<const Sample> samples, std::optional<float> ceiling) {
  // Sizes of floats order as their bits do, and the compiler vectorises the integer maximum.
  int32_t peak_bits = 0;
  for (const float value : std::span(reinterpret_cast<const float*>(samples.data()), 2 * samples.size())) {
    peak_bits = std::max(peak_bits, std::bit_cast<int32_t>(value) & 0x7FFFFFFF);
  }
  const auto peak = std::bit_cast<float>(peak_bits);
  // Faint noise takes so few values that its greatest repeats.
  if (peak < 0.05F) return false;

  // On a rail one part stays put while the other moves, so the sample leaves the circle that a signal keeps
  // to.
  uint32_t at_ceiling = 0;
  uint32_t real_on_rail = 0;
  uint32_t imaginary_on_rail = 0;
  const float top = ceiling.value_or(2 * peak);
  const auto* values = reinterpret_cast<const float*>(samples.data());
  for (size_t i = 0; i < samples.size(); ++i) {
    const float real = std::abs(values[2 * i]);
    const float imaginary = std::abs(values[2 * i + 1]);
    at_ceiling += static_cast<uint32_t>(real >= top) | static_cast<uint32_t>(imaginary >= top);
    real_on_rail += static_cast<uint32_t>(real == peak) & static_cast<uint32_t>(imaginary > 0.4F * peak);
    imaginary_on_rail += static_cast<uint32_t>(imaginary == peak) & static_cast<uint32_t>(real > 0.4F * peak);
  }
  return at_ceiling > 2 + samples.size() / 2000 ||
         std::min(real_on_rail, imaginary_on_rail) > 4 + samples.size() / 500;
}

}  // namespace

bool is_clipped(std::span<const Sample> samples, std::optional<float> ceiling) {
  return is_on_rails(samples, ceiling);
}

std::vector<std::pair<size_t, size_t>> clipped_parts(std::span<const Sample> samples, double rate_hz,
                                                     std::optional<float> ceiling, bool radio_clipped) {
  std::vector<std::pair<size_t, size_t>> parts;
  const auto step = static_cast<size_t>(std::max(256.0, 0.01 * rate_hz));
  for (size_t first = 0; first < samples.size(); first += step) {
    const auto part = samples.subspan(first, std::min(step, samples.size() - first));
    if (radio_clipped || is_clipped(part, ceiling)) parts.emplace_back(first, first + part.size());
  }
  return parts;
}

}  // namespace bb::hw
