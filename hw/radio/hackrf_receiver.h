// A HackRF's received stream, on one frequency or in its firmware's sweep.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "hw/radio/hackrf_clock.h"
#include "hw/radio/radio.h"

namespace bb::hw {

/// The stream runs for as long as this lives.
class HackRfReceiver {
 public:
  HackRfReceiver(HackRfDevice& device, double rate_hz, bool sweeps);
  HackRfReceiver(const HackRfReceiver&) = delete;
  HackRfReceiver& operator=(const HackRfReceiver&) = delete;
  ~HackRfReceiver();

  /// A transfer at a time, or of a sweep one block. Times are the host's.
  Radio::Received read(std::span<Sample> buffer);
  /// By the firmware's count of bytes. Nothing if it keeps none.
  std::optional<Radio::Peek> peek(double frequency_hz, double home_hz, double length_s);

 private:
  /// The time of the sample that is now at the converter.
  double converted_s();
  void take(std::span<const int8_t> bytes);
  /// False if none came in time.
  bool await_transfer();
  /// False if the firmware has dropped samples.
  bool keep_time();

  HackRfDevice& device_;
  double rate_hz_;
  bool sweeps_;
  HackRfClock clock_;
  /// The time of the stream's first sample, and how well it is known.
  std::optional<double> origin_s_;
  double uncertainty_s_ = 0;
  /// The firmware has dropped samples since the last transfer was read.
  bool fell_short_ = false;
  /// From this reading's sample on, after a peek in which samples were dropped.
  std::optional<HackRfClock::Reading> new_origin_;
  std::vector<int8_t> transfer_;
  size_t used_ = 0;
  /// Of the next sample, with those that a sweep discards.
  int64_t position_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::vector<int8_t>> waiting_;
  bool has_overflowed_ = false;
};

}  // namespace bb::hw
