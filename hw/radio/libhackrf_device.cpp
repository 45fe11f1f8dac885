#include <fmt/core.h>
#include <libhackrf/hackrf.h>

#include <atomic>
#include <mutex>
#include <utility>

#include "hw/radio/back_ends.h"

namespace bb::hw {
namespace {

void check_call(const char* name, int result) {
  if (result != HACKRF_SUCCESS)
    throw std::runtime_error(fmt::format("{} failed ({}); has it been unplugged?", name,
                                         hackrf_error_name(static_cast<hackrf_error>(result))));
}

class LibHackRfDevice : public HackRfDevice {
 public:
  explicit LibHackRfDevice(const std::string& serial) {
    check_call("hackrf_init", hackrf_init());
    if (hackrf_open_by_serial(serial.c_str(), &device_) != HACKRF_SUCCESS)
      throw std::runtime_error(english(kNotFound));
  }
  LibHackRfDevice(const LibHackRfDevice&) = delete;
  LibHackRfDevice& operator=(const LibHackRfDevice&) = delete;
  ~LibHackRfDevice() override {
    LibHackRfDevice::stop();
    hackrf_close(device_);
  }

  /// The library chooses a filter of three quarters of the rate.
  void set_rate(double rate_hz) override {
    check_call("hackrf_set_sample_rate", hackrf_set_sample_rate(device_, rate_hz));
  }

  void set_frequency(uint64_t frequency_hz) override {
    check_call("hackrf_set_freq", hackrf_set_freq(device_, frequency_hz));
  }

  void set_gain(Stage stage, int gain_db) override {
    const auto value = static_cast<uint32_t>(gain_db);
    check_call("Setting a gain", stage == Stage::amplifier ? hackrf_set_amp_enable(device_, value > 0 ? 1 : 0)
                                 : stage == Stage::lna     ? hackrf_set_lna_gain(device_, value)
                                 : stage == Stage::vga     ? hackrf_set_vga_gain(device_, value)
                                                           : hackrf_set_txvga_gain(device_, value));
  }

  /// A range that is one step wide is one frequency.
  void plan_sweep(std::span<const uint16_t> frequencies_mhz, uint32_t offset_hz) override {
    std::vector<uint16_t> ranges_mhz;
    for (const uint16_t mhz : frequencies_mhz)
      ranges_mhz.insert(ranges_mhz.end(), {mhz, static_cast<uint16_t>(mhz + 1)});
    check_call("hackrf_init_sweep",
               hackrf_init_sweep(device_, ranges_mhz.data(), static_cast<int>(frequencies_mhz.size()),
                                 hackrf::kBlockBytes, 1000000, offset_hz, LINEAR));
  }

  void start(Mode mode, Callback callback) override {
    stop();
    const std::scoped_lock lock(mutex_);
    callback_ = std::move(callback);
    mode_ = mode;
    check_call("Starting its stream", mode == Mode::transmit ? hackrf_start_tx(device_, fill, this)
                                      : mode == Mode::sweep  ? hackrf_start_rx_sweep(device_, take, this)
                                                             : hackrf_start_rx(device_, take, this));
    await_mode(false);
    is_sending_ = mode == Mode::transmit;
  }

  void stop() noexcept override {
    const std::scoped_lock lock(mutex_);
    const std::optional<Mode> mode = std::exchange(mode_, std::nullopt);
    if (!mode) return;
    is_sending_ = false;
    mode == Mode::transmit ? hackrf_stop_tx(device_) : hackrf_stop_rx(device_);
    try {
      await_mode(true);
    } catch (const std::runtime_error&) {
      // One that is gone need not be waited for, and the next call will say so.
      return;
    }
  }

  std::optional<Counts> counts() override {
    const std::optional<hackrf_m0_state> state = read_state();
    if (!state) return std::nullopt;
    // The underrun limit has ended the samples for good, and left the RF path on.
    if (is_sending_ && state->error != 0)
      throw std::runtime_error("it was left without samples for too long; close other programs");
    return Counts{state->m0_count, state->num_shortfalls};
  }

  /// As SoapyHackRF reads the clock generator's status, so that stored calibrations keep their meaning.
  bool has_reference() override {
    constexpr uint16_t kNoInput = 0x51;
    uint16_t status = 0;
    check_call("hackrf_si5351c_read", hackrf_si5351c_read(device_, 0, &status));
    return status != kNoInput;
  }

 private:
  std::optional<hackrf_m0_state> read_state() {
    // libhackrf 2022.09 takes a failed transfer for success here, and leaves the state as it was.
    hackrf_m0_state state{.active_mode = UINT32_MAX};
    const int result = hackrf_get_m0_state(device_, &state);
    if (result == HACKRF_ERROR_USB_API_VERSION) return std::nullopt;
    check_call("hackrf_get_m0_state", state.active_mode == UINT32_MAX ? HACKRF_ERROR_LIBUSB : result);
    return state;
  }

  /// The firmware acknowledges a change of mode at once, and makes it later. Until then its count is the last
  /// stream's, and another request would cut into its work on the tuner. Each look takes a USB round trip.
  void await_mode(bool is_idle) {
    for (int looks = 0; looks < 200; ++looks) {
      const std::optional<hackrf_m0_state> state = read_state();
      if (!state || (state->active_mode == 0) == is_idle) return;
    }
    throw std::runtime_error("its firmware does not change its mode; unplug it, and plug it in again");
  }

  static std::span<int8_t> bytes_of(const hackrf_transfer& transfer, int length) {
    return {reinterpret_cast<int8_t*>(transfer.buffer), static_cast<size_t>(length)};
  }

  static int take(hackrf_transfer* transfer) {
    static_cast<LibHackRfDevice*>(transfer->rx_ctx)->callback_(bytes_of(*transfer, transfer->valid_length));
    return 0;
  }

  static int fill(hackrf_transfer* transfer) {
    transfer->valid_length = static_cast<int>(static_cast<LibHackRfDevice*>(transfer->tx_ctx)
                                                  ->callback_(bytes_of(*transfer, transfer->buffer_length)));
    return 0;
  }

  hackrf_device* device_ = nullptr;
  std::mutex mutex_;
  std::optional<Mode> mode_;
  std::atomic<bool> is_sending_ = false;
  Callback callback_;
};

}  // namespace

std::shared_ptr<HackRfDevice> open_libhackrf(const std::string& serial) {
  return std::make_shared<LibHackRfDevice>(serial);
}

}  // namespace bb::hw
