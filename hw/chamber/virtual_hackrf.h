// The firmware of a HackRF that stands in the chamber, with libhackrf's transfers.
#pragma once

#include <mutex>
#include <thread>

#include "hw/chamber/emitter.h"
#include "hw/chamber/front_end.h"
#include "hw/hackrf_device.h"

namespace bb::chamber {

/// It follows firmware 2022.09. A call returns at once, and what it sets comes into force when the real one's
/// would have: after those before it, a USB round trip, and the tuner's or the stream's own time.
class VirtualHackRf : public hw::HackRfDevice {
 public:
  /// Mishaps count from `born_s`, and one that is past when it is opened is over.
  VirtualHackRf(const Settings& settings, double opened_s, double born_s);
  VirtualHackRf(const VirtualHackRf&) = delete;
  VirtualHackRf& operator=(const VirtualHackRf&) = delete;
  ~VirtualHackRf() override;

  void set_rate(double rate_hz) override;
  void set_frequency(uint64_t frequency_hz) override;
  void set_gain(Stage stage, int gain_db) override;
  void plan_sweep(std::span<const uint16_t> frequencies_mhz, uint32_t offset_hz) override;
  void start(Mode mode, Callback callback) override;
  void stop() noexcept override;
  std::optional<Counts> counts() override;
  bool has_reference() override { return settings_.has_reference; }

 private:
  /// From this time on; 0 Hz while the tuner moves.
  struct Retune {
    double t_s;
    double lo_hz;
    /// For so long before it, samples were dropped.
    double lost_s = 0;
  };

  bool has_met(std::optional<double> t_s) const;
  /// Gives the time at which a request that takes so long is done.
  double request(double length_s);
  double time_s(int64_t sample) const { return origin_s_ + static_cast<double>(sample) / rate_hz_; }
  /// Makes the samples without the lock, so that the host's calls need not wait.
  void receive(std::unique_lock<std::mutex>& lock);
  /// A stream on one frequency, which may have been retuned meanwhile.
  void hear_retuned(const std::deque<Retune>& retunes, double start_s, double gain_db);
  void hear(double lo_hz, double start_s, double gain_db, std::span<int8_t> bytes);
  void send();
  /// Those before this sample. What they lost moves the stream's time on.
  std::deque<Retune> retunes_until(int64_t position);
  /// When the next transfer is to be given or asked for.
  double due_s() const;
  void run(const std::stop_token& stop);

  const Settings& settings_;
  double opened_s_;
  double born_s_;
  double ratio_;
  FrontEnd front_end_;
  Emitter emitter_;

  std::mutex mutex_;
  double busy_until_s_ = 0;
  double rate_hz_ = 10e6;
  double lo_hz_ = 0;
  std::deque<Retune> retunes_;
  std::map<Stage, int> gains_db_;
  std::vector<uint16_t> sweep_mhz_;
  uint32_t sweep_offset_hz_ = 0;
  std::optional<Mode> mode_;
  Callback callback_;
  /// The time of the stream's first sample; a shortfall moves it on.
  double origin_s_ = 0;
  /// How far the stream has been given or filled.
  int64_t position_ = 0;
  /// Where the transmitter's transfers in flight end.
  std::deque<int64_t> in_flight_;
  uint32_t shortfalls_ = 0;
  int streams_ = 0;
  bool has_hung_ = false;
  std::vector<int8_t> bytes_ = std::vector<int8_t>(hw::hackrf::kTransferBytes);

  // The thread's.
  std::vector<int8_t> received_ = bytes_;
  Signal scratch_;
  std::jthread thread_;
};

}  // namespace bb::chamber
