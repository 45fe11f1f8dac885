// Checks on out-of-band emissions between bursts (EPIRB 3.19).
#pragma once

#include "app/plans/plans.h"
#include "app/receive/listen.h"

namespace bb {

inline constexpr const char* kSweepPlan = "spurious";
/// The part of the rate, on either side of the centre, that a step measures.
inline constexpr double kSweptPart = 0.35;
/// Over twice an AIS pulse, so that the median of a step holds none.
inline constexpr double kSweepDwellS = 0.075;

struct SpuriousRange {
  std::string_view id;
  double low_hz;
  double high_hz;
  /// Whose calibration serves for it.
  std::string_view band;
};

std::span<const SpuriousRange> spurious_ranges();

/// Reads sweeps to their end: a capture for each step, with one on 406 MHz before and after it.
Report judge_spurious(const Sources& sources, const ListenOptions& options);

}  // namespace bb
