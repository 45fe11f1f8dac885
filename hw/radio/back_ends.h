// What the UHD, SoapySDR and libhackrf back ends offer and share.
#pragma once

#include <filesystem>

#include "hw/hackrf_device.h"
#include "hw/host_clock.h"
#include "hw/radio/device_args.h"
#include "hw/radio/radio.h"

namespace bb::hw {

/// A radio as its driver's search gives it.
struct FoundRadio {
  KeyValues keys;
  /// The same for every opening that the driver would give the same device.
  std::string identity;

  std::string value(const std::string& key) const { return keys.contains(key) ? keys.at(key) : ""; }
};

/// The one that these arguments open. Both throw InputError.
FoundRadio find_soapy_radio(const DeviceArgs& args);
FoundRadio find_uhd_radio(const DeviceArgs& args);

std::unique_ptr<Radio> open_soapy_radio(const DeviceArgs& args, const FoundRadio& found, Direction direction);
std::unique_ptr<Radio> open_uhd_radio(const DeviceArgs& args, const FoundRadio& found);
std::unique_ptr<Radio> make_hackrf_radio(const DeviceArgs& args, const std::string& serial,
                                         Direction direction, std::shared_ptr<HackRfDevice> device);
/// Throws std::runtime_error.
std::shared_ptr<HackRfDevice> open_libhackrf(const std::string& serial);

/// The serial numbers of the radios that one named USB driver finds.
std::vector<std::string> find_soapy_serials(const std::string& driver);

struct UhdSearch {
  std::vector<FoundRadio> found;
  /// If none was found: why one that is plugged in cannot be used, and the cure.
  Phrase hindrance;
};
UhdSearch search_uhd(const KeyValues& keys);
/// The cause and the cure for what UHD logged or threw; empty if they are not known.
Phrase uhd_hindrance(std::string_view words);

/// A file of ours that lies at the same place beside the program, built or installed.
inline std::filesystem::path beside_program(const std::string& name) {
  std::error_code error;
  const auto program = std::filesystem::read_symlink("/proc/self/exe", error);
  return (program.parent_path() / BEACONBENCH_MODULES_FROM_BIN / name).lexically_normal();
}

/// Loads SoapySDR's modules, and our chamber from beside the program.
void load_soapy_modules();

inline const Phrase kNotFound = phrase(
    "no such radio was found. Is it plugged in, free of other programs, and may you use USB (group "
    "plugdev)?");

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

inline Phrase old_firmware_advice() {
  return phrase(
      "its firmware has no underrun limit, and would go on sending if this program were killed; update it to "
      "2022.09.1 or later with hackrf_spiflash");
}

inline const Phrase kNoLock = phrase(
    "it does not lock to the reference; check the 10 MHz cable or the GPS antenna, or leave out clock=");

}  // namespace bb::hw
