#include "hw/standing_run.h"

#include <algorithm>
#include <cmath>

namespace bb::hw {

size_t longest_live_run(double rate_hz) {
  // Longer than the trough of a homer's slowest tone, and than faint noise rests in 8 bits.
  constexpr double kLongestS = 0.003;
  return std::max<size_t>(256, static_cast<size_t>(kLongestS * rate_hz));
}

std::span<const Sample> find_standing_run(std::span<const Sample> samples, size_t longest) {
  // A run that matters covers one of these probes, or the last sample.
  for (size_t end = 0; end < samples.size();) {
    end = std::min(end + longest / 2 + 1, samples.size());
    const Sample level = samples[end - 1];
    // Infinities are GuardedSource's to report.
    if (!std::isfinite(std::norm(level))) continue;
    size_t begin = end - 1;
    while (begin > 0 && samples[begin - 1] == level) --begin;
    end += count_leading(samples.subspan(end), level);
    if (end - begin > (end == samples.size() ? 1 : longest)) return samples.subspan(begin, end - begin);
  }
  return samples.last(0);
}

size_t count_leading(std::span<const Sample> samples, Sample level) {
  return std::ranges::find_if(samples, [&](Sample one) { return one != level; }) - samples.begin();
}

}  // namespace bb::hw
