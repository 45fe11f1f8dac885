#pragma once

#include <chrono>
#include <thread>

#include "hw/utc.h"

// Host time: seconds on the computer's steady clock, which all its processes share. Live radios are laid on
// it.
namespace bb::hw {

inline double host_s() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline void sleep_until(double t_s) {
  std::this_thread::sleep_for(std::chrono::duration<double>(t_s - host_s()));
}

/// By the system clock as it stood at the first call, so that a later step of that clock moves nothing.
inline UtcTime utc_at(double t_s) {
  static const UtcTime zero = later(std::chrono::system_clock::now(), -host_s());
  return later(zero, t_s);
}

}  // namespace bb::hw
