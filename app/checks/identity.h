// Checks that the beacon is the one on the label, and that its signals are those that its message describes.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// That one beacon is being judged, and that it agrees with all that was given from its label.
Check check_identity(const Evidence& evidence);
/// The same for equipment that has AIS alone.
Check check_mmsi(const Evidence& evidence);
/// The homer and the AIS identity against the message, where both were heard.
void add_coding_agreement(const Evidence& evidence, Checks& checks);

}  // namespace bb
