// Makes a HackRF send bursts at set host times, and retune between two that come close together.
#pragma once

#include <deque>
#include <mutex>
#include <thread>

#include "hw/radio/hackrf_clock.h"
#include "hw/radio/radio.h"

namespace bb::hw {

/// The stream runs only about a burst, since zeros leave the LO leaking. Across a short gap it runs on, and
/// the firmware's count tells when the one burst has left, and whether the retune came before the next.
class HackRfSender {
 public:
  /// A burst that needs a new stream must be written this long before it is due.
  static constexpr double kStartS = 0.09;

  /// `prepare` sets the gains, which the firmware may forget while it is idle.
  HackRfSender(HackRfDevice& device, double rate_hz, std::function<void()> prepare);
  HackRfSender(const HackRfSender&) = delete;
  HackRfSender& operator=(const HackRfSender&) = delete;
  ~HackRfSender();

  /// Whether it may hop within its stream. A late retune must never put anything on 406 MHz, or that burst
  /// elsewhere.
  static bool is_near(double from_hz, double to_hz);
  /// At once, and for good. True if a burst has begun on the wrong band, and poll() has not said so.
  bool key_off();

  /// `t_s` begins a burst, on this frequency. Both throw what the device threw.
  void write(std::span<const Sample> samples, std::optional<double> t_s, double frequency_hz,
             bool ends_burst);
  std::optional<Radio::Mishap> poll();

 private:
  struct Burst {
    double t_s = 0;
    double frequency_hz = 0;
    /// I and Q in turn; what has not yet gone to the library.
    std::deque<std::vector<int8_t>> pieces;
    size_t used = 0;
    bool is_whole = false;
    /// Its places in the stream, once they are known.
    std::optional<int64_t> first;
    std::optional<int64_t> end;
  };

  size_t fill(std::span<int8_t> bytes);
  /// Gives the first place in the stream that it has not filled.
  int64_t fill_from(Burst& burst, int64_t place, std::span<int8_t> bytes);
  void give_up(Burst& burst, int64_t place, Radio::Mishap mishap);
  /// Does what is due, and gives the time at which to look again.
  double tend();
  double begin_stream();
  void retune();
  void end_stream();
  void run(const std::stop_token& stop);

  HackRfDevice& device_;
  double rate_hz_;
  size_t transfer_bytes_;
  std::function<void()> prepare_;

  // The thread's. It holds `tending_` while it commands the device.
  std::mutex tending_;
  bool is_streaming_ = false;
  HackRfClock clock_;

  // Shared.
  std::mutex mutex_;
  std::deque<Burst> bursts_;
  double tuned_hz_ = 0;
  std::optional<HackRfClock::Reading> reading_;
  int64_t filled_ = 0;
  std::deque<Radio::Mishap> mishaps_;
  std::exception_ptr error_;
  std::jthread thread_;
};

}  // namespace bb::hw
