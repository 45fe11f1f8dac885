// Makes the waveform of a second-generation burst.
#pragma once

#include "blocks/base/bits.h"
#include "blocks/sgb/constants.h"
#include "blocks/stream/waveform.h"

namespace bb::sgb {

enum class PulseShape {
  half_sine,
  root_raised_cosine,
  /// With its sidelobes taken off, as a transmitter's filter does. A bare one only just meets the mask.
  filtered_half_sine,
};

/// The defaults are nominal.
struct Modulation {
  bool self_test = false;
  PulseShape pulse = PulseShape::half_sine;
  /// At the middle of the burst.
  double chip_rate_hz = kChipRateHz;
  double chip_drift_hz_per_s = 0;
  /// How far Q lags I. Negative makes it lead.
  double iq_offset_chips = 0.5;
  /// Q over I.
  double iq_ratio = 1;
  /// Symbols are too strong and too weak in turn by this fraction.
  double evm = 0;
  double power_rise_s = 50e-6;
  double power_fall_s = 50e-6;
  /// How long the transmitter sends its code again after the last chip.
  double tail_s = 0;
};

/// Time 0 is the start of the first chip. `message` has 250 bits.
Waveform modulate(const Bits& message, const Modulation& modulation = {});

}  // namespace bb::sgb
