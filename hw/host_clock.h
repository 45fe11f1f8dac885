// Host time: seconds on a steady clock that all the computer's processes share. Live radios are laid on it,
// and all live code reads it and waits on it here.
#pragma once

#include <optional>

#include "hw/utc.h"

namespace bb::hw {

class HostClock {
 public:
  virtual ~HostClock() = default;
  virtual double now_s() const = 0;
  virtual void sleep_until(double t_s) const = 0;
  virtual UtcTime utc_at_zero() const = 0;
  /// How far the system clock may be from UTC; nothing unless the kernel says that it is synchronised.
  virtual std::optional<double> error_s() const = 0;
};

/// The computer's, unless a test has loaded a library that defines beaconbench_host_clock(). No setting can
/// choose another, since a clock that stands still would also stop the transmitter's watchdog.
const HostClock& host_clock();

inline double host_s() { return host_clock().now_s(); }
inline void sleep_until(double t_s) { host_clock().sleep_until(t_s); }
inline void sleep_for(double length_s) { sleep_until(host_s() + length_s); }
inline UtcTime utc_at(double t_s) { return later(host_clock().utc_at_zero(), t_s); }

}  // namespace bb::hw
