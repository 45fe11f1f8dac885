// Reads Hex IDs and 406 MHz messages as people type them.
#pragma once

#include "blocks/messages/beacon_message.h"

namespace bb {

/// A 406 MHz message as it goes on the air, wrong bits and all.
struct RawMessage {
  Generation generation = Generation::first;
  Bits bits;
  /// It chooses the second generation's spreading code. The first generation's is in the bits.
  bool self_test = false;
};

/// Takes what read_hex() does, but no Hex ID, and corrects nothing.
RawMessage read_raw_message(std::string_view text);
/// As a receiver reads it.
BeaconMessage decode(const RawMessage& message);

/// Reads a message or Hex ID of either generation, told apart by its number of digits. It may be in
/// either case or in full-width characters, with spaces, and with 0x in front. Throws std::invalid_argument
/// with the cause.
BeaconMessage read_hex(std::string_view text);

/// The digits alone, in upper case. Throws std::invalid_argument on anything else.
std::string hex_digits(std::string_view typed);

}  // namespace bb
