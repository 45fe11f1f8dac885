// Live sources that do something about what they hear.
#pragma once

#include "app/emulator/test_base_station.h"
#include "app/radios/ask.h"
#include "app/receive/listen.h"
#include "app/receive/live_source.h"
#include "app/transmit/duplex_link.h"
#include "app/transmit/unit_port.h"

namespace bb::live {

using Ending = bool (*)(const BeaconMessage& burst, int count);

/// Closes the period at the distress burst that ends the plan.
std::unique_ptr<hw::Source> until_enough(std::unique_ptr<hw::Source> source,
                                         std::shared_ptr<ListeningPeriod> period, Ending ends_at);

struct BaseStationRun {
  emulator::BaseStationSetup setup;
  std::unique_ptr<Interlock> interlock;
  /// Null if the unit's output is not read.
  std::unique_ptr<UnitPort> port;
  std::unique_ptr<DuplexLink> link = std::make_unique<DuplexLink>();
  /// It is whole once the source has ended.
  std::shared_ptr<DialogueLog> log = std::make_shared<DialogueLog>();
};

/// Gives the Class B unit that it hears its commands, through the interlock, and closes the period when that
/// is done.
std::unique_ptr<hw::Source> with_base_station(std::unique_ptr<hw::Source> source,
                                              std::shared_ptr<ListeningPeriod> period, BaseStationRun run,
                                              const std::stop_token& stop);

struct ChangeRequest {
  /// The first Class B unit that is heard, if none is given.
  std::optional<int> mmsi;
  Say say;
  Ask ask;
};

/// Once the unit's static data has been heard, has the operator change it, and logs when. It closes the
/// period after a whole interval of the new data.
std::unique_ptr<hw::Source> asking_for_change(std::unique_ptr<hw::Source> source,
                                              std::shared_ptr<ListeningPeriod> period, ChangeRequest request,
                                              std::shared_ptr<DialogueLog> log);

}  // namespace bb::live
