#include <algorithm>
#include <utility>

#include "hw/radio/usrp.h"

namespace bb::hw {
namespace {

constexpr double kTimeoutS = 0.1;

class UhdRadio : public Radio {
  using Driver = Usrp::Driver;

 public:
  UhdRadio(const DeviceArgs& args, const FoundRadio& found)
      : args_(args), channel_(args.channel), usrp_(Usrp::open(args, found)) {
    info_ = usrp_->info();
    info_.args = args.text;
    usrp_->command([&](Driver& driver) {
      if (driver.get_rx_num_channels() > channel_)
        info_.receiver = side(driver.get_fe_rx_freq_range(channel_), driver.get_rx_gain_range(channel_));
      if (driver.get_tx_num_channels() > channel_)
        info_.transmitter = side(driver.get_fe_tx_freq_range(channel_), driver.get_tx_gain_range(channel_));
      shifts_over_vhf_ = info_.model.is_b2xx && driver.get_master_clock_rate() > 2.4 * kB2xxShiftHz;
      if (shifts_over_vhf_) info_.shift_reach_hz = kB2xxShiftHz;
      if (!info_.model.is_x3xx || !info_.receiver) return;
      info_.shift_reach_hz = driver.get_rx_bandwidth_range(channel_).stop() / 2;
      info_.has_two_boards = driver.get_rx_num_channels() > 1;
    });
  }
  UhdRadio(const UhdRadio&) = delete;
  UhdRadio& operator=(const UhdRadio&) = delete;
  ~UhdRadio() override {
    UhdRadio::stop(Direction::transmit);
    UhdRadio::stop(Direction::receive);
  }

  double set_rate(Direction direction, double rate_hz) override {
    usrp_->command([&](Driver& driver) {
      if (direction == Direction::receive) {
        if (!args_.antenna.empty()) driver.set_rx_antenna(args_.antenna, channel_);
        driver.set_rx_rate(rate_hz, channel_);
        rate_hz = driver.get_rx_rate(channel_);
        return;
      }
      if (!args_.antenna.empty()) driver.set_tx_antenna(args_.antenna, channel_);
      driver.set_tx_rate(rate_hz, channel_);
      if (shifts_over_vhf_) driver.set_tx_bandwidth(kB2xxClockHz, channel_);
      rate_hz = driver.get_tx_rate(channel_);
    });
    return rate_hz;
  }

  double tune(Direction direction, double frequency_hz) override {
    const bool is_vhf = direction == Direction::transmit && is_shifted(frequency_hz);
    return tune_from(direction, frequency_hz, is_vhf ? std::optional(kVhfLoHz) : std::nullopt);
  }

  double receive_shifted(double frequency_hz, double lo_hz) override {
    return tune_from(Direction::receive, frequency_hz, lo_hz);
  }

  void receive_at(double frequency_hz, double t_s) override {
    retune_at(Direction::receive, frequency_hz, holds_lo_, t_s);
  }

  double sending_lo_hz(double frequency_hz) const override {
    return is_shifted(frequency_hz) ? kVhfLoHz : frequency_hz;
  }

  bool can_hop_on_time(double from_hz, double to_hz) const override {
    return info_.model.is_x3xx || (is_shifted(from_hz) && is_shifted(to_hz));
  }

  void tune_at(double frequency_hz, double t_s) override {
    retune_at(Direction::transmit, frequency_hz, is_shifted(frequency_hz), t_s);
  }

  void set_gain(Direction direction, const std::string& /*stage*/, double gain_db) override {
    usrp_->command([&](Driver& driver) {
      direction == Direction::receive ? driver.set_rx_gain(gain_db, channel_)
                                      : driver.set_tx_gain(gain_db, channel_);
    });
  }

  double time_s() override {
    double now_s = 0;
    usrp_->command([&](Driver& driver) { now_s = driver.get_time_now().get_real_secs(); });
    return now_s;
  }

  size_t start(Direction direction) override {
    stop(direction);
    usrp_->command([&](Driver& driver) {
      uhd::stream_args_t format("fc32", "sc16");
      format.channels = {channel_};
      if (direction == Direction::transmit) {
        sender_ = driver.get_tx_stream(format);
        return;
      }
      receiver_ = driver.get_rx_stream(format);
      receiver_->issue_stream_cmd(uhd::stream_cmd_t(uhd::stream_cmd_t::STREAM_MODE_START_CONTINUOUS));
    });
    return direction == Direction::transmit ? sender_->get_max_num_samps() : receiver_->get_max_num_samps();
  }

  void stop(Direction direction) noexcept override {
    try {
      if (direction == Direction::receive && receiver_) {
        usrp_->command([&](Driver&) {
          receiver_->issue_stream_cmd(uhd::stream_cmd_t(uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS));
        });
      }
      // A burst that is left open keeps the transmitter keyed. Its end waits for room in the queue.
      for (int tries = 0; direction == Direction::transmit && in_burst_ && tries < 5; ++tries)
        UhdRadio::write(std::vector<Sample>(1), std::nullopt, true);
    } catch (const std::exception&) {
      // A radio that is gone cannot be stopped, and need not be.
      in_burst_ = false;
    }
    if (direction == Direction::receive) return usrp_->let_go(std::move(receiver_));
    in_burst_ = false;
    usrp_->let_go(std::move(sender_));
  }

  Received read(std::span<Sample> buffer) override {
    using Metadata = uhd::rx_metadata_t;
    Metadata metadata;
    size_t count = 0;
    usrp_->stream([&] { count = receiver_->recv(buffer.data(), buffer.size(), metadata, kTimeoutS, true); });
    const Metadata::error_code_t error = metadata.error_code;
    if (error == Metadata::ERROR_CODE_OVERFLOW || error == Metadata::ERROR_CODE_BAD_PACKET)
      return {.overflow = true};
    if (error != Metadata::ERROR_CODE_NONE && error != Metadata::ERROR_CODE_TIMEOUT)
      throw RadioError(info_.label(),
                       phrase("its stream failed ({}); has it been unplugged?", metadata.strerror()));
    return {count, metadata.has_time_spec ? std::optional(metadata.time_spec.get_real_secs()) : std::nullopt};
  }

  size_t write(std::span<const Sample> samples, std::optional<double> t_s, bool ends_burst) override {
    uhd::tx_metadata_t metadata;
    metadata.start_of_burst = metadata.has_time_spec = t_s.has_value();
    metadata.time_spec = t_s.value_or(0);
    metadata.end_of_burst = ends_burst;
    size_t count = 0;
    usrp_->stream([&] { count = sender_->send(samples.data(), samples.size(), metadata, kTimeoutS); });
    in_burst_ = !ends_burst || count < samples.size();
    return count;
  }

  std::optional<Mishap> poll() override {
    using Metadata = uhd::async_metadata_t;
    for (Metadata metadata; sender_;) {
      bool has_news = false;
      usrp_->stream([&] { has_news = sender_->recv_async_msg(metadata, 0); });
      // uhd-soapysdr gives a payload for ever if the module has no status to give.
      if (!has_news || metadata.event_code == Metadata::EVENT_CODE_USER_PAYLOAD) break;
      if (metadata.event_code == Metadata::EVENT_CODE_TIME_ERROR) return Mishap::late;
      if (metadata.event_code != Metadata::EVENT_CODE_BURST_ACK) return Mishap::underflow;
    }
    return std::nullopt;
  }

 private:
  static Side side(const uhd::freq_range_t& reach, const uhd::gain_range_t& gain) {
    return {{{reach.start(), reach.stop()}}, {{"PGA", gain.start(), gain.stop()}}};
  }

  bool is_shifted(double frequency_hz) const {
    return shifts_over_vhf_ && std::abs(frequency_hz - kVhfLoHz) < kB2xxShiftHz;
  }

  double tune_from(Direction direction, double frequency_hz, std::optional<double> lo_hz) {
    const bool receives = direction == Direction::receive;
    if (receives) holds_lo_ = lo_hz.has_value();
    usrp_->command([&](Driver& driver) {
      uhd::tune_request_t request(frequency_hz);
      if (lo_hz) {
        request.rf_freq_policy = uhd::tune_request_t::POLICY_MANUAL;
        request.rf_freq = *lo_hz;
      }
      receives ? driver.set_rx_freq(request, channel_) : driver.set_tx_freq(request, channel_);
      const auto is_locked = [&] {
        return (receives ? driver.get_rx_sensor("lo_locked", channel_)
                         : driver.get_tx_sensor("lo_locked", channel_))
            .to_bool();
      };
      if (std::ranges::count(
              receives ? driver.get_rx_sensor_names(channel_) : driver.get_tx_sensor_names(channel_),
              "lo_locked") > 0 &&
          !comes_true(0.1, is_locked))
        throw LockError(info_.label(), frequency_hz);
      frequency_hz = receives ? driver.get_rx_freq(channel_) : driver.get_tx_freq(channel_);
    });
    return frequency_hz;
  }

  void retune_at(Direction direction, double frequency_hz, bool keeps_lo, double t_s) {
    usrp_->command([&](Driver& driver) {
      uhd::tune_request_t request(frequency_hz);
      if (keeps_lo) request.rf_freq_policy = uhd::tune_request_t::POLICY_NONE;
      driver.set_command_time(t_s);
      direction == Direction::receive ? driver.set_rx_freq(request, channel_)
                                      : driver.set_tx_freq(request, channel_);
      driver.clear_command_time();
    });
  }

  DeviceArgs args_;
  size_t channel_;
  std::shared_ptr<Usrp> usrp_;
  uhd::rx_streamer::sptr receiver_;
  uhd::tx_streamer::sptr sender_;
  bool shifts_over_vhf_ = false;
  /// The receiver's LO was set apart from its frequency.
  bool holds_lo_ = false;
  bool in_burst_ = false;
};

}  // namespace

std::unique_ptr<Radio> open_uhd_radio(const DeviceArgs& args, const FoundRadio& found) {
  return std::make_unique<UhdRadio>(args, found);
}

}  // namespace bb::hw
