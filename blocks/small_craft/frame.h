// A call's bits: ten to a character, each character sent twice ("Class B" attachment 4, 2.2).
#pragma once

#include "blocks/coding/ten_bit_code.h"
#include "blocks/messages/small_craft_call.h"

namespace bb::craft {

inline constexpr int kLeastDots = 200;

/// The first twelve characters, which every call shares.
const Bits& sync_bits();
/// From the first sync character to the last ECC.
Bits frame_bits(const Characters& packet, bool ecc_covers_eos = true);

struct Frame {
  Call call;
  /// 0 if no end was found.
  int length_bits = 0;
};
/// `bits` begin with the sync, and may go on beyond the call.
Frame read_frame(const Bits& bits);

}  // namespace bb::craft
