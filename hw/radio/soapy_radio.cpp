#include <SoapySDR/Device.hpp>
#include <SoapySDR/Errors.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Logger.hpp>
#include <SoapySDR/Modules.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <utility>

#include "hw/radio/back_ends.h"
#include "hw/radio/hackrf_keeper.h"
#include "hw/radio/printed.h"

namespace bb::hw {
namespace {

constexpr long kTimeoutUs = 100000;

/// SoapyHackRF only logs a setting that fails, on the thread that asked for it.
thread_local std::string logged_error;

void catch_log() {
  SoapySDR::registerLogHandler([](SoapySDRLogLevel level, const char* text) {
    if (level <= SOAPY_SDR_ERROR) logged_error = text;
  });
}

int way(Direction direction) { return direction == Direction::receive ? SOAPY_SDR_RX : SOAPY_SDR_TX; }

using SoapyDevice = std::unique_ptr<SoapySDR::Device, void (*)(SoapySDR::Device*)>;

SoapyDevice make_device(const DeviceArgs& args, const FoundRadio& found) {
  const auto make = [&] { return SoapyDevice(SoapySDR::Device::make(args.keys), SoapySDR::Device::unmake); };
  if (found.value("product") != "Blog V4") return make();
  // librtlsdr has no call that tells its version, but one that knows the dongle greets it.
  const Printed printed;
  SoapyDevice device = make();
  if (!printed.has("Blog V4")) {
    throw RadioError(
        given(setting::kDevice, args.text),
        phrase("it is an RTL-SDR Blog V4, which this computer's librtlsdr tunes wrongly, so it "
               "would hear nothing. Install librtlsdr 2.0 or later and a SoapyRTLSDR that is built "
               "on it, or use another dongle"));
  }
  return device;
}

/// The lowest that is high enough, or else the highest.
double choose_rate(std::vector<double> listed_hz, double wanted_hz) {
  if (listed_hz.empty()) return wanted_hz;
  std::ranges::sort(listed_hz);
  const auto enough = std::ranges::lower_bound(listed_hz, wanted_hz * (1 - 1e-4));
  return enough == listed_hz.end() ? listed_hz.back() : *enough;
}

class SoapyRadio : public Radio {
 public:
  SoapyRadio(const DeviceArgs& args, const FoundRadio& found, Direction direction, SoapyDevice device)
      : device_(std::move(device)), args_(args) {
    const Model model = model_of(device_->getDriverKey() + " " + device_->getHardwareKey());
    info_ = {.args = args.text,
             .name = model.is_rtlsdr ? "RTL-SDR" : device_->getHardwareKey(),
             .serial = found.value("serial"),
             .model = model,
             .timed = !model.is_rtlsdr && device_->hasHardwareTime(),
             .receiver = side(SOAPY_SDR_RX),
             .transmitter = side(SOAPY_SDR_TX),
             .reference = args.clock,
             .is_duplex = device_->getFullDuplex(SOAPY_SDR_RX, 0)};
    if (direction == Direction::transmit && model.is_hackrf)
      throw InputError(info_.label(),
                       phrase("a HackRF sends only on this computer's USB, with driver=hackrf, "
                              "where its underrun limit can be set"));
    if (args.time != "internal")
      throw InputError(info_.label(), phrase("time= needs a USRP that is opened with type="));
    if (args.clock != "internal" && !take_reference()) throw RadioError(info_.label(), kNoLock);
    // The firmware takes a reference unasked, and SoapyHackRF may report one that is not there (board r9).
    if (!args.states_clock && model.is_hackrf && device_->getHardwareInfo()["clock source"] == "external")
      info_.reference = "unstated";
    if (direction == Direction::receive && info_.timed && info_.receiver) find_shift();
  }
  SoapyRadio(const SoapyRadio&) = delete;
  SoapyRadio& operator=(const SoapyRadio&) = delete;
  ~SoapyRadio() override {
    SoapyRadio::stop(Direction::transmit);
    SoapyRadio::stop(Direction::receive);
  }

  double set_rate(Direction direction, double rate_hz) override {
    // librtlsdr also tunes, to 0 Hz at first, and complains that it cannot.
    std::optional<Printed> printed;
    if (info_.model.is_rtlsdr) printed.emplace();
    set([&] {
      // Some, such as the Airspy, echo a rate that they do not have. These two have those between, too.
      if (!info_.model.is_hackrf && !info_.model.is_rtlsdr)
        rate_hz = choose_rate(device_->listSampleRates(way(direction), args_.channel), rate_hz);
      if (!args_.antenna.empty()) device_->setAntenna(way(direction), args_.channel, args_.antenna);
      if (device_->hasGainMode(way(direction), args_.channel))
        device_->setGainMode(way(direction), args_.channel, false);
      device_->setSampleRate(way(direction), args_.channel, rate_hz);
    });
    return device_->getSampleRate(way(direction), args_.channel);
  }

  double tune(Direction direction, double frequency_hz) override {
    // By name: an RTL-SDR's second component is a correction in ppm, which would be given the remainder.
    const std::string name = device_->listFrequencies(way(direction), args_.channel).at(0);
    const auto attempt = [&] {
      set([&] { device_->setFrequency(way(direction), args_.channel, name, frequency_hz); });
    };
    if (direction == Direction::receive && std::exchange(holds_lo_, false))
      set([&] { device_->setFrequency(SOAPY_SDR_RX, args_.channel, "BB", 0); });
    if (!info_.model.is_rtlsdr) {
      attempt();
    } else if (!locks(attempt) && !locks(attempt)) {
      throw LockError(info_.label(), frequency_hz);
    }
    return device_->getFrequency(way(direction), args_.channel, name);
  }

  double receive_shifted(double frequency_hz, double lo_hz) override {
    holds_lo_ = false;
    lo_hz_ = tune(Direction::receive, lo_hz);
    holds_lo_ = true;
    set([&] { device_->setFrequency(SOAPY_SDR_RX, args_.channel, "BB", frequency_hz - lo_hz_); });
    return frequency_hz;
  }

  void receive_at(double frequency_hz, double t_s) override {
    set([&] {
      device_->setHardwareTime(std::llround(1e9 * t_s), "CMD");
      holds_lo_ ? device_->setFrequency(SOAPY_SDR_RX, args_.channel, "BB", frequency_hz - lo_hz_)
                : device_->setFrequency(SOAPY_SDR_RX, args_.channel, "RF", frequency_hz);
      device_->setHardwareTime(0, "CMD");
    });
  }

  // Always by name: an overall gain of 24 dB switches a HackRF's amplifier on.
  void set_gain(Direction direction, const std::string& stage, double gain_db) override {
    set([&] { device_->setGain(way(direction), args_.channel, stage, gain_db); });
  }

  double time_s() override {
    return guarded(info_.label(), [&] { return 1e-9 * static_cast<double>(device_->getHardwareTime()); });
  }

  /// An RTL-SDR's usual transfer lasts 65 ms.
  void hurry() override {
    if (info_.model.is_rtlsdr) stream_keys_ = {{"bufflen", "32768"}, {"buffers", "120"}};
  }

  size_t start(Direction direction) override {
    stop(direction);
    SoapySDR::Stream*& stream = streams_[way(direction)];
    set([&] {
      // A new stream each time: SoapyHackRF keeps what was queued, and would send it on the next frequency.
      // Its 15 transfers last a quarter of a second, which a busy host overruns.
      stream =
          device_->setupStream(way(direction), SOAPY_SDR_CF32, {args_.channel},
                               info_.model.is_hackrf ? SoapySDR::Kwargs{{"buffers", "60"}} : stream_keys_);
      check(device_->activateStream(stream));
    });
    return device_->getStreamMTU(stream);
  }

  void stop(Direction direction) noexcept override {
    SoapySDR::Stream* stream = std::exchange(streams_[way(direction)], nullptr);
    if (stream == nullptr) return;
    try {
      device_->deactivateStream(stream);
      device_->closeStream(stream);
    } catch (const std::exception& error) {
      // A radio that is gone cannot be stopped, and need not be.
      logged_error = error.what();
    }
  }

  Received read(std::span<Sample> buffer) override {
    int flags = 0;
    long long time_ns = 0;
    void* const buffers[] = {buffer.data()};
    const int count = guarded(info_.label(), [&] {
      return device_->readStream(streams_[SOAPY_SDR_RX], buffers, buffer.size(), flags, time_ns, kTimeoutUs);
    });
    if (count == SOAPY_SDR_OVERFLOW || count == SOAPY_SDR_CORRUPTION) return {.overflow = true};
    return {check(count), info_.timed && (flags & SOAPY_SDR_HAS_TIME) != 0
                              ? std::optional(1e-9 * static_cast<double>(time_ns))
                              : std::nullopt};
  }

  size_t write(std::span<const Sample> samples, std::optional<double> t_s, bool ends_burst) override {
    int flags = (t_s ? SOAPY_SDR_HAS_TIME : 0) | (ends_burst ? SOAPY_SDR_END_BURST : 0);
    const void* const buffers[] = {samples.data()};
    return check(guarded(info_.label(), [&] {
      return device_->writeStream(streams_[SOAPY_SDR_TX], buffers, samples.size(), flags,
                                  std::llround(1e9 * t_s.value_or(0)), kTimeoutUs);
    }));
  }

  std::optional<Mishap> poll() override {
    for (int status = 0; status == 0 && streams_[SOAPY_SDR_TX] != nullptr;) {
      size_t channels = 0;
      int flags = 0;
      long long time_ns = 0;
      status = device_->readStreamStatus(streams_[SOAPY_SDR_TX], channels, flags, time_ns, 0);
      if (status == SOAPY_SDR_TIME_ERROR) return Mishap::late;
      if (status == SOAPY_SDR_UNDERFLOW || status == SOAPY_SDR_CORRUPTION) return Mishap::underflow;
    }
    return std::nullopt;
  }

 private:
  std::optional<Side> side(int direction) const {
    if (device_->getNumChannels(direction) <= args_.channel) return std::nullopt;
    Side side;
    for (const SoapySDR::Range& range : device_->getFrequencyRange(
             direction, args_.channel, device_->listFrequencies(direction, args_.channel).at(0)))
      side.reach_hz.emplace_back(range.minimum(), range.maximum());
    for (const std::string& name : device_->listGains(direction, args_.channel)) {
      const SoapySDR::Range range = device_->getGainRange(direction, args_.channel, name);
      side.stages.push_back({name, range.minimum(), range.maximum()});
    }
    return side;
  }

  /// Only the chamber's USRPs. Real ones are opened with UHD, and SoapyUHD's shift runs the other way.
  void find_shift() {
    if (!args_.is_chamber()) return;
    if (info_.model.is_b2xx) device_->setMasterClockRate(kB2xxClockHz);
    info_.shift_reach_hz = info_.model.is_b2xx
                               ? kB2xxShiftHz
                               : device_->getBandwidthRange(SOAPY_SDR_RX, args_.channel).back().maximum() / 2;
    info_.has_two_boards = device_->getNumChannels(SOAPY_SDR_RX) > 1;
  }

  /// librtlsdr only prints that a PLL did not lock. With an R820T or an R828D the call even succeeds.
  template <typename Call>
  static bool locks(Call tune) {
    const Printed printed;
    try {
      tune();
    } catch (const RadioError&) {
      if (!printed.has("PLL")) throw;
    }
    return !printed.has("PLL");
  }

  bool take_reference() {
    // A HackRF takes a reference whenever one is there.
    if (info_.model.is_hackrf) return device_->getHardwareInfo()["clock source"] == args_.clock;
    if (std::ranges::count(device_->listClockSources(), args_.clock) == 0) return false;
    device_->setClockSource(args_.clock);
    return std::ranges::count(device_->listSensors(), "ref_locked") == 0 ||
           comes_true(2, [&] { return device_->readSensor("ref_locked") == "true"; });
  }

  template <typename Call>
  void set(Call call) {
    logged_error.clear();
    guarded(info_.label(), call);
    if (!logged_error.empty()) throw RadioError(info_.label(), logged_error);
  }

  size_t check(int result) const {
    if (result < 0 && result != SOAPY_SDR_TIMEOUT)
      throw RadioError(info_.label(),
                       phrase("its stream failed ({}); has it been unplugged?", SoapySDR::errToStr(result)));
    return std::max(0, result);
  }

  SoapyDevice device_;
  DeviceArgs args_;
  std::array<SoapySDR::Stream*, 2> streams_{};
  SoapySDR::Kwargs stream_keys_;
  /// The receiver's LO, if it was set apart from its frequency.
  bool holds_lo_ = false;
  double lo_hz_ = 0;
};

}  // namespace

void load_soapy_modules() {
  catch_log();
  static std::once_flag once;
  std::call_once(once, [] {
    SoapySDR::loadModules();
    if (!SoapySDR::Registry::listFindFunctions().contains("chamber"))
      SoapySDR::loadModule(beside_program("libChamberSupport.so"));
  });
}

FoundRadio find_soapy_radio(const DeviceArgs& args) {
  const std::string& driver = args.keys.at("driver");
  if (!SoapySDR::Registry::listFindFunctions().contains(driver))
    throw InputError(
        given(setting::kDevice, args.text),
        phrase("SoapySDR has no such driver; Debian's are in the packages soapysdr0.8-module-NAME"));
  const SoapySDR::KwargsList found = SoapySDR::Device::enumerate(args.keys);
  if (found.empty()) throw RadioError(given(setting::kDevice, args.text), kNotFound);
  FoundRadio first{found.front()};
  first.identity = args.is_chamber() || first.value("serial").empty() ? joined(first.keys)
                                                                      : driver + " " + first.value("serial");
  return first;
}

std::unique_ptr<Radio> open_soapy_radio(const DeviceArgs& args, const FoundRadio& found,
                                        Direction direction) {
  const std::string serial = found.value("serial");
  if (found.value("driver") == "hackrf") {
    // The keeper opens it before we do, and again after we have closed it.
    struct Kept {
      std::unique_ptr<HackRfKeeper> keeper;
      std::shared_ptr<HackRfDevice> device;
    };
    const auto kept = std::make_shared<Kept>();
    if (direction == Direction::transmit) kept->keeper = std::make_unique<HackRfKeeper>(serial);
    kept->device = open_libhackrf(serial);
    return make_hackrf_radio(args, serial, direction, {kept, kept->device.get()});
  }
  SoapyDevice device = make_device(args, found);
  if (void* firmware = args.is_chamber() ? device->getNativeDeviceHandle() : nullptr) {
    return make_hackrf_radio(
        args, serial, direction,
        {std::shared_ptr<SoapySDR::Device>(std::move(device)), static_cast<HackRfDevice*>(firmware)});
  }
  return std::make_unique<SoapyRadio>(args, found, direction, std::move(device));
}

std::vector<std::string> find_soapy_serials(const std::string& driver) {
  std::vector<std::string> serials;
  for (SoapySDR::Kwargs& found : SoapySDR::Device::enumerate(SoapySDR::Kwargs{{"driver", driver}}))
    serials.push_back(found["serial"]);
  return serials;
}

}  // namespace bb::hw

// Stands in for the library's own. SoapyHackRF 0.3.3 gives "%f" an integer in each message about a failed
// setting, so formatting one crashes; the text before the first argument names the call.
__attribute__((visibility("default"))) void SoapySDR::vlogf(const LogLevel logLevel, const char* format,
                                                            va_list argList) {
  const std::string_view text = format;
  if (!text.starts_with("hackrf_set_") || text.find("%f") == std::string_view::npos)
    return SoapySDR_vlogf(logLevel, format, argList);
  SoapySDR_log(logLevel,
               (std::string(text.substr(0, text.find('('))) + " failed; has it been unplugged?").c_str());
}
