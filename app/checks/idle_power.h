// The check on the carrier that a beacon lets out between its 406 MHz bursts, or just before one.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Without a calibration, the burst is taken to have the least lawful power.
Check check_idle_power(const Evidence& evidence);

}  // namespace bb
