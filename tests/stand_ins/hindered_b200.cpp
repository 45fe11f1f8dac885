// A module for UHD_MODULE_PATH: a B2xx that is plugged in but cannot be used. As in UHD, the search only logs
// why.
//
// STAND_IN_B200 says what it lacks: `firmware`, `fpga` (which is found, and fails to open) or `permission`.
#include <uhd/device.hpp>
#include <uhd/exception.hpp>
#include <uhd/utils/log.hpp>
#include <uhd/utils/paths.hpp>
#include <uhd/utils/static.hpp>

namespace {

bool lacks(std::string_view what) {
  const char* lack = std::getenv("STAND_IN_B200");
  return lack != nullptr && lack == what;
}

uhd::device_addrs_t find(const uhd::device_addr_t& hint) {
  if (hint.get("type", "") != "b200") return {};
  if (lacks("fpga")) return {uhd::device_addr_t("type=b200,serial=406")};
  if (lacks("permission")) UHD_LOG_ERROR("USB", "USB open failed: insufficient permissions.");
  try {
    // For UHD's own words.
    if (lacks("firmware")) uhd::find_image_path("stand_in_fw.hex");
  } catch (const uhd::exception& error) {
    UHD_LOG_WARNING("B200", error.what());
  }
  return {};
}

uhd::device::sptr make(const uhd::device_addr_t& /*address*/) {
  uhd::find_image_path("stand_in_fpga.bin");
  return nullptr;
}

}  // namespace

UHD_STATIC_BLOCK(register_hindered_b200) { uhd::device::register_device(find, make, uhd::device::USRP); }
