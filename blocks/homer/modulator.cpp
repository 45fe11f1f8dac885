#include "blocks/homer/modulator.h"

#include <algorithm>
#include <array>

namespace bb::homer {

namespace {

/// std::floor is slow on processors of the first level of x86-64, which the build assumes.
double floor_of(double value) {
  const auto whole = static_cast<double>(static_cast<long>(value));
  return whole > value ? whole - 1 : whole;
}

}  // namespace

Waveform modulate(double begin_s, double end_s, const Modulation& modulation) {
  constexpr double kKeyingS = 0.3e-3;
  const Modulation& m = modulation;
  const double span_hz = m.sweep_end_hz - m.sweep_start_hz;
  const double trough = (1 - m.factor) / (1 + m.factor);
  // The cycles of the tone by a part of the sweep, as a polynomial of it.
  const std::array terms = {m.sweep_start_hz / m.sweep_rate_hz, span_hz * (1 + m.curve) / 2 / m.sweep_rate_hz,
                            -span_hz * m.curve / 3 / m.sweep_rate_hz};
  const double cycles_a_sweep = terms[0] + terms[1] + terms[2];
  return {begin_s, end_s, [=](double t_s) {
            const double sweeps = floor_of(t_s * m.sweep_rate_hz);
            const double part = t_s * m.sweep_rate_hz - sweeps;
            const double tone_hz = m.sweep_start_hz + span_hz * (part + m.curve * part * (1 - part));
            const double cycles =
                sweeps * cycles_a_sweep + part * (terms[0] + part * (terms[1] + part * terms[2]));
            const double within = m.duty / 2 - std::abs(cycles - floor_of(cycles + 0.5));
            const double edge_cycles = std::min({m.edge_s * tone_hz, m.duty, 1 - m.duty});
            const double height = 2 * std::abs(within) < edge_cycles
                                      ? raised_cosine(within / edge_cycles + 0.5)
                                  : within > 0 ? 1
                                               : 0;
            const double envelope = trough + (1 - trough) * height;
            const double keyed_s = std::min(t_s - begin_s, end_s - t_s);
            return Complex(keyed_s < kKeyingS ? envelope * raised_cosine(keyed_s / kKeyingS) : envelope);
          }};
}

}  // namespace bb::homer
