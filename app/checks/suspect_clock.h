// Tells a radio whose clock is further off than was assumed from a beacon that is off its frequencies.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

struct ClockSuspicion {
  /// The sizes of the errors by which every signal would be on its frequency.
  double least_ppm = 0;
  double most_ppm = 0;
};

/// Nothing if no frequency failed, if the clock is known, or if no one error explains them all.
std::optional<ClockSuspicion> suspect_clock(const Evidence& evidence, const Checks& checks);

}  // namespace bb
