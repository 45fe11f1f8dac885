#include "blocks/coding/ten_bit_code.h"

#include <bit>

namespace bb {
namespace {

uint64_t zeros_in(int value) { return 7 - std::popcount(static_cast<unsigned>(value) & 127U); }

}  // namespace

Bits bits_of_character(int value) {
  Bits bits;
  for (int i = 0; i < 7; ++i) bits.push_back((value >> i & 1) != 0);
  bits.append(zeros_in(value), 3);
  return bits;
}

std::optional<int> read_character(const Bits& bits, int first) {
  const int last = first + kCharacterBits - 1;
  if (last > bits.size()) return std::nullopt;
  int value = 0;
  for (int i = 0; i < 7; ++i) value |= bits.bit(first + i) ? 1 << i : 0;
  return bits.get(first + 7, last) == zeros_in(value) ? std::optional(value) : std::nullopt;
}

}  // namespace bb
