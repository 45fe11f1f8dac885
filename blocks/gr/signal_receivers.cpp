#include "blocks/gr/signal_receivers.h"

#include <algorithm>

#include "blocks/ais/receiver.h"
#include "blocks/fgb/receiver.h"
#include "blocks/homer/receiver.h"
#include "blocks/sgb/receiver.h"
#include "blocks/small_craft/receiver.h"
#include "blocks/stream/energy_detector.h"

namespace bb {
namespace {

std::unique_ptr<Receiver> make_energy_detector(const Tuning& tuning, EventHandler on_event) {
  return std::make_unique<EnergyDetector>(tuning, std::move(on_event));
}

}  // namespace

ReceiverBlock::Setup receiver_of(EventType signal) {
  const std::string name = std::string(name_of(signal)) + "_receiver";
  switch (signal) {
    case EventType::sgb:
      return {name, {sgb::make_receiver}, {Feed::satellite, Feed::satellite_mirror, Feed::elsewhere}, false};
    case EventType::ais:
      return {name, {ais::make_receiver, ais::make_carrier_receiver}, {Feed::ais, Feed::elsewhere}};
    case EventType::homer:
      return {name, {homer::make_receiver}, {Feed::homer, Feed::homer_243, Feed::elsewhere}};
    case EventType::small_craft:
      return {name, {craft::make_receiver}, {Feed::craft, Feed::elsewhere}};
    default:
      return {name,
              {fgb::make_receiver, make_energy_detector},
              {Feed::satellite, Feed::satellite_mirror, Feed::elsewhere}};
  }
}

std::vector<ReceiverBlock::Setup> receivers_on(Feed feed) {
  using enum EventType;
  std::vector<ReceiverBlock::Setup> setups;
  for (const EventType signal : {fgb, sgb, ais, homer, small_craft}) {
    ReceiverBlock::Setup setup = receiver_of(signal);
    // Mere energy in the mirror is no beacon's, and a bare carrier off the AIS band is no AIS unit's.
    if (feed == Feed::satellite_mirror || (feed == Feed::elsewhere && signal == ais)) setup.makers.resize(1);
    if (std::ranges::count(setup.feeds, feed) > 0) setups.push_back(std::move(setup));
  }
  return setups;
}

}  // namespace bb
