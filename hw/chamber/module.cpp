// The SoapySDR module `driver=chamber`: a virtual radio in a virtual shielded chamber.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <utility>

#include "hw/chamber/streams.h"
#include "hw/chamber/virtual_hackrf.h"
#include "hw/host_clock.h"

namespace bb::chamber {
namespace {

using SoapySDR::Kwargs;
using Names = std::vector<std::string>;

/// When a radio with these arguments was first opened in this process, so that its mishaps outlast a
/// reopening.
double first_opened_s(Kwargs args, double now_s) {
  static std::mutex mutex;
  static std::map<Kwargs, double> times_s;
  args.erase("instance");
  const std::scoped_lock lock(mutex);
  return times_s.emplace(args, now_s).first->second;
}

class Chamber : public SoapySDR::Device {
 public:
  explicit Chamber(const Kwargs& args)
      : settings_(args),
        through_uhd_(args.contains("type")),
        born_s_(first_opened_s(args, opened_s_)),
        clock_{1 + 1e-6 * build().clock_ppm, opened_s_},
        sending_(settings_, clock_) {
    for (int board = 0; board < settings_.boards; ++board)
      receivers_.emplace_back(settings_, clock_, opened_s_);
    if (has_come(settings_.unplug_s) && !has_come(settings_.replug_s))
      throw std::runtime_error("it is not plugged in");
    if (settings_.is_unique &&
        !claim_
             .emplace(Air(settings_.air).folder() /
                      (std::to_string(std::hash<std::string>()(settings_.serial)) + ".lock"))
             .try_lock())
      throw std::runtime_error("it is busy: another program is using it");
    if (settings_.knows_blog_v4 && args.contains("product") && args.at("product") == "Blog V4")
      std::fputs("RTL-SDR Blog V4 Detected\n", stderr);
  }
  Chamber(const Chamber&) = delete;
  Chamber& operator=(const Chamber&) = delete;
  ~Chamber() override { use_usb(); }

  std::string getDriverKey() const override { return "chamber"; }
  std::string getHardwareKey() const override { return build().hardware; }
  Kwargs getHardwareInfo() const override {
    return {{"serial", settings_.serial},
            {"clock source", settings_.has_reference ? "external" : "internal"}};
  }
  /// A hw::HackRfDevice, for what SoapyHackRF hides. Use it or the streams, not both.
  void* getNativeDeviceHandle() const override {
    if (!settings_.is("hackrf")) return nullptr;
    if (!firmware_) firmware_.emplace(settings_, opened_s_, born_s_);
    return static_cast<hw::HackRfDevice*>(&*firmware_);
  }
  size_t getNumChannels(int direction) const override {
    return direction == SOAPY_SDR_RX ? receivers_.size() : stages(direction).empty() ? 0 : 1;
  }
  bool getFullDuplex(int, size_t) const override { return build().timed; }
  Names listAntennas(int, size_t) const override { return {"TX/RX"}; }
  std::string getAntenna(int, size_t) const override { return "TX/RX"; }

  Names listGains(int direction, size_t) const override {
    Names names;
    for (const Stage& stage : stages(direction)) names.emplace_back(stage.name);
    return names;
  }
  using Device::getGain, Device::getGainRange, Device::setGain;
  SoapySDR::Range getGainRange(int direction, size_t, const std::string& name) const override {
    const auto stage = std::ranges::find(stages(direction), name, &Stage::name);
    return {0, stage == stages(direction).end() ? 0 : stage->most_db};
  }
  double getGain(int direction, size_t channel, const std::string& name) const override {
    const Chain& own = chain(direction, channel);
    return own.gains_db.contains(name) ? own.gains_db.at(name) : 0;
  }
  void setGain(int direction, size_t channel, const std::string& name, double gain_db) override {
    Chain& own = chain(direction, channel);
    if (name == "AMP" && !own.is_active) return;
    own.gains_db[name] = std::clamp(gain_db, 0.0, getGainRange(direction, 0, name).maximum());
    if (direction == SOAPY_SDR_RX) receivers_.at(channel).retune(0);
  }

  Names listFrequencies(int, size_t) const override {
    return build().timed ? Names{"RF", "BB"} : Names{"RF"};
  }
  using Device::getFrequency, Device::getFrequencyRange, Device::setFrequency;
  SoapySDR::RangeList getFrequencyRange(int, size_t, const std::string& name) const override {
    return {name == "RF" ? SoapySDR::Range(build().least_hz, build().most_hz)
                         : SoapySDR::Range(-settings_.master_clock_hz / 2, settings_.master_clock_hz / 2)};
  }
  double getFrequency(int direction, size_t channel, const std::string& name) const override {
    const Chain& own = chain(direction, channel);
    return name == "RF" ? own.lo_hz : shift_sign(direction) * own.shift_hz;
  }
  void setFrequency(int direction, size_t channel, const std::string& name, double frequency_hz,
                    const Kwargs&) override {
    use_usb();
    require_plug();
    Chain& own = chain(direction, channel);
    const SoapySDR::Range range = getFrequencyRange(direction, 0, name)[0];
    frequency_hz = std::clamp(frequency_hz, range.minimum(), range.maximum());
    const bool moves_lo = name == "RF";
    const double hop_hz = moves_lo ? std::abs(frequency_hz - own.lo_hz) : 0;
    const double settling_s = hop_hz == 0 ? 0 : hop_hz > 100e6 ? build().far_hop_s : build().near_hop_s;
    (moves_lo ? own.lo_hz : own.shift_hz) = moves_lo ? frequency_hz : shift_sign(direction) * frequency_hz;
    // As librtlsdr: the call succeeds.
    if (settings_.is("rtlsdr") && !settings_.locks_at(frequency_hz))
      std::fputs("[R82XX] PLL not locked!\n", stderr);
    // A B2xx moves its LO at once, whatever time the command has.
    const bool on_time = command_s_ > 0 && (!moves_lo || settings_.is("x310"));
    if (direction == SOAPY_SDR_RX)
      return receivers_.at(channel).retune(settling_s,
                                           on_time ? std::optional(clock_.host_s(command_s_)) : std::nullopt);
    sending_.retune(on_time ? clock_.host_s(command_s_) : 0);
    if (!on_time) hw::sleep_for(settling_s);
  }

  SoapySDR::RangeList getSampleRateRange(int, size_t) const override {
    return {{build().least_rate_hz, build().most_rate_hz}};
  }
  std::vector<double> listSampleRates(int, size_t) const override { return settings_.rates_hz; }
  double getSampleRate(int direction, size_t channel) const override {
    return chain(direction, channel).echoed_rate_hz;
  }
  void setSampleRate(int direction, size_t channel, double rate_hz) override {
    Chain& own = chain(direction, channel);
    rate_hz = own.echoed_rate_hz = std::clamp(rate_hz, build().least_rate_hz, build().most_rate_hz);
    const std::vector<double>& rates_hz = settings_.rates_hz;
    own.rate_hz = rates_hz.empty() || std::ranges::count(rates_hz, rate_hz) > 0 ? rate_hz : rates_hz[0];
  }
  SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{200e3, 56e6}}; }
  double getBandwidth(int direction, size_t channel) const override {
    return chain(direction, channel).rate_hz;
  }
  double getMasterClockRate() const override { return settings_.master_clock_hz; }
  void setMasterClockRate(double rate_hz) override { settings_.master_clock_hz = rate_hz; }

  Names listClockSources() const override {
    return build().timed ? Names{"internal", "external", "gpsdo"} : Names{};
  }
  std::string getClockSource() const override { return clock_source_; }
  void setClockSource(const std::string& source) override {
    clock_source_ = source;
    settings_.is_locked = source != "internal" && settings_.has_reference;
    clock_.ratio = settings_.is_locked ? 1 : 1 + 1e-6 * build().clock_ppm;
  }
  Names listTimeSources() const override { return listClockSources(); }
  // SoapyRTLSDR claims a hardware time, but counts it on the host.
  bool hasHardwareTime(const std::string&) const override { return !settings_.is("hackrf"); }
  long long getHardwareTime(const std::string& what) const override {
    use_usb();
    return std::llround(1e9 * clock_.radio_s(what != "PPS"             ? hw::host_s()
                                             : settings_.has_reference ? last_pulse_s()
                                                                       : opened_s_));
  }
  void setHardwareTime(long long time_ns, const std::string& what) override {
    const double time_s = 1e-9 * static_cast<double>(time_ns);
    if (what == "CMD") {
      command_s_ = time_s;
    } else {
      // The clock takes that time at the next pulse. It is reckoned back from there, which is as good.
      clock_.zero_s = (what == "PPS" ? last_pulse_s() + 1 : hw::host_s()) - time_s / clock_.ratio;
    }
  }

  Names listSensors() const override {
    return build().timed ? Names{"ref_locked", "gps_locked", "gps_time"} : Names{};
  }
  Names listSensors(int, size_t) const override { return {"lo_locked"}; }
  SoapySDR::ArgInfo getSensorInfo(const std::string& name) const override {
    SoapySDR::ArgInfo info;
    info.key = info.name = name;
    info.type = name == "gps_time" ? SoapySDR::ArgInfo::STRING : SoapySDR::ArgInfo::BOOL;
    return info;
  }
  SoapySDR::ArgInfo getSensorInfo(int, size_t, const std::string& name) const override {
    return getSensorInfo(name);
  }
  std::string readSensor(const std::string& name) const override {
    if (name == "gps_time")
      return std::to_string(
          std::chrono::round<std::chrono::seconds>(hw::utc_at(last_pulse_s())).time_since_epoch().count());
    return settings_.has_reference ? "true" : "false";
  }
  std::string readSensor(int direction, size_t channel, const std::string&) const override {
    return settings_.locks_at(chain(direction, channel).lo_hz) ? "true" : "false";
  }

  Names getStreamFormats(int, size_t) const override { return {SOAPY_SDR_CF32}; }
  size_t getStreamMTU(SoapySDR::Stream* stream) const override {
    return is_sending(stream) ? build().transfer : receiver_of(stream).transfer();
  }
  SoapySDR::Stream* setupStream(int direction, const std::string& format, const std::vector<size_t>& channels,
                                const Kwargs& args) override {
    if (format != SOAPY_SDR_CF32 || stages(direction).empty())
      throw std::runtime_error("it has no such stream; the format is CF32");
    // As SoapyRTLSDR, in bytes.
    if (settings_.is("rtlsdr") && args.contains("bufflen"))
      settings_.build.transfer = std::clamp(std::stoul(args.at("bufflen")), 512UL, 1UL << 18U) / 2;
    if (direction == SOAPY_SDR_TX) return reinterpret_cast<SoapySDR::Stream*>(&sending_);
    Receiving& receiving = receivers_.at(channels.empty() ? 0 : channels[0]);
    const double transfer_s = static_cast<double>(build().transfer) / receiving.chain.rate_hz;
    receiving.buffer_s = std::min(
        1.2, args.contains("buffers") ? std::stoi(args.at("buffers")) * transfer_s : build().buffer_s);
    return reinterpret_cast<SoapySDR::Stream*>(&receiving);
  }
  void closeStream(SoapySDR::Stream* stream) override {
    if (is_sending(stream)) sending_.close();
  }
  int activateStream(SoapySDR::Stream* stream, int, long long, size_t) override {
    if (is_unplugged()) return SOAPY_SDR_STREAM_ERROR;
    if (!build().timed && chain(is_sending(stream) ? SOAPY_SDR_RX : SOAPY_SDR_TX, 0).is_active)
      is_sending(stream) ? void(receivers_[0].chain.is_active = false) : sending_.stop();
    is_sending(stream) ? sending_.start() : receiver_of(stream).start();
    return 0;
  }
  int deactivateStream(SoapySDR::Stream* stream, int, long long) override {
    if (!is_sending(stream)) use_usb();
    is_sending(stream) ? sending_.stop() : void(receiver_of(stream).chain.is_active = false);
    return 0;
  }
  int readStream(SoapySDR::Stream* stream, void* const* buffers, size_t count, int& flags, long long& time_ns,
                 long timeout_us) override {
    if (const int fault = stream_fault(timeout_us)) return fault;
    double radio_s = 0;
    const int result = receiver_of(stream).read({static_cast<Sample*>(buffers[0]), count},
                                                1e-6 * static_cast<double>(timeout_us), radio_s);
    if (has_come(settings_.mute_s)) std::fill_n(static_cast<Sample*>(buffers[0]), count, Sample());
    flags = result > 0 && hasHardwareTime("") ? SOAPY_SDR_HAS_TIME : 0;
    if (!build().timed)
      radio_s = static_cast<double>(counted_ += std::max(0, result)) / receivers_[0].chain.rate_hz;
    time_ns = std::llround(1e9 * radio_s);
    return result;
  }
  int writeStream(SoapySDR::Stream*, const void* const* buffers, size_t count, int& flags, long long time_ns,
                  long timeout_us) override {
    use_usb();
    if (const int fault = stream_fault(timeout_us)) return fault;
    // As when the host is busy.
    if (has_come(settings_.overflow_s) && !std::exchange(has_hung_, true)) hw::sleep_for(0.5);
    return sending_.write({static_cast<const Sample*>(buffers[0]), count}, flags,
                          1e-9 * static_cast<double>(time_ns), 1e-6 * static_cast<double>(timeout_us));
  }
  int readStreamStatus(SoapySDR::Stream*, size_t& channels, int& flags, long long&, long) override {
    const int status = sending_.status();
    channels = 1;
    flags = status == 0 ? SOAPY_SDR_END_BURST : 0;
    return status;
  }

 private:
  const Build& build() const { return settings_.build; }
  const std::vector<Stage>& stages(int direction) const {
    return direction == SOAPY_SDR_RX ? build().receive_stages : build().transmit_stages;
  }
  const Chain& chain(int direction, size_t channel) const {
    return direction == SOAPY_SDR_RX ? receivers_.at(channel).chain : sending_.chain;
  }
  Chain& chain(int direction, size_t channel) {
    return direction == SOAPY_SDR_RX ? receivers_.at(channel).chain : sending_.chain;
  }
  bool is_sending(const SoapySDR::Stream* stream) const {
    return static_cast<const void*>(stream) == &sending_;
  }
  static Receiving& receiver_of(SoapySDR::Stream* stream) { return *reinterpret_cast<Receiving*>(stream); }
  /// UHD counts a receiver's shift the other way.
  double shift_sign(int direction) const { return through_uhd_ && direction == SOAPY_SDR_RX ? -1 : 1; }

  /// The chamber's pulses are the system clock's seconds.
  static double last_pulse_s() {
    const double now_s = hw::host_s();
    static const double phase_s = std::fmod(hw::time_of_day_s(hw::utc_at(0)), 1.0);
    return std::floor(now_s + phase_s) - phase_s;
  }

  bool has_come(std::optional<double> t_s) const { return t_s && hw::host_s() > born_s_ + *t_s; }
  /// A handle does not outlive a mishap, but a new one works.
  bool has_met(std::optional<double> t_s) const { return has_come(t_s) && opened_s_ <= born_s_ + *t_s; }
  bool is_unplugged() const { return has_met(settings_.unplug_s); }

  /// Under UHD, an unplugged B2xx throws inside a destructor at any command, which ends the process.
  // NOLINTNEXTLINE(bugprone-exception-escape): that is the habit
  void use_usb() const noexcept {
    if (through_uhd_ && settings_.is("b200")) require_plug();
  }
  void require_plug() const {
    if (is_unplugged()) throw std::runtime_error("it is not plugged in");
  }

  int stream_fault(long timeout_us) const {
    if (is_unplugged()) return SOAPY_SDR_STREAM_ERROR;
    if (!has_met(settings_.stall_s)) return 0;
    hw::sleep_for(1e-6 * static_cast<double>(timeout_us));
    return SOAPY_SDR_TIMEOUT;
  }

  Settings settings_;
  bool through_uhd_;
  double opened_s_ = hw::host_s();
  double born_s_;
  Oscillator clock_;
  std::deque<Receiving> receivers_;
  Sending sending_;
  std::optional<FileLock> claim_;
  mutable std::optional<VirtualHackRf> firmware_;

  std::string clock_source_ = "internal";
  double command_s_ = 0;
  long counted_ = 0;
  bool has_hung_ = false;
};

SoapySDR::KwargsList find(const Kwargs& args) {
  // It is no radio that a search should turn up.
  if (!args.contains("driver")) return {};
  // SoapySDR and UHD give a second opening the first one's device, if what is found is the same.
  Kwargs found = args;
  found.emplace("serial", "chamber-" + (args.contains("model") ? args.at("model") : "b200"));
  found["label"] = "BeaconBench's virtual chamber";
  return {found};
}

const SoapySDR::Registry kRegistry(
    "chamber", find, [](const Kwargs& args) -> SoapySDR::Device* { return new Chamber(args); },
    SOAPY_SDR_ABI_VERSION);

}  // namespace
}  // namespace bb::chamber
