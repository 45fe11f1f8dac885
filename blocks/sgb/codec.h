// Second-generation messages: C/S T.018 section 3 and Appendices B and C.
#pragma once

#include "blocks/coding/bch.h"
#include "blocks/coding/field.h"
#include "blocks/messages/beacon_message.h"
#include "blocks/sgb/layout.h"

namespace bb::sgb {

const BchCode& bch();

/// Corrects and reads 250 bits. Self-test is told by the spreading code, not by the bits.
BeaconMessage decode(Bits bits, bool self_test, std::span<const double> llr = {});
/// True if a Hex ID of any length has this generation's fixed bits (Table 3.11).
bool is_hex_id(const Bits& id);
/// Reads the 92 bits of a 23 Hex ID, or the 60 of its 15-digit cut.
BeaconMessage decode_hex_id(const Bits& id);
std::vector<FieldView> explain(const BeaconMessage& message);
/// The last four digits of the EPIRB's AIS identity, if the message gives them.
std::optional<int> ais_id_of(const BeaconMessage& message);

/// Whether the position is the default of a beacon that has no means of finding one.
bool has_no_receiver(const BeaconMessage& message);

struct Content {
  /// By the keys that explain() gives. A field that is left out takes its default.
  FieldValues fields;
  std::optional<Position> position;
  /// False selects the default position of a beacon that has no means of finding one.
  bool has_receiver = true;
};

/// 250 bits. Throws std::invalid_argument with the cause.
Bits encode(const Content& content);

}  // namespace bb::sgb
