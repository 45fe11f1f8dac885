// Measures the depth and the duty cycle of a homer's modulation.
#pragma once

#include "blocks/homer/tone_track.h"

namespace bb::homer {

struct Depth {
  Measurement peak;
  /// As the modulation factor, but it goes on beyond 1 where the carrier reverses in the trough.
  Measurement drive;
};

/// Stores the modulation's duty and factor (EPIRB C.4.6.3, C.4.6.4). `envelope` has the carrier's phase taken
/// out.
std::optional<Depth> measure_depth(const Signal& envelope, const ToneTrack& track, double noise_density,
                                   Measurements& measurements);

}  // namespace bb::homer
