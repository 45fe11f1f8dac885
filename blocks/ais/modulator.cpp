#include "blocks/ais/modulator.h"

#include "blocks/ais/gmsk.h"

namespace bb::ais {

Waveform modulate(const Levels& frame, const Modulation& modulation) {
  const double on_s = modulation.full_power_s;
  const double off_s = static_cast<double>(kRampBits + frame.size()) * kBitS + modulation.tail_s;
  const PowerEnvelope envelope(off_s - on_s, modulation.ramp_s, modulation.ramp_s);
  return {on_s + envelope.begin_s(), on_s + envelope.end_s(),
          [=, phase = GmskPhase(frame, modulation.bt, modulation.deviation_hz)](double t_s) {
            return envelope.amplitude(t_s - on_s) * phasor(phase.at(t_s * kBitRateHz - kRampBits));
          }};
}

}  // namespace bb::ais
