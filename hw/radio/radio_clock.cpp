#include "hw/radio/radio_clock.h"

#include <cmath>
#include <mutex>
#include <utility>

#include "hw/host_clock.h"

namespace bb::hw {

RadioClock read_clock(Radio& radio) {
  RadioClock best{0, 1e9};
  for (int attempt = 0; attempt < 5; ++attempt) {
    const double before_s = host_s();
    const double radio_s = radio.time_s();
    const double after_s = host_s();
    // The whole round trip, since the radio that it is compared with was read no better.
    if (after_s - before_s < best.uncertainty_s)
      best = {(before_s + after_s) / 2 - radio_s, after_s - before_s};
  }
  if (!radio.info().follows_pps) return best;
  static std::mutex mutex;
  static std::optional<double> shared_s;
  const std::scoped_lock lock(mutex);
  // A greater difference means another pulse, or a host that has drifted since an earlier run.
  if (!shared_s || std::abs(std::remainder(best.offset_s - *shared_s, 1.0)) > 0.02) {
    shared_s = best.offset_s;
    static bool is_first = true;
    if (!std::exchange(is_first, false)) return best;
  }
  return {*shared_s + std::round(best.offset_s - *shared_s), 1e-6};
}

UtcTime utc_at(double t_s, const RadioInfo& info, const RadioClock& clock) {
  return info.utc_at_zero ? later(*info.utc_at_zero, t_s - clock.offset_s) : utc_at(t_s);
}

}  // namespace bb::hw
