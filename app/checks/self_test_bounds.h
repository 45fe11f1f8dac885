// Cuts the evidence down to one self-test, or to the time in which the beacon was active.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Longer than the AIS burst of a GNSS self-test.
inline constexpr double kLongestSelfTestS = 20;

/// Leaves out what the beacon sent after its first self-test. True if there was any.
bool keep_first_self_test(Evidence& evidence);

/// Leaves out any self-test before the beacon was active, or after.
void leave_out_self_tests(Evidence& evidence);

}  // namespace bb
