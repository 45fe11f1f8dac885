// The chance of many errors, from that of each.
#pragma once

#include <span>
#include <vector>

namespace bb {

/// That at least `count` of these independent events happen.
inline double chance_of_at_least(int count, std::span<const double> chances) {
  std::vector<double> of_count(count + 1);
  of_count[0] = 1;
  for (const double chance : chances) {
    of_count[count] += chance * of_count[count - 1];
    for (int k = count - 1; k >= 0; --k)
      of_count[k] = (1 - chance) * of_count[k] + (k > 0 ? chance * of_count[k - 1] : 0);
  }
  return of_count[count];
}

}  // namespace bb
