#include "blocks/small_craft/modulator.h"

#include <algorithm>

namespace bb::craft {

Waveform modulate(const Bits& frame, const Modulation& modulation) {
  constexpr double kBareS = 0.02;
  constexpr double kFadeS = 1e-3;
  std::vector<double> tones_hz;
  for (int left = modulation.dots; left > 0; --left)
    tones_hz.push_back(left % 2 == 0 ? modulation.mark_hz : modulation.space_hz);
  for (int number = 1; number <= frame.size(); ++number)
    tones_hz.push_back(frame.bit(number) ? modulation.mark_hz : modulation.space_hz);
  std::vector<double> cycles = {modulation.lead_tone_s * modulation.lead_tone_hz};
  for (const double tone_hz : tones_hz) cycles.push_back(cycles.back() + tone_hz / modulation.bit_rate_hz);
  const double length_s =
      modulation.lead_tone_s + static_cast<double>(tones_hz.size()) / modulation.bit_rate_hz;
  const PowerEnvelope envelope(length_s + 2 * kBareS, 2e-3, 2e-3);
  return {envelope.begin_s() - kBareS, envelope.end_s() - kBareS, [=](double t_s) {
            const double bits = (t_s - modulation.lead_tone_s) * modulation.bit_rate_hz;
            const long bit = std::clamp(std::lround(std::floor(bits)), 0L, std::ssize(tones_hz) - 1);
            const double phase = bits < 0 && modulation.lead_tone_s > 0
                                     ? t_s * modulation.lead_tone_hz
                                     : cycles[bit] + (bits - static_cast<double>(bit)) * tones_hz[bit] /
                                                         modulation.bit_rate_hz;
            const double fade =
                raised_cosine(std::clamp(1 + std::min(t_s, length_s - t_s) / kFadeS, 0.0, 1.0));
            return Complex(envelope.amplitude(t_s + kBareS) *
                           std::max(0.0, 1 + fade * modulation.depth * std::cos(kTwoPi * phase)) / 2);
          }};
}

}  // namespace bb::craft
