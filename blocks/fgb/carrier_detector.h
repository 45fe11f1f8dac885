// Finds the carrier with which a first-generation burst starts.
#pragma once

#include <deque>

#include "blocks/dsp/fft.h"

namespace bb::fgb {

/// A spectral line that was not there a moment ago.
struct Onset {
  /// The middle of the first frame that shows it: within 40 ms of its start, or later if it is weak.
  double t_s = 0;
  double offset_hz = 0;
  double power = 0;
};

/// Watches a stream's spectrum for the 160 ms carrier that opens a burst. A DC spike or a spur is there
/// all along, and so is no onset.
class CarrierDetector {
 public:
  CarrierDetector(double rate_hz, double start_s, double low_hz, double high_hz);

  /// Looks at the frames of `signal` that it has not seen yet.
  void scan(const Signal& signal, std::deque<Onset>& onsets);
  /// Where the next frame begins.
  double next_s() const {
    const long first = frames_ * (fft_.size() / 2);
    return start_s_ + static_cast<double>(first) / rate_hz_;
  }

 private:
  struct Frame {
    std::vector<float> power;
    Complex mean;
  };
  Frame transform(std::span<const Sample> samples);
  std::vector<Onset> find_onsets(const std::vector<float>& power) const;

  double rate_hz_;
  double start_s_;
  Fft fft_;
  std::vector<float> window_;
  long first_bin_;
  long bins_;
  long frames_ = 0;
  /// The last few frames, oldest first.
  std::deque<Frame> past_;
};

}  // namespace bb::fgb
