// Lays a radio's own clock against host time.
#pragma once

#include "hw/radio/radio.h"

namespace bb::hw {

/// How a timed radio's clock lies against host time.
struct RadioClock {
  /// Host time less the radio's.
  double offset_s = 0;
  /// Against the other radios.
  double uncertainty_s = 0;
};

/// Radios that follow one pulse per second all get the first one's offset, give or take whole seconds.
RadioClock read_clock(Radio& radio);

/// By the radio's GPSDO, or else by the system clock.
UtcTime utc_at(double t_s, const RadioInfo& info, const RadioClock& clock);

}  // namespace bb::hw
