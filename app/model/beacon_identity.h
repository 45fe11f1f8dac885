// Who a 406 MHz message is from, whichever protocol carries it.
#pragma once

#include "blocks/coding/field.h"
#include "blocks/messages/beacon_message.h"

namespace bb {

/// Each is empty where the message does not give it.
struct BeaconIdentity {
  std::string call_sign;
  std::string aircraft_registration;
  std::string aircraft_address;
  std::string aircraft_operator;
  std::string certificate;
  std::string serial_number;
};

BeaconIdentity identity_in(const BeaconMessage& message);
/// The five characters that registration forms ask for, to catch a mistyped Hex ID.
std::string checksum_of(std::string_view hex_id);

/// Nothing if the message lacks the field, or it cannot be trusted.
std::optional<FieldView> field_in(const BeaconMessage& message, std::string_view key);
std::optional<int64_t> number_in(const BeaconMessage& message, std::string_view key);
/// Whether a first-generation ELT(DT) sends its operator in place of the position's offsets.
bool names_operator(const BeaconMessage& message);

}  // namespace bb
