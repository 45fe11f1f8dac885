// The arguments that name a radio.
#pragma once

#include <map>
#include <string>

namespace bb::hw {

using KeyValues = std::map<std::string, std::string>;

/// What `--device` says.
struct DeviceArgs {
  std::string text;
  bool is_uhd = false;
  /// For the driver, without the keys below.
  KeyValues keys;
  /// "internal", "external" or "gpsdo".
  std::string clock;
  bool states_clock = false;
  std::string time;
  bool states_time = false;
  std::string antenna;
  size_t channel = 0;
  bool states_channel = false;
  /// The band that this radio is for; empty if not said.
  std::string band;

  bool is_chamber() const { return keys.contains("driver") && keys.at("driver") == "chamber"; }
};

/// Throws InputError, also for arguments with which a driver would search the network.
DeviceArgs parse_device_args(const std::string& text);
std::string joined(const KeyValues& keys);

}  // namespace bb::hw
