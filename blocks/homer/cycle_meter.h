// Finds the ends of a homer's sweep from the lengths of single cycles, as EPIRB C.4.6.2 does on an
// oscilloscope.
#pragma once

#include <optional>

#include "blocks/base/measurement.h"
#include "blocks/dsp/signal.h"

namespace bb::homer {

struct PitchRange {
  Measurement low_hz;
  Measurement high_hz;
};

/// The lowest and the highest pitch of a real envelope, whatever the sweep's shape. Nothing if noise would be
/// counted as cycles.
std::optional<PitchRange> measure_pitch_range(const Signal& envelope, double noise_density);

}  // namespace bb::homer
