#pragma once

#include "blocks/common/beacon_message.h"

namespace bb {

/// Reads a message or Hex ID of either generation, told apart by its number of digits. It may be in
/// either case, with spaces, and with 0x in front. Throws std::invalid_argument with the cause.
BeaconMessage read_hex(std::string_view text);

/// The digits alone, in upper case. Throws std::invalid_argument on anything else.
std::string hex_digits(std::string_view text);

}  // namespace bb
