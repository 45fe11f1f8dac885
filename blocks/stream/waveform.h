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

/// From 0 to 1 as `part` goes from 0 to 1.
double raised_cosine(double part);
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
