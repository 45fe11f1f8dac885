#include "blocks/sgb/modulator.h"

#include <algorithm>
#include <memory>

#include "blocks/sgb/spreading.h"

namespace bb::sgb {

Waveform modulate(const Bits& message, const Modulation& modulation) {
  const Modulation& m = modulation;
  Pulse pulse = m.pulse == PulseShape::root_raised_cosine ? root_raised_cosine_pulse() : half_sine_pulse();
  if (m.pulse == PulseShape::filtered_half_sine) pulse = band_limited(pulse, 1.1);
  const auto make_arm = [&](Arm arm) {
    std::vector<float> chips = spread(message, m.self_test, arm);
    for (int chip = 0; chip < kChips; ++chip)
      chips[chip] *= static_cast<float>(1 + (chip / kChipsPerSymbol % 2 == 0 ? m.evm : -m.evm));
    // Without the preamble's chips: with them it would be another burst, and all zeros pass the BCH code.
    for (int chip = 0; chip < m.tail_s * m.chip_rate_hz; ++chip)
      chips.push_back(spreading_code(m.self_test, arm)[kPreambleChips + chip % (kChips - kPreambleChips)]);
    return std::make_shared<const ArmWaveform>(chips, pulse);
  };
  // The ramps lie within the chips, as the preamble is sent while the power rises (2.4.1).
  const double whole_s = (kChips + 0.5) / m.chip_rate_hz + m.tail_s;
  const PowerEnvelope ramps(0, m.power_rise_s, m.power_fall_s);
  const PowerEnvelope envelope(whole_s + ramps.begin_s() - ramps.end_s(), m.power_rise_s, m.power_fall_s);
  // Root-raised-cosine pulses add up to peaks a third above a half-sine's.
  const double scale = (m.pulse == PulseShape::root_raised_cosine ? 0.75 : 1) / std::max(1.0, m.iq_ratio);
  return {0, whole_s, [=, i = make_arm(kI), q = make_arm(kQ)](double t_s) {
            const double chips = (m.chip_rate_hz + m.chip_drift_hz_per_s * (t_s - 1) / 2) * t_s;
            return scale * envelope.amplitude(t_s + envelope.begin_s()) *
                   Complex(i->at(chips), m.iq_ratio * q->at(chips - m.iq_offset_chips));
          }};
}

}  // namespace bb::sgb
