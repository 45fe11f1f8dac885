// A sweep that a USRP makes under one LO, by shifting its DSP at set times.
#pragma once

#include "hw/radio/radio.h"

namespace bb::hw {

/// For a radio that is streaming, and was tuned by receive_shifted(). Times are on the radio's clock.
class ShiftSweep {
 public:
  /// No block is taken before `settled_s`.
  ShiftSweep(Radio& radio, double rate_hz, std::span<const double> centers_hz, double settled_s);

  /// Again after an overflow.
  Radio::Sweep start();
  /// As Radio::read() in a sweep. A shift that may have come late counts as an overflow, since its block
  /// would be of another band.
  Radio::Received read(std::span<Sample> buffer);

 private:
  double shift_s(long step) const { return origin_s_ + static_cast<double>(step * step_samples_) / rate_hz_; }
  void send_shifts();
  /// False if samples were lost.
  bool fetch();

  Radio& radio_;
  double rate_hz_;
  std::vector<double> centers_hz_;
  long step_samples_;
  double origin_s_;
  /// The radio's time less the host's, at the most.
  double ahead_s_ = 0;
  long sent_ = 0;
  long given_ = 0;
  bool was_late_ = false;
  /// What has come and has not been used, and the time of its first sample.
  std::vector<Sample> samples_;
  double samples_s_ = 0;
};

}  // namespace bb::hw
