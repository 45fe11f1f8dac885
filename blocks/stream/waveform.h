// Transmissions as functions of time, and their placing in a stream.
#pragma once

#include <functional>

#include "blocks/dsp/signal.h"

namespace bb {

/// A transmission as a function of time, so that it can be sampled at any rate and instant.
struct Waveform {
  double begin_s = 0;
  double end_s = 0;
  /// Complex baseband with a peak magnitude of about 1.
  std::function<Complex(double t_s)> at;
};

/// As a waveform's `at`, it lets add_waveform() take many evenly spaced values at once, which is far quicker.
struct RunFunction {
  std::function<void(double first_s, double step_s, std::span<Sample> values)> fill;

  Complex operator()(double t_s) const {
    Sample value;
    fill(t_s, 0, {&value, 1});
    return value;
  }
};

/// Where a waveform goes in a stream.
struct Placement {
  /// The stream's time at the waveform's time 0.
  double t_s = 0;
  double offset_hz = 0;
  double amplitude = 0.5;
  double phase_rad = 0;
  double drift_hz_per_s = 0;
};

/// A waveform on the air. Its placement's offset counts from `frequency_hz`.
struct Transmission {
  Waveform waveform;
  double frequency_hz = 0;
  Placement placement;

  double begin_s() const { return placement.t_s + waveform.begin_s; }
  double end_s() const { return placement.t_s + waveform.end_s; }
};

/// Adds the part of the waveform that falls within `signal`.
void add_waveform(const Waveform& waveform, const Placement& placement, Signal& signal);

/// From 0 to 1 as `part` goes from 0 to 1, and constant beyond. It has no branch, so that a loop over it is
/// vectorised.
inline double raised_cosine(double part) {
  // The sine's series, good to a part in a billion, and a hair too great so that it reaches both ends.
  const double x = kPi * (std::min(1.0, std::max(0.0, part)) - 0.5);
  const double y = x * x;
  const double sine =
      x * (1 + y * (-1 / 6.0 +
                    y * (1 / 120.0 + y * (-1 / 5040.0 + y * (1 / 362880.0 + y * (-1 / 39916800.0 +
                                                                                 y * (1 / 6227020800.0)))))));
  return std::min(1.0, std::max(0.0, 0.5 + 0.5 * sine));
}
double raised_cosine_inverse(double level);

/// Raised-cosine power ramps with their 90 % points at 0 and at `length_s`.
class PowerEnvelope {
 public:
  /// The ramps' times are from 10 to 90 %.
  PowerEnvelope(double length_s, double rise_s, double fall_s);

  double begin_s() const { return begin_s_; }
  double end_s() const { return end_s_; }
  double amplitude(double t_s) const;

 private:
  double whole_rise_s_;
  double whole_fall_s_;
  double begin_s_;
  double end_s_;
};

}  // namespace bb
