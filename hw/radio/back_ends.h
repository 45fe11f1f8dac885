// What the UHD and SoapySDR back ends offer and share.
#pragma once

#include "hw/host_clock.h"
#include "hw/radio/device_args.h"
#include "hw/radio/radio.h"

namespace bb::hw {

std::unique_ptr<Radio> open_soapy_radio(const DeviceArgs& args);
std::unique_ptr<Radio> open_uhd_radio(const DeviceArgs& args);

/// The serial numbers of the radios that one named USB driver finds.
std::vector<std::string> find_soapy_serials(const std::string& driver);
std::vector<std::string> find_uhd_serials(const std::string& type);

/// Loads SoapySDR's modules, and our chamber from beside the program.
void load_soapy_modules();

inline constexpr const char* kNotFound =
    "no such radio was found. Is it plugged in, free of other programs, and may you use USB (group plugdev)?";

/// Runs driver code, and turns whatever it throws into a RadioError.
template <typename Call>
auto guarded(const Phrase::Argument& radio, Call call) {
  try {
    return call();
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw RadioError(radio, error.what());
  }
}

/// Waits up to `patience_s` for a sensor.
template <typename Sensor>
bool comes_true(double patience_s, Sensor sensor) {
  for (const double end_s = host_s() + patience_s; !sensor(); sleep_for(1e-3)) {
    if (host_s() > end_s) return false;
  }
  return true;
}

inline constexpr const char* kNoLock =
    "it does not lock to the reference; check the 10 MHz cable or the GPS antenna, or leave out clock=";

}  // namespace bb::hw
