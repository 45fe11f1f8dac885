// For how long each of a beacon's other signals may interrupt its homer.
#pragma once

#include <algorithm>

#include "blocks/base/band.h"

namespace bb {

struct HomerAllowance {
  /// Of the signal that the homer makes way for.
  Band band;
  double gap_s;
  std::string_view clause;
};

inline constexpr HomerAllowance kHomerAllowances[] = {{Band::satellite, 2, "EPIRB 2.5 a"},
                                                      {Band::ais, 0.05, "EPIRB 2.5 e"}};

consteval double homer_allowance_s(Band band) {
  return std::ranges::find(kHomerAllowances, band, &HomerAllowance::band)->gap_s;
}

}  // namespace bb
