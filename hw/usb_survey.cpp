#include "hw/usb_survey.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace bb::hw {
namespace {

struct UsbProduct {
  /// The vendor's number and the product's.
  std::string_view numbers;
  std::string_view kind;
  std::string_view driver_package;
  std::string_view rule_package;
};

constexpr UsbProduct kUsbProducts[] = {{"1d50:6089", "HackRF", "soapysdr0.8-module-hackrf", "libhackrf0"},
                                       {"0bda:2832", "RTL-SDR", "soapysdr0.8-module-rtlsdr", "librtlsdr0"},
                                       {"0bda:2838", "RTL-SDR", "soapysdr0.8-module-rtlsdr", "librtlsdr0"},
                                       {"2500:0020", "USRP", "uhd-host", "uhd-host"},
                                       {"2500:0021", "USRP", "uhd-host", "uhd-host"},
                                       {"2500:0022", "USRP", "uhd-host", "uhd-host"},
                                       {"3923:7813", "USRP", "uhd-host", "uhd-host"},
                                       {"3923:7814", "USRP", "uhd-host", "uhd-host"}};

std::string attribute_of(const std::filesystem::path& device, const char* name) {
  std::string word;
  std::ifstream(device / name) >> word;
  return word;
}

}  // namespace

std::vector<PluggedRadio> survey_usb(const std::filesystem::path& root) {
  std::vector<PluggedRadio> radios;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(root / "sys/bus/usb/devices", error), end;
       !error && entry != end; entry.increment(error)) {
    const std::filesystem::path& device = entry->path();
    const auto* product = std::ranges::find(
        kUsbProducts, attribute_of(device, "idVendor") + ':' + attribute_of(device, "idProduct"),
        &UsbProduct::numbers);
    if (product == std::end(kUsbProducts)) continue;
    const std::filesystem::path node =
        root / fmt::format("dev/bus/usb/{:0>3}/{:0>3}", attribute_of(device, "busnum"),
                           attribute_of(device, "devnum"));
    radios.push_back({product->kind, product->driver_package, product->rule_package, node,
                      access(node.c_str(), R_OK | W_OK) == 0});
  }
  std::ranges::sort(radios, {}, &PluggedRadio::node);
  return radios;
}

Phrase cure_for(const PluggedRadio& radio) {
  return radio.is_permitted
             ? phrase(
                   "A radio ({}) is plugged in, but its driver cannot reach it. Close any other program that "
                   "uses it, install the package {}, and plug it in again.",
                   radio.kind, radio.driver_package)
             : phrase(
                   "A radio ({}) is plugged in, but you have no permission to use it. Install the package "
                   "{}, "
                   "run `sudo adduser $USER plugdev` in a terminal, log in again, and plug the radio in "
                   "again.",
                   radio.kind, radio.rule_package);
}

}  // namespace bb::hw
