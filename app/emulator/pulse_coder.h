// Codes the AIS messages of an emulated beacon.
#pragma once

#include "app/emulator/beacon_model.h"
#include "app/emulator/navigator.h"
#include "app/emulator/slot.h"

namespace bb::emulator {

/// What an AIS message depends on.
struct PulseOccasion {
  Activity activity = Activity::active;
  PulsePlace pulse;
  int mmsi = 0;
  /// 15 digits.
  std::string hex_id;
  Navigation navigation;
  /// The time of day now, and at the fix.
  double utc_s = 0;
  double fix_utc_s = 0;
};

/// EPIRB 3.3.4.1, D.2.7 and D.2.8.
ais::Message code_pulse(const PulseOccasion& occasion);

}  // namespace bb::emulator
