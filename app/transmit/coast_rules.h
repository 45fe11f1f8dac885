// What the interlock lets the test base station say, on AIS and on channel 70.
#pragma once

#include "blocks/base/phrase.h"
#include "blocks/messages/ais_message.h"

namespace bb::live {

// Each gives why it may not go to a radio, or nothing. `unit_mmsi` is the one station that may be addressed.

/// Of a message from a test vessel or base station.
Phrase objection_to_content(const ais::Message& message, std::optional<int> unit_mmsi);
/// Of all that would be keyed on channel 70, from the first dot.
Phrase objection_to_dsc(const Bits& bits, std::optional<int> unit_mmsi);

}  // namespace bb::live
