#include <uhd/usrp/multi_usrp.hpp>
#include <uhd/utils/log.hpp>

#include <algorithm>
#include <utility>

#include "hw/radio/back_ends.h"

namespace bb::hw {
namespace {

constexpr double kTimeoutS = 0.1;
// A B2xx cannot move its LO at a set time. From here, its DSP shift reaches both 121.5 and 162 MHz.
// Half way between them, each one's mirror image would fall on the other.
constexpr double kB2xxClockHz = 56e6;
constexpr double kVhfLoHz = 142.1e6;
constexpr double kShiftHz = 22e6;

/// UHD's first message comes before its level can be set by a call. What goes wrong is thrown as well.
void hush() {
  setenv("UHD_LOG_CONSOLE_LEVEL", "off", 0);
  setenv("UHD_LOG_FASTPATH_DISABLE", "1", 0);
  uhd::log::set_console_level(uhd::log::off);
}

/// A B2xx queues 16 frames unless told otherwise: 33 ms at 1 MS/s, which a busy host overruns.
std::string with_long_queues(KeyValues keys) {
  if (keys.at("type") == "b200") keys.insert({{"num_recv_frames", "256"}, {"num_send_frames", "256"}});
  return joined(keys);
}

class UhdRadio : public Radio {
 public:
  explicit UhdRadio(const DeviceArgs& args)
      : args_(args), channel_(args.channel), usrp_(uhd::usrp::multi_usrp::make(with_long_queues(args.keys))) {
    const bool receives = usrp_->get_rx_num_channels() > channel_;
    const std::string name = usrp_->get_mboard_name();
    info_ = {.args = args.text,
             .name = "USRP " + name,
             .serial = receives ? usrp_->get_usrp_rx_info(channel_).get("mboard_serial", "") : "",
             .model = model_of(name),
             .timed = true,
             .reference = args.clock};
    if (receives)
      info_.receiver = side(usrp_->get_fe_rx_freq_range(channel_), usrp_->get_rx_gain_range(channel_));
    if (usrp_->get_tx_num_channels() > channel_)
      info_.transmitter = side(usrp_->get_fe_tx_freq_range(channel_), usrp_->get_tx_gain_range(channel_));
    // First, as a new master clock spoils the time.
    if (info_.model.is_b2xx && !args.keys.contains("master_clock_rate"))
      usrp_->set_master_clock_rate(channel_ == 0 ? kB2xxClockHz : 32e6);
    shifts_over_vhf_ = info_.model.is_b2xx && usrp_->get_master_clock_rate() > 2.4 * kShiftHz;
    usrp_->set_clock_source(args.clock);
    if (args.clock != "internal" &&
        !(is_locked("ref_locked") && (args.clock != "gpsdo" || is_locked("gps_locked"))))
      throw RadioError(info_.label(), kNoLock);
    if (args.time != "internal") follow_pps();
  }
  UhdRadio(const UhdRadio&) = delete;
  UhdRadio& operator=(const UhdRadio&) = delete;
  ~UhdRadio() override {
    UhdRadio::stop(Direction::transmit);
    UhdRadio::stop(Direction::receive);
  }

  double set_rate(Direction direction, double rate_hz) override {
    return guarded(info_.label(), [&] {
      if (direction == Direction::receive) {
        if (!args_.antenna.empty()) usrp_->set_rx_antenna(args_.antenna, channel_);
        usrp_->set_rx_rate(rate_hz, channel_);
        return usrp_->get_rx_rate(channel_);
      }
      if (!args_.antenna.empty()) usrp_->set_tx_antenna(args_.antenna, channel_);
      usrp_->set_tx_rate(rate_hz, channel_);
      if (shifts_over_vhf_) usrp_->set_tx_bandwidth(kB2xxClockHz, channel_);
      return usrp_->get_tx_rate(channel_);
    });
  }

  double tune(Direction direction, double frequency_hz) override {
    return guarded(info_.label(), [&] {
      const bool receives = direction == Direction::receive;
      uhd::tune_request_t request(frequency_hz);
      if (!receives && is_shifted(frequency_hz)) {
        request.rf_freq_policy = uhd::tune_request_t::POLICY_MANUAL;
        request.rf_freq = kVhfLoHz;
      }
      receives ? usrp_->set_rx_freq(request, channel_) : usrp_->set_tx_freq(request, channel_);
      const auto is_locked = [&] {
        return (receives ? usrp_->get_rx_sensor("lo_locked", channel_)
                         : usrp_->get_tx_sensor("lo_locked", channel_))
            .to_bool();
      };
      if (std::ranges::count(
              receives ? usrp_->get_rx_sensor_names(channel_) : usrp_->get_tx_sensor_names(channel_),
              "lo_locked") > 0 &&
          !comes_true(0.1, is_locked))
        throw RadioError(info_.label(), "its oscillator does not lock");
      return receives ? usrp_->get_rx_freq(channel_) : usrp_->get_tx_freq(channel_);
    });
  }

  bool can_hop_on_time(double from_hz, double to_hz) const override {
    return info_.model.is_x3xx || (is_shifted(from_hz) && is_shifted(to_hz));
  }

  void tune_at(double frequency_hz, double t_s) override {
    guarded(info_.label(), [&] {
      uhd::tune_request_t request(frequency_hz);
      if (is_shifted(frequency_hz)) request.rf_freq_policy = uhd::tune_request_t::POLICY_NONE;
      usrp_->set_command_time(t_s);
      usrp_->set_tx_freq(request, channel_);
      usrp_->clear_command_time();
    });
  }

  void set_gain(Direction direction, const std::string& /*stage*/, double gain_db) override {
    guarded(info_.label(), [&] {
      direction == Direction::receive ? usrp_->set_rx_gain(gain_db, channel_)
                                      : usrp_->set_tx_gain(gain_db, channel_);
    });
  }

  double time_s() override {
    return guarded(info_.label(), [&] { return usrp_->get_time_now().get_real_secs(); });
  }

  size_t start(Direction direction) override {
    stop(direction);
    return guarded(info_.label(), [&] {
      uhd::stream_args_t format("fc32", "sc16");
      format.channels = {channel_};
      if (direction == Direction::transmit) {
        sender_ = usrp_->get_tx_stream(format);
        return sender_->get_max_num_samps();
      }
      receiver_ = usrp_->get_rx_stream(format);
      receiver_->issue_stream_cmd(uhd::stream_cmd_t(uhd::stream_cmd_t::STREAM_MODE_START_CONTINUOUS));
      return receiver_->get_max_num_samps();
    });
  }

  void stop(Direction direction) noexcept override {
    try {
      if (direction == Direction::receive && receiver_)
        std::exchange(receiver_, nullptr)
            ->issue_stream_cmd(uhd::stream_cmd_t(uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS));
      // A burst that is left open keeps the transmitter keyed. Its end waits for room in the queue.
      for (int tries = 0; direction == Direction::transmit && in_burst_ && tries < 5; ++tries)
        UhdRadio::write(std::vector<Sample>(1), std::nullopt, true);
    } catch (const std::exception&) {
      // A radio that is gone cannot be stopped, and need not be.
      in_burst_ = false;
    }
    if (direction == Direction::receive) return;
    in_burst_ = false;
    sender_.reset();
  }

  Received read(std::span<Sample> buffer) override {
    using Metadata = uhd::rx_metadata_t;
    Metadata metadata;
    const size_t count = guarded(info_.label(), [&] {
      return receiver_->recv(buffer.data(), buffer.size(), metadata, kTimeoutS, true);
    });
    const Metadata::error_code_t error = metadata.error_code;
    if (error == Metadata::ERROR_CODE_OVERFLOW || error == Metadata::ERROR_CODE_BAD_PACKET)
      return {.overflow = true};
    if (error != Metadata::ERROR_CODE_NONE && error != Metadata::ERROR_CODE_TIMEOUT)
      throw RadioError(info_.label(),
                       "its stream failed (" + metadata.strerror() + "); has it been unplugged?");
    return {count, metadata.has_time_spec ? std::optional(metadata.time_spec.get_real_secs()) : std::nullopt};
  }

  size_t write(std::span<const Sample> samples, std::optional<double> t_s, bool ends_burst) override {
    uhd::tx_metadata_t metadata;
    metadata.start_of_burst = metadata.has_time_spec = t_s.has_value();
    metadata.time_spec = t_s.value_or(0);
    metadata.end_of_burst = ends_burst;
    const size_t count = guarded(
        info_.label(), [&] { return sender_->send(samples.data(), samples.size(), metadata, kTimeoutS); });
    in_burst_ = !ends_burst || count < samples.size();
    return count;
  }

  std::optional<Mishap> poll() override {
    using Metadata = uhd::async_metadata_t;
    for (Metadata metadata;
         sender_ && guarded(info_.label(), [&] { return sender_->recv_async_msg(metadata, 0); });) {
      if (metadata.event_code == Metadata::EVENT_CODE_TIME_ERROR) return Mishap::late;
      // uhd-soapysdr gives this for ever if the module has no status to give.
      if (metadata.event_code == Metadata::EVENT_CODE_USER_PAYLOAD) break;
      if (metadata.event_code != Metadata::EVENT_CODE_BURST_ACK) return Mishap::underflow;
    }
    return std::nullopt;
  }

 private:
  static Side side(const uhd::freq_range_t& reach, const uhd::gain_range_t& gain) {
    return {{{reach.start(), reach.stop()}}, {{"PGA", gain.start(), gain.stop()}}};
  }

  bool is_shifted(double frequency_hz) const {
    return shifts_over_vhf_ && std::abs(frequency_hz - kVhfLoHz) < kShiftHz;
  }

  bool is_locked(const std::string& sensor) const {
    return std::ranges::count(usrp_->get_mboard_sensor_names(), sensor) > 0 &&
           comes_true(2, [&] { return usrp_->get_mboard_sensor(sensor).to_bool(); });
  }

  void follow_pps() {
    usrp_->set_time_source(args_.time);
    const auto await_pulse = [&] {
      const uhd::time_spec_t last = usrp_->get_time_last_pps();
      if (!comes_true(1.3, [&] { return !(usrp_->get_time_last_pps() == last); }))
        throw RadioError(info_.label(), "no pulse per second comes; check its cable, or leave out time=");
    };
    const bool knows_utc = args_.time == "gpsdo";
    if (knows_utc && !is_locked("gps_locked")) throw RadioError(info_.label(), kNoLock);
    await_pulse();
    // The GPSDO names the second that has just begun.
    if (knows_utc)
      info_.utc_at_zero =
          UtcTime(std::chrono::seconds(std::stoll(usrp_->get_mboard_sensor("gps_time").value) + 1));
    usrp_->set_time_next_pps(0.0);
    await_pulse();
    info_.follows_pps = true;
  }

  DeviceArgs args_;
  size_t channel_;
  uhd::usrp::multi_usrp::sptr usrp_;
  uhd::rx_streamer::sptr receiver_;
  uhd::tx_streamer::sptr sender_;
  bool shifts_over_vhf_ = false;
  bool in_burst_ = false;
};

}  // namespace

std::unique_ptr<Radio> open_uhd_radio(const DeviceArgs& args) {
  hush();
  if (uhd::device::find(joined(args.keys), uhd::device::USRP).empty()) {
    throw RadioError(
        given(setting::kDevice, args.text),
        std::string(kNotFound) + (args.keys.at("type") == "soapy" ? " Is uhd-soapysdr installed?"
                                                                  : " Has uhd_images_downloader been run?"));
  }
  return std::make_unique<UhdRadio>(args);
}

std::vector<std::string> find_uhd_serials(const std::string& type) {
  hush();
  std::vector<std::string> serials;
  for (const uhd::device_addr_t& found : uhd::device::find("type=" + type, uhd::device::USRP))
    serials.push_back(found.get("serial", ""));
  return serials;
}

}  // namespace bb::hw
