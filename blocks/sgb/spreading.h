#pragma once

#include <span>
#include <vector>

#include "blocks/common/bits.h"

namespace bb::sgb {

enum Arm { kI = 0, kQ = 1 };

/// An arm's 38,400 chips at their signal levels: +1 for a 0 (T.018 2.2.3).
const std::vector<float>& spreading_code(bool self_test, Arm arm);
/// The code with an arm's bits on it: the preamble's zeros, then the odd bits on I and the even on Q.
std::vector<float> spread(const Bits& message, bool self_test, Arm arm);

/// One chip's pulse, sampled kGridPerChip times a chip. Its middle sample is the chip's middle.
using Pulse = std::vector<float>;
inline constexpr int kGridPerChip = 32;

/// The two pulses of T.018 2.3.3, each with a mean square of one half.
Pulse half_sine_pulse();
Pulse root_raised_cosine_pulse();
/// A pulse after a receiver that passes `cutoff` times the chip rate.
Pulse band_limited(const Pulse& pulse, double cutoff);

/// An arm's waveform. Time is in chips from the start of the first.
class ArmWaveform {
 public:
  ArmWaveform(std::span<const float> chips, const Pulse& pulse);

  float at(double chips) const {
    const double position = chips * kGridPerChip + lead_;
    if (!(position >= 0 && position < static_cast<double>(grid_.size() - 1))) return 0;
    const auto index = static_cast<size_t>(position);
    return grid_[index] +
           static_cast<float>(position - static_cast<double>(index)) * (grid_[index + 1] - grid_[index]);
  }

 private:
  std::vector<float> grid_;
  double lead_;
};

}  // namespace bb::sgb
