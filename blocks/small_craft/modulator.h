// Makes the waveform of a small-craft call.
#pragma once

#include "blocks/small_craft/frame.h"
#include "blocks/stream/waveform.h"

namespace bb::craft {

inline constexpr double kMarkHz = 1200;
inline constexpr double kLeadToneHz = 2100;

struct Modulation {
  double bit_rate_hz = 1200;
  double mark_hz = kMarkHz;
  /// The regulation gives 1,800 Hz for both rates, but only 2,400 Hz makes MSK of the higher one.
  double space_hz = 1800;
  double depth = 0.85;
  int dots = kLeastDots;
  double lead_tone_s = 0;
  double lead_tone_hz = kLeadToneHz;
};

/// Time 0 is the start of the modulation. The carrier, at half of full scale, is on a little longer.
Waveform modulate(const Bits& frame, const Modulation& modulation = {});

}  // namespace bb::craft
