#include "hw/radio/hackrf_clock.h"

#include "hw/host_clock.h"

namespace bb::hw {

std::optional<HackRfClock::Reading> HackRfClock::read(HackRfDevice& device) {
  // The converter's and the filters' own delay.
  constexpr double kLeastS = 5e-5;
  const double before_s = host_s();
  const auto counts = device.counts();
  const double after_s = host_s();
  if (!counts) return std::nullopt;
  bytes_ += counts->bytes - last_.bytes;
  const bool fell_short = counts->shortfalls != last_.shortfalls;
  last_ = *counts;
  return Reading{bytes_ / 2, (before_s + after_s) / 2, (after_s - before_s) / 2 + kLeastS, fell_short};
}

}  // namespace bb::hw
