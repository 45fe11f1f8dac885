// Checks that a beacon's three signals keep out of each other's way.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Two of the beacon's signals on the air at once.
struct Collision {
  EventType first;
  EventType second;
  double t_s = 0;
  Measurement duration_s;
};

/// Gives the verdict, and adds every overlap that is certain or possible to `collisions`, in time order.
Check check_collisions(const Evidence& read, std::vector<Collision>& collisions);
/// That all its bands were heard at once for as long as the plan asks.
Check check_duration(const Evidence& evidence);

}  // namespace bb
