// One run of the emulator: a profile, what is done to it, and for how long.
#pragma once

#include <algorithm>
#include <stop_token>

#include "app/emulator/beacon_model.h"
#include "app/emulator/emission.h"
#include "app/emulator/profile.h"
#include "hw/utc.h"

namespace bb::emulator {

struct Step {
  double t_s = 0;
  Action action = Action::on;
};

struct Scenario {
  Profile profile;
  /// What is done to the beacon, in time order.
  std::vector<Step> steps = {{}};
  /// Without one, a beacon that is left active runs for kUsualRunS, and any other until it has finished.
  std::optional<double> duration_s;
  uint64_t seed = 1;
  /// The time at 0 s.
  hw::UtcTime start = hw::kSimulationStart;
  /// Sent in place of all that the beacon would send.
  std::optional<AisTest> ais_test;
  /// Ends any wait for a serial port.
  std::stop_token stop;

  bool has_step(Action action) const { return std::ranges::count(steps, action, &Step::action) > 0; }
  /// Water activates only a beacon that is out of its bracket.
  bool may_activate() const {
    return has_step(Action::on) || (has_step(Action::wet) && has_step(Action::release));
  }
};

/// Long enough for the 15 minutes of the active plan and the 18 or 35 bursts of the performance plan.
inline constexpr double kUsualRunS = 960;

}  // namespace bb::emulator
