// Runs a beacon with live controls through radios, for a window to poll.
#pragma once

#include "app/emulator/live_beacon.h"
#include "app/transmit/interlock.h"

namespace bb::live {

/// It sends through the interlock, on a thread of its own. Destroying it keys the radios off.
class LiveEmulation {
 public:
  enum class State { arming, on_air, off };

  struct News {
    State state = State::arming;
    /// The UTC at 0 s, and the time since.
    hw::UtcTime start;
    double now_s = 0;
    std::vector<emulator::Emission> sent;
    Phrases warnings;
    /// Why it was refused or has ended, if not as planned.
    Phrase error;
    /// A homer that had been sent ends then.
    std::optional<double> cut_s;
  };

  /// The beacon starts ready. It is cleared as if it were switched on, since at any moment it may be.
  LiveEmulation(emulator::Scenario scenario, Clearance clearance);

  News poll();
  /// Null until it is on the air.
  std::shared_ptr<emulator::LiveBeacon> beacon();
  void stop() { thread_.request_stop(); }

 private:
  void run(emulator::Scenario scenario, const Clearance& clearance, const std::stop_token& stop);

  std::mutex mutex_;
  News news_;
  double zero_s_ = 0;
  std::shared_ptr<emulator::LiveBeacon> beacon_;
  std::jthread thread_;
};

}  // namespace bb::live
