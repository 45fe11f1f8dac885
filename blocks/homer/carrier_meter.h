// Follows a homer's carrier, so that its envelope can be read coherently and its shifts are seen.
#pragma once

#include <vector>

#include "blocks/base/measurement.h"
#include "blocks/dsp/signal.h"

namespace bb::homer {

struct CarrierReading {
  Measurement mean_hz;
  /// In each tenth of a second in which it stood clear of the noise.
  std::vector<Measurement> moments_hz;
};

/// Turns the signal so that its carrier, which lies within 1.4 kHz of 0 Hz, is real.
CarrierReading lock_to_carrier(Signal& signal);

}  // namespace bb::homer
