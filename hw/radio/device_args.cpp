#include "hw/radio/device_args.h"

#include <algorithm>
#include <sstream>

#include "hw/input_error.h"
#include "hw/text.h"

namespace bb::hw {
namespace {

bool is_one_of(const std::string& name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name) > 0;
}

/// Why these keys would make a driver broadcast; empty if they would not.
std::string search_fault(const KeyValues& keys) {
  const auto value = [&](const char* key) { return keys.contains(key) ? keys.at(key) : ""; };
  const std::string type = value("type");
  const std::string driver = value("driver");
  if (type.empty() && driver.empty())
    return "name the radio with driver= or type=, such as driver=hackrf, driver=rtlsdr, type=b200 or "
           "driver=chamber; `beaconbench devices` lists them";
  if (!type.empty() && type != "soapy") {
    return is_one_of(type, {"b200", "b100", "usrp1"}) || !value("addr").empty()
               ? ""
               : "a network radio is never searched for; give its address with addr=";
  }
  if (driver.empty() || driver == "uhd") return "type=soapy needs a driver= other than uhd";
  if (is_one_of(driver, {"chamber", "hackrf", "rtlsdr", "airspy", "airspyhf", "bladerf", "miri", "sdrplay"}))
    return "";
  const bool is_usb =
      value("uri").starts_with("usb:") || (driver == "lime" && value("media").starts_with("USB"));
  const bool has_address =
      !value(driver == "remote" ? "remote" : "addr").empty() || !value("hostname").empty();
  return is_usb || has_address ? ""
                               : "this driver is not known to keep off the network; give the radio's address "
                                 "with addr=, hostname=, remote= or uri=usb:";
}

}  // namespace

DeviceArgs parse_device_args(const std::string& text) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(given(setting::kDevice, text), cause);
  };
  DeviceArgs args{text};
  std::istringstream items(text);
  for (std::string item; std::getline(items, item, ',');) {
    if (trimmed(item).empty()) continue;
    const size_t equals = item.find('=');
    if (equals == std::string::npos)
      throw refusal("give KEY=VALUE pairs, such as driver=hackrf or type=b200");
    if (!args.keys.emplace(trimmed(item.substr(0, equals)), trimmed(item.substr(equals + 1))).second)
      throw refusal("a key is given twice");
  }
  const auto take = [&](const char* key, std::initializer_list<std::string_view> allowed) {
    const auto node = args.keys.extract(key);
    if (node.empty()) return std::string(allowed.size() > 0 ? *allowed.begin() : "");
    if (allowed.size() > 0 && !is_one_of(node.mapped(), allowed)) {
      std::string names;
      for (const std::string_view name : allowed) names += (names.empty() ? "" : ", ") + std::string(name);
      throw refusal(std::string(key) + " may be " + names);
    }
    return node.mapped();
  };
  args.states_clock = args.keys.contains("clock");
  args.states_time = args.keys.contains("time");
  args.states_channel = args.keys.contains("channel");
  args.clock = take("clock", {"internal", "external", "gpsdo"});
  args.time = take("time", {"internal", "external", "gpsdo"});
  args.antenna = take("antenna", {});
  args.channel = std::stoul(take("channel", {"0", "1"}));
  args.band = take("band", {"", "406", "ais", "homer", "243"});
  if (args.keys.contains("driver") && args.keys["driver"] == "uhd" && args.keys.contains("type") &&
      args.keys["type"] != "soapy")
    args.keys.erase("driver");
  if (const std::string fault = search_fault(args.keys); !fault.empty()) throw refusal(fault);
  // UHD would take these for USRPs with time stamps, and none of their habits would be worked round.
  if (args.keys.contains("type") && args.keys["type"] == "soapy" &&
      is_one_of(args.keys["driver"], {"hackrf", "rtlsdr", "airspy", "airspyhf"}))
    args.keys.erase("type");
  args.is_uhd = args.keys.contains("type") && !args.keys["type"].empty();
  return args;
}

std::string joined(const KeyValues& keys) {
  std::string text;
  for (const auto& [key, value] : keys)
    text.append(text.empty() ? "" : ",").append(key).append("=").append(value);
  return text;
}

}  // namespace bb::hw
