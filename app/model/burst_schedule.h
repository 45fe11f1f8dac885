// The stages in which a beacon repeats its 406 MHz burst.
#pragma once

#include <vector>

#include "blocks/messages/beacon_message.h"

namespace bb {

/// A part of a beacon's schedule, in which the intervals between its 406 MHz bursts keep to one range.
struct Stage {
  double low_s;
  double high_s;
  /// How many intervals it has; 0 if it goes on for good.
  int count = 0;
  /// Over how many intervals its randomness is judged; 0 if it is not random.
  int sample = 0;
  double least_deviation_s = 0;
  /// The least and the greatest interval must come within kExtremeS of the range's ends.
  bool needs_extremes = false;
};

inline constexpr double kExtremeS = 0.2;
/// The fewest intervals that show whether a period is random.
inline constexpr int kLeastSample = 17;

/// T.001 2.2.1 and T.018 2.2.1. `two_way` is a second-generation beacon with RLS two-way communication.
std::vector<Stage> schedule_of(Generation generation, BeaconKind kind, bool two_way);

}  // namespace bb
