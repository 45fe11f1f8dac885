// The ten-bit characters of ITU-R M.493, in which DSC and small-craft calls are sent.
#pragma once

#include <optional>

#include "blocks/base/bits.h"

namespace bb {

inline constexpr int kCharacterBits = 10;

/// In the order sent: seven bits from the lowest, then their count of zeros from its highest.
Bits bits_of_character(int value);
/// The one that begins at bit `first`. Nothing if its count of zeros is wrong, or the bits end too soon.
std::optional<int> read_character(const Bits& bits, int first);

}  // namespace bb
