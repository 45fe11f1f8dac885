#include "blocks/fgb/edge_meter.h"

#include <algorithm>

#include "blocks/dsp/edge.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"

namespace bb::fgb {
namespace {

constexpr double kStepS = 2.5e-6;
/// An edge is looked at this far either side of its middle.
constexpr double kReachS = 450e-6;

struct Transition {
  /// In bits from the start of the message.
  double position;
  bool rising;
  /// Where the edge is taken to lie, less where the clock's line puts it.
  double shift_s = 0;
};

std::vector<Transition> transitions_of(const std::vector<bool>& halves) {
  std::vector<Transition> transitions;
  for (size_t k = 1; k < halves.size(); ++k) {
    if (halves[k] != halves[k - 1]) transitions.push_back({0.5 * static_cast<double>(k), halves[k]});
  }
  return transitions;
}

/// Fits a line through the edges' times. Its parameters are the offsets from the burst's clock of
/// rising and of falling edges, and the error of the bit's length.
LinearFit fit_clock(const SteadyBurst& burst, const std::vector<Transition>& transitions) {
  const Integrator integrator(burst.signal);
  const Complex across = phasor(-(burst.phase_pos_rad + burst.phase_neg_rad) / 2);
  const double swing = 2 * burst.amplitude * std::sin((burst.phase_pos_rad - burst.phase_neg_rad) / 2);
  LinearFit fit;
  for (const Transition& edge : transitions) {
    // The area under an edge tells how late it is, whatever its shape.
    const double t_s = burst.clock.time_s(edge.position);
    const double area_s = std::imag(integrator.over(t_s - kReachS, t_s + kReachS) * across) / swing;
    fit.add({edge.rising ? 1.0 : 0.0, edge.rising ? 0.0 : 1.0, edge.position},
            edge.rising ? -area_s : area_s);
  }
  return fit;
}

/// The average of all rising or all falling edges, the latter upside down. Time 0 is on `clock`.
RisingEdge average_edge(const SteadyBurst& burst, const BitClock& clock, double middle_s,
                        const std::vector<Transition>& transitions, bool rising, double smoothing_s) {
  const double start_s = middle_s - kReachS;
  std::vector<Complex> sums(static_cast<size_t>(2 * kReachS / kStepS));
  double count = 0;
  for (const Transition& edge : transitions) {
    if (edge.rising != rising) continue;
    const double from_s = clock.time_s(edge.position) + edge.shift_s + start_s;
    const Signal part = resample(burst.signal, from_s, 1 / kStepS, std::ssize(sums));
    for (size_t i = 0; i < sums.size(); ++i) sums[i] += Complex(part.samples[i]);
    ++count;
  }
  // Averaging the samples and then taking the phase works far below the level at which one sample has one.
  const double middle_rad = (burst.phase_pos_rad + burst.phase_neg_rad) / 2;
  std::vector<double> phases_rad;
  for (const Complex sum : moving_average(sums, std::lround(smoothing_s / kStepS / 2))) {
    phases_rad.push_back((rising ? 1 : -1) * (middle_rad + std::arg(sum * phasor(-middle_rad))));
  }
  return {phases_rad, start_s, kStepS, 1 / (2 * burst.cn0_hz * count)};
}

/// Adds what a receiver whose own step response takes `own_s` may have added to a measured edge.
Measurement with_bandwidth(Measurement time_s, double own_s) {
  const double slowing_s = time_s.value - std::sqrt(std::max(0.0, square(time_s.value) - square(own_s)));
  return time_s.widened(std::abs(slowing_s)).widened(kStepS);
}

}  // namespace

std::optional<Measurement> measure_edges(const SteadyBurst& burst, double half_span_hz,
                                         Measurements& measurements) {
  std::vector<Transition> transitions = transitions_of(burst.halves);
  LinearFit fit = fit_clock(burst, transitions);
  if (!fit.solve()) return std::nullopt;
  const Measurement bit_s = fit.measurement(2).shifted(burst.clock.bit_s);
  // Edges that sit on the sample grid all err alike, by up to half a sample over the message.
  const double grid_s = 1 / burst.signal.rate_hz / transitions.back().position / 4;
  measurements[Quantity::bit_rate_hz] = {1 / bit_s.value,
                                         bit_s.widened(grid_s).uncertainty / square(bit_s.value)};

  // Where noise allows, each edge is aligned by its own time, so that jitter does not slow the average.
  if (std::sqrt(kReachS / burst.cn0_hz) < 2 * kStepS) {
    for (size_t k = 0; k < transitions.size(); ++k) transitions[k].shift_s = fit.residuals()[k];
  }
  const BitClock clock = {burst.clock.start_s, bit_s.value};
  const double smoothing_s = 40 / (burst.cn0_hz * static_cast<double>(transitions.size()) / 2);
  const RisingEdge up = average_edge(burst, clock, fit.value(0), transitions, true, smoothing_s);
  const RisingEdge down = average_edge(burst, clock, fit.value(1), transitions, false, smoothing_s);
  const double pos = burst.phase_pos_rad;
  const double neg = burst.phase_neg_rad;
  // The figures count from the carrier. If that sits at one of the phases, the middle of the swing stands in.
  const double zero = std::min(pos, -neg) < 0.1 * (pos - neg) ? (pos + neg) / 2 : 0;
  const auto level = [&](double part, double phase_rad) { return zero + part * (phase_rad - zero); };
  const double own_s = std::hypot(0.65 / std::max(1000.0, half_span_hz), 1.5 * smoothing_s);
  measurements[Quantity::rise_s] =
      with_bandwidth(time_between(up.crossing(level(0.9, neg)), up.crossing(level(0.9, pos))), own_s);
  measurements[Quantity::fall_s] =
      with_bandwidth(time_between(down.crossing(-level(0.9, pos)), down.crossing(-level(0.9, neg))), own_s);

  const Measurement positive_s =
      time_between(up.crossing(level(0.1, pos)), down.crossing(-level(0.1, pos))).shifted(bit_s.value / 2);
  const Measurement negative_s =
      time_between(down.crossing(-level(0.1, neg)), up.crossing(level(0.1, neg))).shifted(bit_s.value / 2);
  const double both_s = positive_s.value + negative_s.value;
  // An error of the carrier moves all four crossings along their edges.
  const double leaning_s = 2 * burst.lean_uncertainty_rad / (pos - neg) *
                           (measurements[Quantity::rise_s].value + measurements[Quantity::fall_s].value);
  // The two widths share their edges, so their errors add.
  measurements[Quantity::symmetry] = Measurement{std::abs(positive_s.value - negative_s.value),
                                                 positive_s.uncertainty + negative_s.uncertainty}
                                         .widened(own_s / 8)
                                         .widened(leaning_s)
                                         .scaled(1 / both_s);

  // The first edge rises. It has no one instant, so its length is part of the uncertainty.
  return fit.measurement(0).shifted(clock.start_s).widened(measurements[Quantity::rise_s].value / 2);
}

}  // namespace bb::fgb
