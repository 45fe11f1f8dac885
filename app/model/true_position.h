// Where a beacon under test really is.
#pragma once

#include <string>

#include "blocks/base/position.h"

namespace bb {

struct TruePosition {
  Position position;
  /// T.001 4.5.5.3 asks for a place that is known this well.
  double uncertainty_m = 10;
};

/// LAT,LON or LAT,LON,METRES; or an NMEA log, or a serial port (PORT or PORT:BAUD), whose fixes are averaged.
/// Throws std::invalid_argument, or InputError.
TruePosition to_true_position(const std::string& text);

}  // namespace bb
