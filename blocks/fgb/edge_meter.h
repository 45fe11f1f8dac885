// Measures a first-generation burst's phase edges, bit rate and symmetry.
#pragma once

#include "blocks/base/measurement.h"
#include "blocks/fgb/biphase.h"

namespace bb::fgb {

/// A burst with its carrier's phase taken out, and what its plateaus have shown.
struct SteadyBurst {
  Signal signal;
  BitClock clock;
  /// True where a half-bit is at the positive phase.
  std::vector<bool> halves;
  double amplitude = 0;
  double phase_pos_rad = 0;
  double phase_neg_rad = 0;
  /// How well the carrier is known, from which both count.
  double lean_uncertainty_rad = 0;
  /// Carrier power over noise density, in hertz.
  double cn0_hz = 0;
};

/// Stores the bit rate, rise, fall and symmetry (T.001 Figures 2.6 and 2.7), and gives the time at
/// which the modulation begins. `half_span_hz` is how far from the carrier the recording is flat.
std::optional<Measurement> measure_edges(const SteadyBurst& burst, double half_span_hz,
                                         Measurements& measurements);

}  // namespace bb::fgb
