#include "hw/radio/back_ends.h"

namespace bb::hw {

std::unique_ptr<Radio> open_radio(const std::string& args) {
  const DeviceArgs parsed = parse_device_args(args);
  return guarded("--device " + args, [&] {
    if (parsed.keys.contains("driver")) load_soapy_modules();
    return parsed.is_uhd ? open_uhd_radio(parsed) : open_soapy_radio(parsed);
  });
}

std::vector<std::string> find_usb_radios() {
  load_soapy_modules();
  std::vector<std::string> found;
  for (const std::string& serial : find_uhd_serials("b200")) found.push_back("type=b200,serial=" + serial);
  for (const char* driver : {"hackrf", "rtlsdr"}) {
    for (const std::string& serial : find_soapy_serials(driver))
      found.push_back(joined({{"driver", driver}, {"serial", serial}}));
  }
  return found;
}

}  // namespace bb::hw
