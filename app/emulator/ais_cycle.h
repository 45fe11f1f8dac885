// The AIS slots of an active beacon.
#pragma once

#include "app/emulator/slot.h"
#include "blocks/base/random.h"
#include "hw/utc.h"

namespace bb::emulator {

inline constexpr int kPulsesPerBurst = 8;

/// Eight slots a minute, moving on every eighth minute (EPIRB D.2.7.1).
class AisCycle {
 public:
  /// It begins with the first slot from `first_s` on. `start` is the time at 0 s.
  AisCycle(double first_s, hw::UtcTime start, const Random& random);

  Slot next();

 private:
  /// How far into a UTC minute 0 s lies.
  double into_minute_s_;
  Random random_;
  /// The present burst's first, counted from that minute.
  long first_slot_;
  PulsePlace pulse_ = {.timeout = 7};
};

}  // namespace bb::emulator
