#include "hw/radio/back_ends.h"

namespace bb::hw {

std::unique_ptr<Radio> open_radio(const std::string& args) {
  const DeviceArgs parsed = parse_device_args(args);
  return guarded(given(setting::kDevice, args), [&] {
    if (parsed.keys.contains("driver")) load_soapy_modules();
    return parsed.is_uhd ? open_uhd_radio(parsed) : open_soapy_radio(parsed);
  });
}

std::vector<UsbRadio> find_usb_radios() {
  load_soapy_modules();
  std::vector<UsbRadio> found;
  for (const std::string& serial : find_uhd_serials("b200"))
    found.push_back({"USRP", serial, "type=b200,serial=" + serial});
  for (const auto& [driver, kind, can_send] :
       {std::tuple{"hackrf", "HackRF", true}, {"rtlsdr", "RTL-SDR", false}}) {
    for (const std::string& serial : find_soapy_serials(driver))
      found.push_back({kind, serial, joined({{"driver", driver}, {"serial", serial}}), can_send});
  }
  return found;
}

}  // namespace bb::hw
