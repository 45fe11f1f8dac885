// Numbers with their units and uncertainties, as text.
#pragma once

#include <string_view>

#include "blocks/base/measurement.h"

namespace bb {

/// With a prefix that suits it, and as many digits as its uncertainty warrants: "150.2 ± 2.6 µs". No digit
/// is worth much less than `finest`, or than 1 Hz of a radio frequency; the uncertainty then takes in the
/// rounding.
std::string to_string(Measurement measurement, std::string_view unit, double finest = 0);
/// A frequency's distance from its channel, with its sign: "+140 ± 30 Hz" or "-5 kHz".
std::string offset_text(Measurement offset_hz, double finest_hz);
/// An exact number, such as a limit.
std::string to_string(double value, std::string_view unit);

}  // namespace bb
