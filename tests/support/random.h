#pragma once

#include <random>

#include "blocks/common/bits.h"

namespace bb::test {

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed * 0x9E3779B97F4A7C15U + 1) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  int64_t below(int64_t count) { return static_cast<int64_t>(engine_() % count); }
  bool coin() { return below(2) == 1; }
  template <typename T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[below(std::ssize(choices))];
  }

  /// Turns `count` different bits from `first` to `last`.
  void flip(Bits& bits, int count, int first, int last) {
    const Bits original = bits;
    while (count > 0) {
      const auto number = static_cast<int>(first + below(last - first + 1));
      if (bits.bit(number) != original.bit(number)) continue;
      bits.flip(number);
      --count;
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace bb::test
