#include <algorithm>
#include <mutex>

#include "hw/radio/back_ends.h"

namespace bb::hw {
namespace {

/// One use of a device. The drivers give a second opening in one process the first one's device.
struct Opening {
  std::string identity;
  Direction direction;
  std::string clock;
  std::string time;
  bool is_duplex;
  /// Of an X3xx with two daughterboards.
  std::optional<size_t> board;
};

/// Why the device cannot take this use as well; empty if it can.
Phrase clash(const Opening& first, const DeviceArgs& args, Direction direction) {
  const bool is_other_board = direction == Direction::receive && first.board && first.board != args.channel;
  if (first.direction == direction && !is_other_board)
    return phrase("that radio is already in use here; tell radios apart with serial=");
  if (!first.is_duplex)
    return phrase("that radio is already in use here, and cannot send and receive at once");
  if ((args.states_clock && args.clock != first.clock) || (args.states_time && args.time != first.time))
    return phrase("that radio is already in use here with clock={},time={}; give the same both times",
                  first.clock, first.time);
  return {};
}

std::unique_ptr<Radio> open_or_share(DeviceArgs args, Direction direction) {
  // Held throughout, so that a second opening finds the first one's set-up done.
  static std::mutex mutex;
  static std::vector<std::weak_ptr<const Opening>> openings;
  const std::scoped_lock lock(mutex);
  std::erase_if(openings, [](const auto& opening) { return opening.expired(); });
  for (int instance = 2;; ++instance) {
    const FoundRadio found = args.is_uhd ? find_uhd_radio(args) : find_soapy_radio(args);
    std::shared_ptr<const Opening> first;
    Phrase cause;
    for (const auto& each : openings) {
      const auto other = each.lock();
      if (!other || other->identity != found.identity || !cause.empty()) continue;
      first = other;
      cause = clash(*other, args, direction);
    }
    if (cause.empty()) {
      if (first) std::tie(args.clock, args.time) = std::tie(first->clock, first->time);
      auto radio = args.is_uhd ? open_uhd_radio(args, found) : open_soapy_radio(args, found, direction);
      const auto opening = std::make_shared<const Opening>(
          Opening{found.identity, direction, args.clock, args.time, radio->info().is_duplex,
                  radio->info().has_two_boards ? std::optional(args.channel) : std::nullopt});
      openings.emplace_back(opening);
      radio->reserve(direction, opening);
      return radio;
    }
    // The chamber has any number of radios that were given no serial number.
    if (!args.is_chamber() || args.keys.contains("serial"))
      throw RadioError(given(setting::kDevice, args.text), cause);
    args.keys["instance"] = std::to_string(instance);
  }
}

}  // namespace

std::unique_ptr<Radio> open_radio(const std::string& args, Direction direction) {
  const DeviceArgs parsed = parse_device_args(args);
  return guarded(given(setting::kDevice, args), [&] {
    if (parsed.keys.contains("driver")) load_soapy_modules();
    return open_or_share(parsed, direction);
  });
}

std::vector<UsbRadio> find_usb_radios() {
  load_soapy_modules();
  std::vector<UsbRadio> found;
  const UhdSearch usrps = search_uhd({{"type", "b200"}});
  found.reserve(usrps.found.size());
  for (const FoundRadio& usrp : usrps.found)
    found.push_back({"USRP", usrp.value("serial"), "type=b200,serial=" + usrp.value("serial")});
  for (const auto& [driver, kind, can_send] :
       {std::tuple{"hackrf", "HackRF", true}, {"rtlsdr", "RTL-SDR", false}}) {
    for (const std::string& serial : find_soapy_serials(driver))
      found.push_back({kind, serial, joined({{"driver", driver}, {"serial", serial}}), can_send});
  }
  if (usrps.found.empty() && !usrps.hindrance.empty()) found.push_back({"USRP", "", "type=b200"});
  return found;
}

}  // namespace bb::hw
