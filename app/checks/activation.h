// Checks that a beacon switches on when it should, and stays silent when it should not.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// A self-test is no sign of activation.
Check check_activation(const Evidence& evidence);
/// A self-test breaks no silence, and shows that the radio hears the beacon.
Check check_silence(const Evidence& evidence);
/// Through a GNSS self-test that finds no fix.
Check check_no_fix_silence(const Evidence& evidence);

/// What the homer and AIS do while an alert is cancelled; nothing if none is.
std::optional<Check> check_cancellation_signals(const Evidence& evidence);

}  // namespace bb
