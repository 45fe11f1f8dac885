// Makes the waveform of an AIS frame.
#pragma once

#include "blocks/ais/hdlc.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/stream/waveform.h"

namespace bb::ais {

/// The defaults are nominal, and keep within the power mask of M.1371 Annex 2, Figure 2.
struct Modulation {
  double deviation_hz = kDeviationHz;
  double bt = kBt;
  /// When the power reaches 90 %, after the slot's start.
  double full_power_s = 5 * kBitS;
  /// From 10 to 90 % power, both up and down.
  double ramp_s = 2 * kBitS;
  /// How long the transmitter stays on after the end flag.
  double tail_s = kBitS;
};

/// Inside the steeper mask of Annex 7, Figure 36, when it is sent kCarrierSenseDelayS into the slot.
inline constexpr Modulation kCarrierSenseModulation = {
    .full_power_s = 6.75 * kBitS, .ramp_s = 1.3 * kBitS, .tail_s = 0.3 * kBitS};

/// Time 0 is the start of the slot.
Waveform modulate(const Levels& frame, const Modulation& modulation = {});

}  // namespace bb::ais
