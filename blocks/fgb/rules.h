// The coding rules that a first-generation message must keep.
#pragma once

#include "blocks/coding/field.h"
#include "blocks/messages/beacon_message.h"

namespace bb::fgb {

/// Adds where a valid message breaks the coding rules of T.001 Annex A. Bits after `sure_until` may have
/// been damaged on their way, and are not held against the beacon.
void find_faults(Layout layout, int sure_until, BeaconMessage& message);

}  // namespace bb::fgb
