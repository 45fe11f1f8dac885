// The base station that gives a Class B unit under test its commands.
#pragma once

#include "app/emulator/base_script.h"
#include "app/emulator/sender.h"
#include "app/model/dialogue_log.h"

namespace bb::emulator {

struct BaseStationSetup {
  /// The first Class B unit that is heard, if none is given.
  std::optional<int> mmsi;
  /// How long the unit is left to itself first: two messages 24 need 13 minutes.
  double observe_s = 780;
  BaseScript script = BaseScript::commands;
  /// The unit's port is read, so a message of every kind is worth sending.
  bool reads_port = false;
  /// The level at the unit when the transmitter is at full scale. Carrier sense needs it.
  std::optional<Measurement> output_dbm;
};

/// From the first command to the end.
inline constexpr double kCommandsS = 190;

/// Throws InputError if its script cannot be sent so.
void check_setup(const BaseStationSetup& base_station);

/// A base station at the unit's own position. It marks the slots, and then does all that its script holds.
/// `start` is the time at 0 s, and the log must outlive it. It throws InputError on hearing a real station
/// beside the unit.
std::unique_ptr<Transceiver> make_test_base_station(const BaseStationSetup& base_station, hw::UtcTime start,
                                                    DialogueLog& log);

}  // namespace bb::emulator
