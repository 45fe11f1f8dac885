#include "blocks/sgb/spreading.h"

#include <array>

#include "blocks/dsp/signal.h"
#include "blocks/sgb/constants.h"

namespace bb::sgb {
namespace {

/// X^23 + X^18 + 1, read from register 0 (Figure 2-2).
std::vector<float> run_register(uint32_t state) {
  std::vector<float> chips(kChips);
  for (float& chip : chips) {
    chip = (state & 1U) != 0 ? -1 : 1;
    state = state >> 1U | ((state ^ state >> 18U) & 1U) << 22U;
  }
  return chips;
}

template <typename Shape>
Pulse sampled(int half_grid, Shape shape) {
  Pulse pulse;
  for (int i = -half_grid; i <= half_grid; ++i)
    pulse.push_back(static_cast<float>(shape(static_cast<double>(i) / kGridPerChip)));
  return pulse;
}

BB_VECTORISED void add_pulses(float* __restrict grid, std::span<const float> chips, const Pulse& pulse) {
  for (size_t chip = 0; chip < chips.size(); ++chip) {
    const float level = chips[chip];
    for (size_t i = 0; i < pulse.size(); ++i) grid[chip * kGridPerChip + i] += level * pulse[i];
  }
}

}  // namespace

const std::vector<float>& spreading_code(bool self_test, Arm arm) {
  // Table 2.2
  static const std::array codes = {
      run_register(0b00000000000000000000001), run_register(0b00110101100000111111100),
      run_register(0b10100101100100111110000), run_register(0b01111001110100100101000)};
  return codes[(self_test ? 2 : 0) + arm];
}

std::vector<float> spread(const Bits& message, bool self_test, Arm arm) {
  std::vector<float> chips = spreading_code(self_test, arm);
  for (int chip = kPreambleChips; chip < kChips; ++chip) {
    if (message.bit(2 * (chip / kChipsPerSymbol - kPreambleSymbols) + 1 + arm)) chips[chip] = -chips[chip];
  }
  return chips;
}

Pulse half_sine_pulse() {
  return sampled(kGridPerChip / 2, [](double chips) { return std::cos(kPi * chips); });
}

Pulse root_raised_cosine_pulse() {
  return sampled(5 * kGridPerChip, [](double chips) {
    constexpr double kRollOff = 0.8;
    // The nudge steps over the formula's removable singularities.
    const double x = chips + 1e-7;
    return (std::sin(kPi * x * (1 - kRollOff)) + 4 * kRollOff * x * std::cos(kPi * x * (1 + kRollOff))) /
           (kPi * x * (1 - square(4 * kRollOff * x))) / std::numbers::sqrt2;
  });
}

Pulse band_limited(const Pulse& pulse, double cutoff) {
  constexpr int kReachChips = 4;
  const int half = static_cast<int>(pulse.size()) / 2;
  return sampled(half + kReachChips * kGridPerChip, [&](double chips) {
    double sum = 0;
    for (int i = -half; i <= half; ++i) {
      const double x = chips - static_cast<double>(i) / kGridPerChip + 1e-7;
      if (std::abs(x) >= kReachChips) continue;
      sum += pulse[i + half] * std::sin(kTwoPi * cutoff * x) / (kPi * x) *
             square(std::cos(kPi * x / (2 * kReachChips)));
    }
    return sum / kGridPerChip;
  });
}

void ArmWaveform::assign(std::span<const float> chips, const Pulse& pulse) {
  grid_.assign(chips.size() * kGridPerChip + pulse.size(), 0);
  lead_ = (static_cast<double>(pulse.size()) - 1 - kGridPerChip) / 2;
  add_pulses(grid_.data(), chips, pulse);
}

}  // namespace bb::sgb
