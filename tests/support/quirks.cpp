#include "tests/support/quirks.h"

namespace bb::test {

namespace {

/// `gain` changes so slowly that it is worked out for every sixteenth sample only.
Waveform modulated(const Waveform& waveform, const std::function<Complex(double)>& gain) {
  return {waveform.begin_s, waveform.end_s,
          RunFunction{[=](double first_s, double step_s, std::span<Sample> values) {
            const auto time_s = [&](size_t i) { return first_s + step_s * static_cast<double>(i); };
            if (const auto* in_runs = waveform.at.target<RunFunction>()) {
              in_runs->fill(first_s, step_s, values);
            } else {
              for (size_t i = 0; i < values.size(); ++i) values[i] = Sample(waveform.at(time_s(i)));
            }
            Sample factor(gain(first_s));
            for (size_t first = 0; first < values.size(); first += 16) {
              const Sample change = (Sample(gain(time_s(first + 16))) - factor) / 16.0F;
              for (size_t i = first; i < std::min(first + 16, values.size()); ++i, factor += change)
                values[i] *= factor;
            }
          }}};
}

}  // namespace

Waveform drooping(const Waveform& waveform, double droop_db) {
  const double middle_s = (waveform.begin_s + waveform.end_s) / 2;
  const double nepers_per_s = -droop_db / 8.686 / (waveform.end_s - waveform.begin_s);
  return modulated(waveform, [=](double t_s) { return std::exp(nepers_per_s * (t_s - middle_s)); });
}

Waveform settling(const Waveform& waveform, double offset_hz, double time_constant_s) {
  return modulated(waveform, [=, begin_s = waveform.begin_s](double t_s) {
    return phasor(-kTwoPi * offset_hz * time_constant_s * std::exp((begin_s - t_s) / time_constant_s));
  });
}

Waveform ringing(const Bits& bits, const fgb::Modulation& modulation, double overshoot) {
  const Waveform waveform = fgb::modulate(bits, modulation);
  const fgb::Modulation& m = modulation;
  const double half_bit_s = 0.5 / m.bit_rate_hz;
  return {waveform.begin_s, waveform.end_s, [=](double t_s) {
            const auto is_positive = [&](int half) { return bits.bit(half / 2 + 1) == (half % 2 == 0); };
            const auto half = static_cast<int>(std::floor((t_s - m.carrier_s) / half_bit_s));
            if (half < 1 || half >= 2 * bits.size() || is_positive(half) == is_positive(half - 1))
              return waveform.at(t_s);
            const bool rises = is_positive(half);
            const double since_s = t_s - m.carrier_s - half * half_bit_s -
                                   (rises ? 0.7 * m.rise_s : 0.7 * m.fall_s + m.symmetry * half_bit_s);
            const double part = since_s < 0 ? 0
                                            : 1.8 * overshoot * std::exp(-since_s / 80e-6) *
                                                  std::sin(kTwoPi * since_s / 200e-6);
            return waveform.at(t_s) * phasor((rises ? part : -part) * (m.phase_pos_rad - m.phase_neg_rad));
          }};
}

Waveform with_quirks(const Waveform& waveform, EventType type, Random& random) {
  // The second generation's error vector takes in the whole burst, and so allows it little of either.
  const auto [droop_db, offset_hz, time_constant_s] = type == EventType::fgb   ? std::array{1.5, 10.0, 0.03}
                                                      : type == EventType::sgb ? std::array{0.3, 0.3, 0.03}
                                                      : type == EventType::ais
                                                          ? std::array{0.5, 200.0, 0.5e-3}
                                                          : std::array{1.0, 30.0, 0.05};
  const double drawn_db = random.between(0, droop_db);
  const double drawn_hz = random.between(-offset_hz, offset_hz);
  return settling(drooping(waveform, drawn_db), drawn_hz, random.between(0.2, 1) * time_constant_s);
}

}  // namespace bb::test
