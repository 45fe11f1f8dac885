#include "app/model/burst_schedule.h"

namespace bb {

std::vector<Stage> schedule_of(Generation generation, BeaconKind kind, bool two_way) {
  const bool second = generation == Generation::second;
  if (kind == BeaconKind::elt_dt)
    return {{4.8, 5, 23}, {9.8, 10, 18}, {27, 30, 0, second ? 73 : kLeastSample, 0.8, true}};
  // T.001 gives no figure for "randomised". An even spread has a deviation of 1.44 s.
  if (!second) return {{47.5, 52.5, 0, kLeastSample, 0.5}};
  return {{4.8, 5, 5}, {25, 35, two_way ? 119 : 59, 59, 2.5, !two_way}, {115, 125, 0, 50, 2.5, !two_way}};
}

}  // namespace bb
