// A libhackrf.so.0 with one HackRF that stands in the virtual chamber, for our back end and SoapyHackRF's
// search to run over.
//
// STAND_IN_HACKRF holds the chamber's keys. STAND_IN_CALLS names a file for the calls that change the radio.
// With STAND_IN_NO_TUNING set, every retune fails; with STAND_IN_OLD_FIRMWARE, there is no underrun limit.
//
// STAND_IN_FIRMWARE names a folder for what outlasts a process. Only one handle can then be open. `limit`
// holds the underrun limit. `keyed` is there while the RF path is on, and holds the limit that was taken up
// for it: as in firmware 2022.09, only a stop or the closing of a handle switches that path off.
#include <SoapySDR/Types.hpp>
#include <libhackrf/hackrf.h>

#include <atomic>
#include <cstring>
#include <fstream>

#include "hw/chamber/virtual_hackrf.h"
#include "hw/host_clock.h"

namespace {

using namespace bb;
using Mode = hw::HackRfDevice::Mode;
using Stage = hw::HackRfDevice::Stage;

std::string variable(const char* name) { return std::getenv(name) != nullptr ? std::getenv(name) : ""; }

int note(const std::string& call) {
  std::ofstream(variable("STAND_IN_CALLS"), std::ios::app) << call << '\n';
  return HACKRF_SUCCESS;
}

void keep(const char* name, const std::string& text) {
  if (!variable("STAND_IN_FIRMWARE").empty())
    std::ofstream(variable("STAND_IN_FIRMWARE") + "/" + name) << text;
}

std::string kept(const char* name) {
  std::string text;
  if (!variable("STAND_IN_FIRMWARE").empty())
    std::ifstream(variable("STAND_IN_FIRMWARE") + "/" + name) >> text;
  return text;
}

void switch_off() {
  if (!variable("STAND_IN_FIRMWARE").empty())
    std::filesystem::remove(variable("STAND_IN_FIRMWARE") + "/keyed");
}

}  // namespace

struct hackrf_device {
  std::optional<chamber::FileLock> claim;
  chamber::Settings settings{SoapySDR::KwargsFromString("model=hackrf," + variable("STAND_IN_HACKRF"))};
  double opened_s = hw::host_s();
  chamber::VirtualHackRf firmware{settings, opened_s, opened_s};
  /// 0 while it is idle.
  std::atomic<uint32_t> active_mode = 0;

  template <typename Call>
  int request(Call call) {
    try {
      call(firmware);
      return HACKRF_SUCCESS;
    } catch (const std::runtime_error&) {
      return HACKRF_ERROR_LIBUSB;
    }
  }

  int set_gain(Stage stage, uint32_t gain_db) {
    return request([&](auto& it) { it.set_gain(stage, static_cast<int>(gain_db)); });
  }

  int start(Mode mode, hackrf_sample_block_cb_fn callback, void* context) {
    const auto call = [=, this](std::span<int8_t> bytes) {
      const auto size = static_cast<int>(bytes.size());
      hackrf_transfer transfer = {this,   reinterpret_cast<uint8_t*>(bytes.data()), size, size, context,
                                  context};
      callback(&transfer);
      return static_cast<size_t>(transfer.valid_length);
    };
    active_mode = mode == Mode::transmit ? 4 : 2;
    return request([&](auto& it) { it.start(mode, call); });
  }
};

extern "C" {

int hackrf_init() { return HACKRF_SUCCESS; }
int hackrf_exit() { return HACKRF_SUCCESS; }
const char* hackrf_error_name(hackrf_error) { return "HACKRF_ERROR_LIBUSB"; }
const char* hackrf_board_id_name(hackrf_board_id) { return "HackRF One"; }
uint32_t hackrf_compute_baseband_filter_bw(uint32_t bandwidth_hz) { return bandwidth_hz; }
uint32_t hackrf_compute_baseband_filter_bw_round_down_lt(uint32_t bandwidth_hz) {
  return bandwidth_hz - 1000000;
}

hackrf_device_list_t* hackrf_device_list() { return new hackrf_device_list_t{.devicecount = 1}; }
void hackrf_device_list_free(hackrf_device_list_t* list) { delete list; }
int hackrf_open_by_serial(const char* const /*desired_serial_number*/, hackrf_device** device) {
  auto opened = std::make_unique<hackrf_device>();
  const std::string firmware = variable("STAND_IN_FIRMWARE");
  if (!firmware.empty() && !opened->claim.emplace(firmware + "/claim").try_lock()) return HACKRF_ERROR_LIBUSB;
  *device = opened.release();
  return HACKRF_SUCCESS;
}
int hackrf_device_list_open(hackrf_device_list_t*, int, hackrf_device** device) {
  return hackrf_open_by_serial("", device);
}
int hackrf_close(hackrf_device* device) {
  switch_off();
  delete device;
  return HACKRF_SUCCESS;
}

int hackrf_board_id_read(hackrf_device*, uint8_t* value) {
  *value = 2;
  return HACKRF_SUCCESS;
}
int hackrf_version_string_read(hackrf_device*, char* version, uint8_t length) {
  std::strncpy(version, "stand-in", length);
  return HACKRF_SUCCESS;
}
int hackrf_board_partid_serialno_read(hackrf_device*, read_partid_serialno_t* read_partid_serialno) {
  *read_partid_serialno = {{1, 2}, {0, 0, 0, 0x406}};
  return HACKRF_SUCCESS;
}
int hackrf_si5351c_read(hackrf_device* device, uint16_t, uint16_t* value) {
  *value = device->settings.has_reference ? 0x01 : 0x51;
  return HACKRF_SUCCESS;
}

int hackrf_set_baseband_filter_bandwidth(hackrf_device*, uint32_t) { return HACKRF_SUCCESS; }
int hackrf_set_antenna_enable(hackrf_device*, uint8_t value) { return note("bias " + std::to_string(value)); }
int hackrf_set_sample_rate(hackrf_device* device, double freq_hz) {
  return device->request([&](auto& it) { it.set_rate(freq_hz); });
}
int hackrf_set_freq(hackrf_device* device, uint64_t freq_hz) {
  if (!variable("STAND_IN_NO_TUNING").empty()) return HACKRF_ERROR_LIBUSB;
  note("tune " + std::to_string(freq_hz));
  return device->request([&](auto& it) { it.set_frequency(freq_hz); });
}
int hackrf_set_amp_enable(hackrf_device* device, uint8_t value) {
  note("amp " + std::to_string(value));
  return device->set_gain(Stage::amplifier, value);
}
int hackrf_set_lna_gain(hackrf_device* device, uint32_t value) { return device->set_gain(Stage::lna, value); }
int hackrf_set_vga_gain(hackrf_device* device, uint32_t value) { return device->set_gain(Stage::vga, value); }
int hackrf_set_txvga_gain(hackrf_device* device, uint32_t value) {
  note("tx gain " + std::to_string(value));
  return device->set_gain(Stage::transmit_vga, value);
}

int hackrf_get_m0_state(hackrf_device* device, hackrf_m0_state* value) {
  if (!variable("STAND_IN_OLD_FIRMWARE").empty()) return HACKRF_ERROR_USB_API_VERSION;
  return device->request([&](auto& it) {
    const auto counts = it.counts().value();
    *value = {
        .active_mode = device->active_mode, .m0_count = counts.bytes, .num_shortfalls = counts.shortfalls};
  });
}

/// Steps through each range as the firmware's linear style does, with one block a step.
int hackrf_init_sweep(hackrf_device* device, const uint16_t* frequency_list, const int num_ranges,
                      const uint32_t num_bytes, const uint32_t step_width, const uint32_t offset,
                      const enum sweep_style style) {
  if (num_ranges < 1 || num_ranges > MAX_SWEEP_RANGES || num_bytes != BYTES_PER_BLOCK || style != LINEAR ||
      step_width == 0 || step_width % 1000000 != 0)
    return HACKRF_ERROR_INVALID_PARAM;
  std::vector<uint16_t> steps_mhz;
  for (const uint16_t* range = frequency_list; range < frequency_list + 2L * num_ranges; range += 2) {
    for (uint32_t mhz = range[0]; mhz == range[0] || mhz < range[1]; mhz += step_width / 1000000)
      steps_mhz.push_back(mhz);
  }
  return device->request([&](auto& it) { it.plan_sweep(steps_mhz, offset); });
}

int hackrf_set_tx_underrun_limit(hackrf_device*, uint32_t value) {
  if (!variable("STAND_IN_OLD_FIRMWARE").empty()) return HACKRF_ERROR_USB_API_VERSION;
  keep("limit", std::to_string(value));
  return HACKRF_SUCCESS;
}

int hackrf_is_streaming(hackrf_device*) { return HACKRF_TRUE; }
int hackrf_start_rx(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* rx_ctx) {
  return device->start(Mode::receive, callback, rx_ctx);
}
int hackrf_start_rx_sweep(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* rx_ctx) {
  note("sweep");
  return device->start(Mode::sweep, callback, rx_ctx);
}
int hackrf_stop_rx(hackrf_device* device) {
  device->firmware.stop();
  device->active_mode = 0;
  return HACKRF_SUCCESS;
}
int hackrf_start_tx(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* tx_ctx) {
  keep("keyed", kept("limit"));
  note("key on");
  return device->start(Mode::transmit, callback, tx_ctx);
}
int hackrf_stop_tx(hackrf_device* device) {
  device->firmware.stop();
  device->active_mode = 0;
  switch_off();
  return note("key off");
}

}  // extern "C"
