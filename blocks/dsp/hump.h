// Finds a wide signal in a coarse spectrum, at a small part of the cost of searching for its preamble.
#pragma once

#include <optional>

#include "blocks/dsp/fft.h"

namespace bb {

struct Hump {
  double offset_hz = 0;
  /// Its greatest bin over its median.
  double peakiness = 0;
};

/// A hump is judged by the median across its width, so a spur or a DC spike is none.
class HumpSearch {
 public:
  /// The stream is flat within `half_span_hz` of 0 Hz.
  HumpSearch(double rate_hz, double half_span_hz, double width_hz);

  double frame_s() const { return static_cast<double>(fft_.size()) / rate_hz_; }
  /// Averages the spectrum of all whole frames.
  void look(std::span<const Sample> samples);
  /// The highest whose middle lies within reach, if its median stands this many times over the floor.
  std::optional<Hump> highest(double near_hz, double reach_hz, double least_height) const;

 private:
  double median_about(long bin) const;

  double rate_hz_;
  Fft fft_;
  std::vector<float> window_;
  double bin_hz_;
  long half_width_;
  /// From the lowest flat bin up.
  std::vector<double> powers_;
  double floor_ = 0;
};

}  // namespace bb
