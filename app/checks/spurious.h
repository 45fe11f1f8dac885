// Checks on out-of-band emissions between bursts (EPIRB 3.19).
#pragma once

#include "app/checks/judge.h"
#include "app/model/readings.h"

namespace bb {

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

void add_spurious_checks(const SweepReadings& readings, Checks& checks);

}  // namespace bb
