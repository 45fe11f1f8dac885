// The base station that gives a Class B unit under test its commands.
#pragma once

#include "app/emulator/sender.h"

namespace bb::emulator {

struct BaseStationSetup {
  /// The first Class B unit that is heard, if none is given.
  std::optional<int> mmsi;
  /// How long the unit is left to itself first: two messages 24 need 13 minutes.
  double observe_s = 780;
};

/// From the first command to the end.
inline constexpr double kCommandsS = 190;

/// A base station at the unit's own position. It marks the slots, and then gives every command that the
/// class-b plan judges. `start` is the time at 0 s. It throws InputError on hearing a real station beside the
/// unit.
std::unique_ptr<Transceiver> make_test_base_station(const BaseStationSetup& base_station, hw::UtcTime start);

}  // namespace bb::emulator
