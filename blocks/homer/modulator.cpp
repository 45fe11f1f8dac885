#include "blocks/homer/modulator.h"

#include <algorithm>
#include <array>

namespace bb::homer {

namespace {

constexpr double kKeyingS = 0.3e-3;

/// The nearest whole number, in a form that every processor vectorises.
double rounded(double value) { return (value + 0x1.8p52) - 0x1.8p52; }

BB_VECTORISED void fill_envelope(const Modulation m, double first_s, double step_s,
                                 std::span<Sample> values) {
  const double span_hz = m.sweep_end_hz - m.sweep_start_hz;
  const double trough = (1 - m.factor) / (1 + m.factor);
  // The cycles of the tone by a part of the sweep, as a polynomial of it.
  const std::array terms = {m.sweep_start_hz / m.sweep_rate_hz, span_hz * (1 + m.curve) / 2 / m.sweep_rate_hz,
                            -span_hz * m.curve / 3 / m.sweep_rate_hz};
  const double cycles_a_sweep = terms[0] + terms[1] + terms[2];
  const double longest_edge = std::min(m.duty, 1 - m.duty);
  auto* parts = reinterpret_cast<float*>(values.data());
  for (int i = 0, count = static_cast<int>(values.size()); i < count; ++i) {
    const double elapsed = (first_s + step_s * i) * m.sweep_rate_hz;
    const double sweeps = rounded(elapsed - 0.5);
    const double part = elapsed - sweeps;
    const double tone_hz = m.sweep_start_hz + span_hz * (part + m.curve * part * (1 - part));
    const double cycles = sweeps * cycles_a_sweep + part * (terms[0] + part * (terms[1] + part * terms[2]));
    const double within = m.duty / 2 - std::abs(cycles - rounded(cycles));
    const double edge_cycles = std::min(m.edge_s * tone_hz, longest_edge) + 1e-12;
    parts[2L * i] = static_cast<float>(trough + (1 - trough) * raised_cosine(within / edge_cycles + 0.5));
    parts[2L * i + 1] = 0;
  }
}

}  // namespace

Waveform modulate(double begin_s, double end_s, const Modulation& modulation) {
  return {begin_s, end_s, RunFunction{[=](double first_s, double step_s, std::span<Sample> values) {
            fill_envelope(modulation, first_s, step_s, values);
            if (first_s > begin_s + kKeyingS &&
                first_s + step_s * static_cast<double>(values.size()) < end_s - kKeyingS)
              return;
            for (size_t i = 0; i < values.size(); ++i) {
              const double t_s = first_s + step_s * static_cast<double>(i);
              values[i] *= static_cast<float>(raised_cosine(std::min(t_s - begin_s, end_s - t_s) / kKeyingS));
            }
          }}};
}

}  // namespace bb::homer
