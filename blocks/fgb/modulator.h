// Makes the waveform of a first-generation burst.
#pragma once

#include "blocks/base/bits.h"
#include "blocks/fgb/constants.h"
#include "blocks/stream/waveform.h"

namespace bb::fgb {

/// The defaults are nominal. Each is defined as T.001 2.2 and 2.3 measure it.
struct Modulation {
  double carrier_s = kCarrierS;
  double bit_rate_hz = kBitRateHz;
  double phase_pos_rad = kPhaseRad;
  double phase_neg_rad = -kPhaseRad;
  double rise_s = 150e-6;
  double fall_s = 150e-6;
  /// Positive lengthens the positive half-bits.
  double symmetry = 0;
  double power_rise_s = 1e-3;
  /// How long the transmitter stays on after the last bit.
  double tail_s = 0;
};

/// Time 0 is the 90 % power point.
Waveform modulate(const Bits& bits, const Modulation& modulation = {});

}  // namespace bb::fgb
