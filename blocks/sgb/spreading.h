// The second generation's spreading codes and pulse shapes.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "blocks/base/bits.h"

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
  /// A time, from which those a whole number of grid points away are cheap to read.
  struct Place {
    const float* point;
    float fraction;

    float at(int points) const { return point[points] + fraction * (point[points + 1] - point[points]); }
  };

  ArmWaveform() = default;
  ArmWaveform(std::span<const float> chips, const Pulse& pulse) { assign(chips, pulse); }
  /// Keeps its memory, which is some 5 MB for a burst.
  void assign(std::span<const float> chips, const Pulse& pulse);

  /// It is kept `reach` grid points from both ends.
  Place place(double chips, int reach) const {
    const double position = std::min(static_cast<double>(std::ssize(grid_) - 2 - reach),
                                     std::max<double>(reach, chips * kGridPerChip + lead_));
    const auto index = static_cast<long>(position);
    return {&grid_[index], static_cast<float>(position - static_cast<double>(index))};
  }

  float at(double chips) const {
    const double position = chips * kGridPerChip + lead_;
    if (!(position >= 0 && position < static_cast<double>(grid_.size() - 1))) return 0;
    const auto index = static_cast<long>(position);
    return Place{&grid_[index], static_cast<float>(position - static_cast<double>(index))}.at(0);
  }

 private:
  std::vector<float> grid_;
  double lead_ = 0;
};

}  // namespace bb::sgb
