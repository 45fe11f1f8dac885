// Adds what a radio's reference and tuner may have done to the measurements of an event.
#pragma once

#include "blocks/stream/event.h"

namespace bb {

/// Within a second or two, even a bare crystal that is warming up keeps within this part of its frequency.
inline constexpr double kFastWander = 50e-9;

/// One reference drives the radio's tuning and its sample clock, so one figure serves for all.
void add_reference_error(double ppm, Event& event);
/// A tuner reaches only certain frequencies, and its driver reports the one that was asked for.
void add_tuning_error(double error_hz, Event& event);

}  // namespace bb
