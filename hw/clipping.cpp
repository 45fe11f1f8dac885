#include "hw/clipping.h"

#include <algorithm>
#include <bit>

namespace bb::hw {

namespace {

BB_VECTORISED bool is_on_rails(std::span<const Sample> samples, std::optional<float> ceiling) {
  constexpr size_t kChunk = 128;
  const auto* values = reinterpret_cast<const float*>(samples.data());
  std::vector<float> peaks((samples.size() + kChunk - 1) / kChunk);
  float peak = 0;
  for (size_t chunk = 0; chunk < peaks.size(); ++chunk) {
    // Sizes of floats order as their bits do, and the compiler vectorises the integer maximum.
    int32_t peak_bits = 0;
    for (size_t i = 2 * chunk * kChunk; i < 2 * std::min((chunk + 1) * kChunk, samples.size()); ++i)
      peak_bits = std::max(peak_bits, std::bit_cast<int32_t>(values[i]) & 0x7FFFFFFF);
    peak = std::max(peak, peaks[chunk] = std::bit_cast<float>(peak_bits));
  }
  // Faint noise takes so few values that its greatest repeats.
  if (peak < 0.05F) return false;

  // On a rail one part stays put while the other moves, so the sample leaves the circle that a signal keeps
  // to.
  uint32_t at_ceiling = 0;
  uint32_t real_on_rail = 0;
  uint32_t imaginary_on_rail = 0;
  const float top = ceiling.value_or(2 * peak);
  for (size_t chunk = 0; chunk < peaks.size(); ++chunk) {
    if (peaks[chunk] < std::min(peak, top)) continue;
    for (size_t i = chunk * kChunk; i < std::min((chunk + 1) * kChunk, samples.size()); ++i) {
      const float real = std::abs(values[2 * i]);
      const float imaginary = std::abs(values[2 * i + 1]);
      at_ceiling += static_cast<uint32_t>(real >= top) | static_cast<uint32_t>(imaginary >= top);
      real_on_rail += static_cast<uint32_t>(real == peak) & static_cast<uint32_t>(imaginary > 0.4F * peak);
      imaginary_on_rail +=
          static_cast<uint32_t>(imaginary == peak) & static_cast<uint32_t>(real > 0.4F * peak);
    }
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
