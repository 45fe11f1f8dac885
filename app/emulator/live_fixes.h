// The fixes of a serial GNSS receiver, kept so that a beacon's past can be played again as it was.
#pragma once

#include <chrono>
#include <deque>

#include "hw/nmea.h"

namespace bb::emulator {

class LiveFixes {
 public:
  /// Throws InputError.
  LiveFixes(const std::string& port, int baud);

  /// Takes what the receiver has sent, without waiting. It counts as having come at `t_s`.
  void read(double t_s);
  /// Gives them from the first on, and never waits. This must outlive it.
  std::unique_ptr<hw::NmeaInput> replay() const;

 private:
  class Replay;

  std::unique_ptr<hw::NmeaInput> port_;
  std::deque<hw::NmeaEpoch> epochs_;
  std::chrono::steady_clock::time_point opened_ = std::chrono::steady_clock::now();
};

}  // namespace bb::emulator
