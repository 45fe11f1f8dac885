// A libhackrf.so.0 with one HackRF that stands in the virtual chamber, for SoapyHackRF to run over. It keeps
// the habits of libhackrf 2022.09: four transfers are in flight, and stopping cancels them.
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
#include <mutex>
#include <thread>

#include "hw/chamber/emitter.h"
#include "hw/chamber/front_end.h"
#include "hw/host_clock.h"

namespace {

using namespace bb;

constexpr long kTransfer = 131072;
constexpr long kInFlight = 4;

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
  double ratio = 1 + 1e-6 * settings.build.clock_ppm;
  chamber::FrontEnd front_end{settings, opened_s};
  chamber::Emitter emitter{settings};
  std::atomic<double> center_hz = 0;
  double rate_hz = 0;
  std::atomic<int> lna_db = 0, vga_db = 0, tx_db = 0, amp_db = 0;
  std::vector<int8_t> bytes = std::vector<int8_t>(2 * kTransfer);
  double started_s = 0;
  std::jthread thread;

  double time_s(long transfers) const {
    return started_s + static_cast<double>(transfers * kTransfer) / rate_hz;
  }

  /// False if stopped first.
  static bool await(double t_s, const std::stop_token& stop) {
    while (!stop.stop_requested() && hw::host_s() < t_s) hw::sleep_until(std::min(t_s, hw::host_s() + 2e-3));
    return !stop.stop_requested();
  }

  void call(hackrf_sample_block_cb_fn callback, void* context) {
    hackrf_transfer transfer = {
        this, reinterpret_cast<uint8_t*>(bytes.data()), 2 * kTransfer, 2 * kTransfer, context, context};
    callback(&transfer);
  }

  void receive(hackrf_sample_block_cb_fn callback, void* context, const std::stop_token& stop) {
    Signal signal{std::vector<Sample>(kTransfer), rate_hz};
    for (long number = 0; await(time_s(number + 1) + chamber::FrontEnd::kLagS, stop); ++number) {
      // An unplugged HackRF just falls silent.
      if (settings.unplug_s && hw::host_s() > opened_s + *settings.unplug_s) return;
      signal.start_s = time_s(number);
      front_end.hear(signal, center_hz, lna_db + vga_db + amp_db);
      const auto* values = reinterpret_cast<const float*>(signal.samples.data());
      for (size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<int8_t>(values[i] * 127.01F);
      call(callback, context);
    }
  }

  void send(long number) {
    Signal signal{std::vector<Sample>(kTransfer), rate_hz, time_s(number)};
    auto* values = reinterpret_cast<float*>(signal.samples.data());
    for (size_t i = 0; i < bytes.size(); ++i) values[i] = static_cast<float>(bytes[i]) / 126.99F;
    const std::scoped_lock lock(emitter.lock());
    emitter.send({std::move(signal), center_hz, started_s, std::sqrt(from_db(tx_db + amp_db))});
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
  device->rate_hz = freq_hz * device->ratio;
  return HACKRF_SUCCESS;
}
int hackrf_set_freq(hackrf_device* device, uint64_t freq_hz) {
  if (!variable("STAND_IN_NO_TUNING").empty()) return HACKRF_ERROR_LIBUSB;
  device->center_hz = static_cast<double>(freq_hz) * device->ratio;
  return note("tune " + std::to_string(freq_hz));
}
int hackrf_set_amp_enable(hackrf_device* device, uint8_t value) {
  device->amp_db = 14 * value;
  return note("amp " + std::to_string(value));
}
int hackrf_set_lna_gain(hackrf_device* device, uint32_t value) {
  device->lna_db = static_cast<int>(value & ~7U);
  return HACKRF_SUCCESS;
}
int hackrf_set_vga_gain(hackrf_device* device, uint32_t value) {
  device->vga_db = static_cast<int>(value & ~1U);
  return HACKRF_SUCCESS;
}
int hackrf_set_txvga_gain(hackrf_device* device, uint32_t value) {
  device->tx_db = static_cast<int>(value);
  return note("tx gain " + std::to_string(value));
}

int hackrf_set_tx_underrun_limit(hackrf_device*, uint32_t value) {
  if (!variable("STAND_IN_OLD_FIRMWARE").empty()) return HACKRF_ERROR_USB_API_VERSION;
  keep("limit", std::to_string(value));
  return HACKRF_SUCCESS;
}

int hackrf_is_streaming(hackrf_device* device) {
  return device->thread.joinable() ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED;
}
int hackrf_start_rx(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* rx_ctx) {
  device->started_s = hw::host_s();
  device->thread =
      std::jthread([=](const std::stop_token& stop) { device->receive(callback, rx_ctx, stop); });
  return HACKRF_SUCCESS;
}
int hackrf_stop_rx(hackrf_device* device) {
  device->thread = {};
  return HACKRF_SUCCESS;
}
int hackrf_start_tx(hackrf_device* device, hackrf_sample_block_cb_fn callback, void* tx_ctx) {
  for (long number = 0; number < kInFlight; ++number) device->call(callback, tx_ctx);
  device->started_s = hw::host_s();
  device->thread = std::jthread([=](const std::stop_token& stop) {
    for (long number = kInFlight; hackrf_device::await(device->time_s(number - kInFlight + 1), stop);
         ++number) {
      device->call(callback, tx_ctx);
      device->send(number);
    }
  });
  keep("keyed", kept("limit"));
  return note("key on");
}
int hackrf_stop_tx(hackrf_device* device) {
  device->thread = {};
  const std::scoped_lock lock(device->emitter.lock());
  device->emitter.cut(hw::host_s());
  switch_off();
  return note("key off");
}

}  // extern "C"
