#pragma once

#include "blocks/common/beacon_message.h"
#include "blocks/common/field.h"

namespace bb::fgb {

/// Adds where a valid message breaks the coding rules of T.001 Annex A. Bits after `sure_until` may have
/// been damaged on their way, and are not held against the beacon.
void find_faults(Layout layout, int sure_until, BeaconMessage& message);

}  // namespace bb::fgb
