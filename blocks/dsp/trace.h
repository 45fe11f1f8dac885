// Curves that a meter keeps for plotting.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "blocks/dsp/signal.h"

namespace bb {

/// A curve that a meter saw, kept for plotting.
struct Trace {
  double first_x = 0;
  double step_x = 1;
  std::vector<float> y;
  /// Empty if the points are evenly spaced.
  std::vector<float> x;

  double x_at(size_t i) const { return x.empty() ? first_x + step_x * static_cast<double>(i) : x[i]; }
  void add(double at, double value);
};

/// By name: phase, power, power_rise, deviation, spectrum, mask, constellation, envelope, sweep, sound. Times
/// count from the event's start. Copies share the curves.
using Traces = std::map<std::string, std::shared_ptr<const Trace>, std::less<>>;

inline void keep(Traces& traces, const char* name, Trace trace) {
  if (!trace.y.empty()) traces[name] = std::make_shared<const Trace>(std::move(trace));
}

/// A part of a signal, in about this many points.
struct TraceSpan {
  const Signal& signal;
  double zero_s;
  double from_s;
  double to_s;
  long points;
};

/// In dB from `reference`.
Trace power_trace(const TraceSpan& span, double reference);
Trace phase_trace(const TraceSpan& span);
Trace frequency_trace(const TraceSpan& span);
Trace real_trace(const TraceSpan& span);

}  // namespace bb
