// The bits of a digital selective call on VHF (ITU-R M.493-16, Annex 1).
#pragma once

#include <vector>

#include "blocks/coding/ten_bit_code.h"

namespace bb::dsc {

inline constexpr double kChannel70Hz = 156.525e6;
inline constexpr double kBitRateHz = 1200;
/// The tones of a 1 and of a 0 (1.3.2, 1.4).
inline constexpr double kOneHz = 1300;
inline constexpr double kZeroHz = 2100;
inline constexpr int kDots = 20;

inline constexpr int kEnd = 127;
inline constexpr int kEndAskingForAnswer = 117;
inline constexpr int kEndOfAnswer = 122;

/// A call from its format specifier, given once, to its end of sequence.
using Symbols = std::vector<int>;

/// From the dot pattern to the last character.
Bits frame_bits(const Symbols& call);

/// Where a receiver could take a phasing sequence to begin (3.3), in bits from 0. It may be before the first.
std::vector<int> phasings_in(const Bits& bits);

struct Reading {
  int first_bit = 0;
  Symbols symbols;
};
/// The calls whose error-check character is right.
std::vector<Reading> read_calls(const Bits& bits);

}  // namespace bb::dsc
