// Tells a radio whose clock is further off than was assumed from a beacon that is off its frequencies.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The least error of the clock, in ppm, by which every signal would be on its frequency. Nothing if no
/// frequency failed, if the clock is known, or if no one error explains them all.
std::optional<double> suspected_clock_ppm(const Evidence& evidence, const Checks& checks);

}  // namespace bb
