#include "blocks/fgb/modulator.h"

#include <algorithm>

namespace bb::fgb {

Waveform modulate(const Bits& bits, const Modulation& modulation) {
  const Modulation& m = modulation;
  std::vector<double> levels_rad = {0};
  for (int number = 1; number <= bits.size(); ++number) {
    levels_rad.push_back(bits.bit(number) ? m.phase_pos_rad : m.phase_neg_rad);
    levels_rad.push_back(bits.bit(number) ? m.phase_neg_rad : m.phase_pos_rad);
  }
  // The part of a raised-cosine edge that has passed when the phase is `level_rad` (Figures 2.6, 2.7).
  const auto part_at = [&](double level_rad) {
    return raised_cosine_inverse((level_rad - m.phase_neg_rad) / (m.phase_pos_rad - m.phase_neg_rad));
  };
  const double measured_part = part_at(0.9 * m.phase_pos_rad) - part_at(0.9 * m.phase_neg_rad);
  const double rise_s = m.rise_s / measured_part;
  const double fall_s = m.fall_s / measured_part;
  const double half_bit_s = 0.5 / m.bit_rate_hz;
  // Delaying the falling edges sets the symmetry, less what unequal phases already give.
  const double positive_loss_s = (rise_s + fall_s) * (part_at(0.1 * m.phase_pos_rad) - 0.5);
  const double negative_loss_s = (rise_s + fall_s) * (0.5 - part_at(0.1 * m.phase_neg_rad));
  const double fall_delay_s = (m.symmetry * (2 * half_bit_s - positive_loss_s - negative_loss_s) +
                               positive_loss_s - negative_loss_s) /
                              2;

  const PowerEnvelope envelope(m.carrier_s + bits.size() / m.bit_rate_hz + m.tail_s, m.power_rise_s,
                               m.power_rise_s);
  return {envelope.begin_s(), envelope.end_s(), [=, carrier_s = m.carrier_s](double t_s) {
            const long last = std::ssize(levels_rad) - 2;
            const long edge = std::clamp(std::lround((t_s - carrier_s) / half_bit_s), 0L, last);
            const double from_rad = levels_rad[edge];
            const double to_rad = levels_rad[edge + 1];
            const double since_s = t_s - carrier_s - static_cast<double>(edge) * half_bit_s;
            const double part = to_rad > from_rad ? since_s / rise_s : (since_s - fall_delay_s) / fall_s;
            return envelope.amplitude(t_s) * phasor(std::lerp(from_rad, to_rad, raised_cosine(part + 0.5)));
          }};
}

}  // namespace bb::fgb
