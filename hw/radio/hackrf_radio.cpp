#include <cmath>
#include <utility>

#include "hw/radio/back_ends.h"
#include "hw/radio/hackrf_receiver.h"
#include "hw/radio/hackrf_sender.h"

namespace bb::hw {
namespace {

/// A sweep steps by whole megahertz, plus one offset. This one keeps the LO 0.45 to 1 MHz above each band.
constexpr uint32_t kSweepOffsetHz = 500000;
constexpr double kLeastAboveHz = 400e3;

class HackRfRadio : public Radio {
  using Stage = HackRfDevice::Stage;

 public:
  HackRfRadio(const DeviceArgs& args, const std::string& serial, Direction direction,
              std::shared_ptr<HackRfDevice> device)
      : device_(std::move(device)) {
    const bool counts = device_->counts().has_value();
    const bool has_reference = device_->has_reference();
    const std::vector<std::pair<double, double>> reach_hz = {{0, 7.25e9}};
    info_ = {.args = args.text,
             .name = "HackRF One",
             .serial = serial,
             .model = model_of("hackrf"),
             .timed = direction == Direction::transmit,
             .receiver = Side{reach_hz, {{"LNA", 0, 40}, {"AMP", 0, 14}, {"VGA", 0, 62}}},
             .transmitter = Side{reach_hz, {{"VGA", 0, 47}, {"AMP", 0, 14}}},
             // The firmware takes a reference unasked, and board r9 may report one that is not there.
             .reference = !args.states_clock && has_reference ? "unstated" : args.clock,
             .can_sweep = counts};
    if (args.channel > 0) info_.receiver = info_.transmitter = std::nullopt;
    if (direction == Direction::transmit && !counts) throw RadioError(info_.label(), old_firmware_advice());
    if (args.time != "internal")
      throw InputError(info_.label(), phrase("time= needs a USRP that is opened with type="));
    if (args.clock != "internal" && !(args.clock == "external" && has_reference))
      throw RadioError(info_.label(), kNoLock);
  }

  double set_rate(Direction /*direction*/, double rate_hz) override {
    rate_hz_ = std::clamp(rate_hz, 1e6, 20e6);
    guarded(info_.label(), [&] { device_->set_rate(rate_hz_); });
    return rate_hz_;
  }

  double tune(Direction direction, double frequency_hz) override {
    frequency_hz_ = std::round(frequency_hz);
    if (direction == Direction::receive)
      guarded(info_.label(), [&] { device_->set_frequency(std::llround(frequency_hz_)); });
    return frequency_hz_;
  }

  void set_gain(Direction direction, const std::string& stage, double gain_db) override {
    const Stage which = stage == "AMP"                    ? Stage::amplifier
                        : stage == "LNA"                  ? Stage::lna
                        : direction == Direction::receive ? Stage::vga
                                                          : Stage::transmit_vga;
    const std::scoped_lock lock(gains_mutex_);
    gains_db_[which] = static_cast<int>(gain_db);
    guarded(info_.label(), [&] { device_->set_gain(which, gains_db_[which]); });
  }

  double time_s() override { return host_s(); }

  bool can_hop_on_time(double from_hz, double to_hz) const override {
    return HackRfSender::is_near(from_hz, to_hz);
  }
  void tune_at(double frequency_hz, double /*t_s*/) override { frequency_hz_ = std::round(frequency_hz); }
  double start_s() const override { return HackRfSender::kStartS; }

  std::optional<Peek> peek(double frequency_hz, double length_s) override {
    return guarded(info_.label(),
                   [&] { return receiver_.value().peek(frequency_hz, frequency_hz_, length_s); });
  }

  size_t start(Direction direction) override {
    stop(direction);
    guarded(info_.label(), [&] {
      if (direction == Direction::transmit) {
        sender_.emplace(*device_, rate_hz_, [this] { restore_amplifier(); });
        return;
      }
      receiver_.emplace(*device_, rate_hz_, false);
      restore_amplifier();
    });
    return hackrf::kTransferBytes / 2;
  }

  Sweep start_sweep(std::span<const double> centers_hz) override {
    stop(Direction::receive);
    Sweep sweep{.step_samples = hackrf::kStepSamples};
    std::vector<uint16_t> steps_mhz;
    for (const double center_hz : centers_hz) {
      steps_mhz.push_back(
          static_cast<uint16_t>(std::ceil((center_hz + kLeastAboveHz - kSweepOffsetHz) / 1e6)));
      sweep.los_hz.push_back(1e6 * steps_mhz.back() + kSweepOffsetHz);
    }
    guarded(info_.label(), [&] {
      device_->plan_sweep(steps_mhz, kSweepOffsetHz);
      receiver_.emplace(*device_, rate_hz_, true);
      restore_amplifier();
    });
    return sweep;
  }

  void stop(Direction direction) noexcept override {
    if (direction == Direction::receive) return receiver_.reset();
    if (sender_) was_on_wrong_band_ = sender_->key_off();
    sender_.reset();
  }

  Received read(std::span<Sample> buffer) override {
    Received received = guarded(info_.label(), [&] { return receiver_.value().read(buffer); });
    // A block's header leaves the offset out.
    if (received.sweep_hz) *received.sweep_hz += kSweepOffsetHz;
    return received;
  }

  size_t write(std::span<const Sample> samples, std::optional<double> t_s, bool ends_burst) override {
    guarded(info_.label(), [&] { sender_.value().write(samples, t_s, frequency_hz_, ends_burst); });
    return samples.size();
  }

  std::optional<Mishap> poll() override {
    if (std::exchange(was_on_wrong_band_, false)) return Mishap::wrong_band;
    return sender_ ? guarded(info_.label(), [&] { return sender_->poll(); }) : std::nullopt;
  }

 private:
  /// The firmware switches the amplifier off with the RF path.
  void restore_amplifier() {
    const std::scoped_lock lock(gains_mutex_);
    if (gains_db_[Stage::amplifier] > 0) device_->set_gain(Stage::amplifier, gains_db_[Stage::amplifier]);
  }

  std::shared_ptr<HackRfDevice> device_;
  double rate_hz_ = 0;
  double frequency_hz_ = 0;
  bool was_on_wrong_band_ = false;
  std::mutex gains_mutex_;
  std::map<Stage, int> gains_db_;
  std::optional<HackRfReceiver> receiver_;
  std::optional<HackRfSender> sender_;
};

}  // namespace

std::unique_ptr<Radio> make_hackrf_radio(const DeviceArgs& args, const std::string& serial,
                                         Direction direction, std::shared_ptr<HackRfDevice> device) {
  return std::make_unique<HackRfRadio>(args, serial, direction, std::move(device));
}

}  // namespace bb::hw
