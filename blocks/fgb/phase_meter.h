// Measures a first-generation burst's phase deviation apart from the wander of its carrier.
#pragma once

#include <span>
#include <vector>

#include "blocks/base/measurement.h"

namespace bb::fgb {

/// The part of a half-bit that is clear of even very slow edges.
inline constexpr double kPlateauPart = 0.4;

/// A stretch of constant phase: half a bit's time of the carrier, or the middle of a half-bit.
struct Plateau {
  double t_s;
  double length_s;
  /// 0 in the carrier, else the sign of the modulation.
  int level;
  double phase_rad = 0;
  double amplitude = 0;
};

struct Deviation {
  /// Half the way from the negative phase to the positive one.
  Measurement swing_rad;
  /// How far their middle lies from the carrier; nothing if no carrier was heard.
  std::optional<Measurement> lean_rad;
  /// The swing in its weakest and its strongest sixteen bits, if it changes through the message.
  std::optional<std::pair<Measurement, Measurement>> extremes_rad;
  /// The carrier's phase in the middle of each bit's time, smoothed.
  std::vector<double> carrier_rad;

  double positive_rad() const { return lean_rad.value_or(Measurement{}).value + swing_rad.value; }
  double negative_rad() const { return lean_rad.value_or(Measurement{}).value - swing_rad.value; }
  /// Stores both phases (T.001 2.3.6), if there was a carrier to count them from.
  void record(Measurements& measurements) const;
};

/// The plateaus come in pairs, one pair for each bit's time. `noise_variance` is that of a bit's mean phase
/// in the message.
Deviation measure_deviation(std::span<const Plateau> plateaus, double noise_variance);

}  // namespace bb::fgb
