// Words for messages and events, shared by the terminal and the window.
#pragma once

#include "blocks/coding/field.h"
#include "blocks/stream/event.h"

namespace bb {

std::vector<FieldView> fields_of(const BeaconMessage& message);
std::vector<FieldView> fields_of(const Event& event);
/// The digits of the interface's `message` key; empty for a Hex ID alone.
std::string message_hex(const BeaconMessage& message);

/// Label and text, for the lines above a message's fields.
using Facts = std::vector<std::pair<std::string, std::string>>;
Facts facts_of(const BeaconMessage& message);
Facts facts_of(const Event& event);

/// Such as "406 MHz, 1st gen." or "AIS 1".
std::string signal_name(const Event& event);
/// The Hex ID or MMSI, where there is one.
std::string identity_of(const Event& event);
/// One line on what an event holds.
std::string summary_of(const Event& event);
std::string summary_of(const BeaconMessage& message);

}  // namespace bb
