// The checks that shore maintenance (MSC/Circ.1039) adds to those on an active beacon.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The self-tests before and after the beacon is active, the held test switch, and the position.
void add_maintenance_checks(const Evidence& evidence, Checks& checks);

}  // namespace bb
