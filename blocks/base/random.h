// Random numbers that repeat from a seed.
#pragma once

#include <random>
#include <vector>

namespace bb {

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed * 0x9E3779B97F4A7C15U + 1) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  int64_t below(int64_t count) { return static_cast<int64_t>(engine_() % count); }
  bool coin() { return below(2) == 1; }
  /// A generator whose numbers do not depend on how many this one gives later.
  Random split() { return Random(engine_()); }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (int64_t count = std::ssize(items); count > 1; --count)
      std::swap(items[count - 1], items[below(count)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace bb
