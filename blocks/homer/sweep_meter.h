// Measures a homer's sweep.
#pragma once

#include "blocks/homer/tone_track.h"

namespace bb::homer {

/// The tone, or the carrier too, may rest this long between two sweeps.
inline constexpr double kLongestRestS = 0.3;

/// Stores the sweep's ends and rate (EPIRB C.4.6.2), its direction and when it passes its middle.
/// `envelope` is the real one that was tracked, or empty if its single cycles cannot be trusted.
void measure_sweep(const Signal& envelope, const ToneTrack& track, double noise_density, Stretch& stretch,
                   Measurements& measurements);

}  // namespace bb::homer
