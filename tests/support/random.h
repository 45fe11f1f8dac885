// Random contents for tests, from a seed.
#pragma once

#include "blocks/base/bits.h"
#include "blocks/base/random.h"

namespace bb::test {

class Random : public bb::Random {
 public:
  using bb::Random::Random;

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
};

}  // namespace bb::test
