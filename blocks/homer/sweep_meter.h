// Measures a homer's sweep and the depth of its modulation.
#pragma once

#include "blocks/homer/tone_track.h"

namespace bb::homer {

/// The tone, or the carrier too, may rest this long between two sweeps.
inline constexpr double kLongestRestS = 0.3;

/// Stores the sweep's ends and rate (EPIRB C.4.6.2), its direction and when it passes its middle.
/// `envelope` is the real one that was tracked, or empty if its single cycles cannot be trusted.
void measure_sweep(const Signal& envelope, const ToneTrack& track, double noise_density, Stretch& stretch,
                   Measurements& measurements);

struct Depth {
  Measurement peak;
  /// As the modulation factor, but it goes on beyond 1 where the carrier reverses in the trough.
  Measurement drive;
};

/// Stores the modulation's duty and factor (C.4.6.3, C.4.6.4). `envelope` has the carrier's phase taken out.
std::optional<Depth> measure_depth(const Signal& envelope, const ToneTrack& track, double noise_density,
                                   Measurements& measurements);

}  // namespace bb::homer
