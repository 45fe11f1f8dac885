// Measures a radio's clock by counting its samples against the computer's.
#pragma once

#include <stop_token>

#include "app/radios/setup.h"
#include "blocks/base/measurement.h"

namespace bb::live {

/// Gives the clock's error in ppm, positive if it runs fast. A stop ends the count early. Throws InputError,
/// also if the computer's clock is at any time not synchronised.
Measurement count_samples(const RadioOptions& options, double duration_s, const Say& say,
                          const std::stop_token& stop);

}  // namespace bb::live
