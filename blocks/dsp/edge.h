// Times the edges of a signal's envelope.
#pragma once

#include <optional>

#include "blocks/base/measurement.h"
#include "blocks/dsp/signal.h"

namespace bb {

/// An instant with its 95 % bounds, which on the shoulder of an edge are far from symmetric.
struct Instant {
  double t_s = 0;
  double earliest_s = 0;
  double latest_s = 0;

  static Instant of(Measurement time) { return {time.value, time.low(), time.high()}; }
};

Measurement time_between(Instant from, Instant to);

/// When a noisy rising edge crosses each level.
///
/// The edge is fitted by isotonic regression, which assumes no shape and, unlike a filter, does not
/// slow it.
class RisingEdge {
 public:
  /// `noise_density` is the variance of an average of `values`, times the seconds averaged.
  RisingEdge(const std::vector<double>& values, double start_s, double step_s, double noise_density);

  Instant crossing(double level) const;

 private:
  double time_at(double level) const;

  std::vector<double> levels_;
  std::vector<double> times_s_;
  double start_s_;
  double end_s_;
  double noise_density_;
};

/// Walks from `from_s`, where a transmitter of this power has 80 steps still to run, towards
/// `limit_s`, and gives the time at which it goes off. The signal must be coherent over a step.
double find_power_edge(const Integrator& signal, double from_s, double limit_s, double power, double step_s);

/// A transmitter's switch-on or switch-off.
struct PowerRamp {
  /// The 90 % power point.
  Instant full;
  /// Between 10 and 90 %.
  Measurement duration_s;
  /// The 50 % power point.
  Instant half;
};

struct RampSearch {
  double guess_s = 0;
  bool rising = true;
  /// The ramp ends within this time of the guess, and the power is steady for as long again.
  double reach_s = 0;
  /// The signal is averaged coherently over this long; 0 for one too wide for that.
  double coherent_s = 0;
  /// The transmission lasts five reaches or more, in which its level may move.
  bool may_fade = false;
};

/// Nothing if the signal does not reach to where the transmitter is off.
std::optional<PowerRamp> measure_ramp(const Signal& signal, const RampSearch& search);

}  // namespace bb
