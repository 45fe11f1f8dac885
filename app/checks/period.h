// The check on the time between 406 MHz bursts.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The repetition period against the schedule for the beacon's generation and kind.
Check check_period(const Evidence& evidence);

}  // namespace bb
