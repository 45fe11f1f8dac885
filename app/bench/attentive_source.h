// Live sources that do something about what they hear.
#pragma once

#include "app/emulator/test_base_station.h"
#include "app/receive/listen.h"
#include "app/receive/live_source.h"
#include "app/transmit/duplex_link.h"

namespace bb::live {

using Ending = bool (*)(const BeaconMessage& burst, int count);

/// Closes the period at the distress burst that ends the plan.
std::unique_ptr<hw::Source> until_enough(std::unique_ptr<hw::Source> source,
                                         std::shared_ptr<ListeningPeriod> period, Ending ends_at);

/// Gives the Class B unit that it hears its commands, through the interlock, and closes the period when that
/// is done.
std::unique_ptr<hw::Source> with_base_station(std::unique_ptr<hw::Source> source,
                                              std::shared_ptr<ListeningPeriod> period,
                                              std::unique_ptr<Interlock> interlock,
                                              const emulator::BaseStationSetup& base_station,
                                              const std::stop_token& stop);

}  // namespace bb::live
