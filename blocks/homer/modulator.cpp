#include "blocks/homer/modulator.h"

#include <algorithm>

namespace bb::homer {

Waveform modulate(double begin_s, double end_s, const Modulation& modulation) {
  constexpr double kKeyingS = 0.3e-3;
  return {begin_s, end_s, [=, m = modulation](double t_s) {
            const double sweeps = std::floor(t_s * m.sweep_rate_hz);
            const double part = t_s * m.sweep_rate_hz - sweeps;
            const double span_hz = m.sweep_end_hz - m.sweep_start_hz;
            const double tone_hz = m.sweep_start_hz + span_hz * (part + m.curve * part * (1 - part));
            const auto cycles_by = [&](double x) {
              return (m.sweep_start_hz * x + span_hz * x * x * ((1 + m.curve) / 2 - m.curve * x / 3)) /
                     m.sweep_rate_hz;
            };
            const double cycles = sweeps * cycles_by(1) + cycles_by(part);
            const double from_peak = std::abs(cycles - std::rint(cycles));
            const double edge_cycles = std::min({m.edge_s * tone_hz, m.duty, 1 - m.duty});
            const double trough = (1 - m.factor) / (1 + m.factor);
            const double envelope =
                std::lerp(trough, 1.0, raised_cosine((m.duty / 2 - from_peak) / edge_cycles + 0.5));
            return Complex(envelope * raised_cosine(std::min(t_s - begin_s, end_s - t_s) / kKeyingS));
          }};
}

}  // namespace bb::homer
