// Lays a HackRF's stream on host time, by the firmware's count of bytes.
#pragma once

#include <optional>

#include "hw/hackrf_device.h"

namespace bb::hw {

/// For one stream. It must be read before the count wraps, which takes 107 s at 20 MS/s.
class HackRfClock {
 public:
  struct Reading {
    /// How many samples had passed the converter at `t_s`.
    int64_t samples = 0;
    double t_s = 0;
    double uncertainty_s = 0;
    /// Since the last reading, the stream has stood still for want of the host.
    bool fell_short = false;
  };

  /// Nothing from firmware that does not count.
  std::optional<Reading> read(HackRfDevice& device);

 private:
  HackRfDevice::Counts last_;
  int64_t bytes_ = 0;
};

}  // namespace bb::hw
