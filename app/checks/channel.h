// Judges a first-generation carrier against the channels that the beacon may be on.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Against the channel on the label, or else the one that suits the beacon best.
Check judge_channel(const Evidence& evidence, const BeaconMessage& message, Measurement frequency_hz);

}  // namespace bb
