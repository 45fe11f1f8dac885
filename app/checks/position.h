// Checks on the positions that a beacon gives.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The furthest that its protocol's rounding can have moved a message's position.
double rounding_m(const BeaconMessage& message);

/// Their error on 406 MHz and on AIS, if the true position is given; any jump; and the holding of a lost one.
void add_position_checks(const Evidence& evidence, Checks& checks);

}  // namespace bb
