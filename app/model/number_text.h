// Numbers with their units and uncertainties, as text.
#pragma once

#include <string_view>

#include "blocks/base/measurement.h"

namespace bb {

/// With a prefix that suits it, and as many digits as its uncertainty warrants: "150.2 ± 2.6 µs".
std::string to_string(Measurement measurement, std::string_view unit);
/// An exact number, such as a limit.
std::string to_string(double value, std::string_view unit);

}  // namespace bb
