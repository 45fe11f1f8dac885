// The timing of a homer's Morse letter.
#pragma once

#include <string>
#include <vector>

#include "app/model/coverage.h"

namespace bb::emulator {

/// EPIRB C.3 e
inline constexpr double kMorseToneHz = 1000;

struct Morse {
  /// From the first element's start.
  std::vector<Interval> elements;
  /// With the closing space, after which the sweep begins.
  double length_s = 0;
};

/// Up to four letters or digits (ITU-R M.1677). Throws std::invalid_argument with what is allowed.
Morse morse_of(const std::string& text);

}  // namespace bb::emulator
