// First-generation messages: C/S T.001 section 3 and Annexes A and B.
#pragma once

#include "blocks/coding/bch.h"
#include "blocks/coding/field.h"
#include "blocks/messages/beacon_message.h"

namespace bb::fgb {

/// A bit whose log-likelihood ratio is this great was sent as it was heard.
inline constexpr double kSureLlr = 25;

const BchCode& bch1();
const BchCode& bch2();

/// Corrects and reads 112 or 144 bits. `llr`, if given, holds the receiver's confidence in each.
BeaconMessage decode(Bits bits, std::span<const double> llr = {}, Noise noise = Noise::any);
/// Reads the 60 bits of a 15 Hex ID.
BeaconMessage decode_hex_id(const Bits& id);
/// The fields that the message holds and that can be trusted.
std::vector<FieldView> explain(const BeaconMessage& message);

/// Whether its protocol has offsets to refine the position, and they were sent as their defaults.
bool has_default_offsets(const BeaconMessage& message);

struct Content {
  /// By the keys that explain() gives. A field that is left out takes its default.
  FieldValues fields;
  std::optional<Position> position;
  bool self_test = false;
  /// An ELT(DT)'s cancellation message.
  bool cancellation = false;
};

/// 144 bits, or 112 with the field `format` at 0. Throws std::invalid_argument with the cause.
Bits encode(const Content& content);

}  // namespace bb::fgb
