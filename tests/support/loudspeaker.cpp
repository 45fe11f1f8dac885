#include "tests/support/loudspeaker.h"

#include <utility>

namespace bb::test {

Signal high_passed(Signal audio, int order, double corner_hz) {
  // One section for each pole, by the bilinear transform.
  const double warped = std::tan(kPi * corner_hz / audio.rate_hz);
  std::vector<Complex> values(audio.samples.begin(), audio.samples.end());
  for (int k = 0; k < order; ++k) {
    const Complex pole = warped * phasor(kPi * (0.5 + (2 * k + 1.0) / (2 * order)));
    Complex last_in = values[0];
    Complex out = 0;
    for (Complex& value : values) {
      out = (value - last_in + (1.0 + pole) * out) / (1.0 - pole);
      last_in = std::exchange(value, out);
    }
  }
  for (long i = 0; i < audio.size(); ++i) audio.samples[i] = static_cast<float>(values[i].real());
  return audio;
}

Signal with_roar(Signal signal, double from_s, double power, bool is_audio, Random& random) {
  for (long i = signal.index_at(from_s); i < signal.size(); ++i) {
    const double phase_rad = random.between(0, kTwoPi);
    const Complex noise = std::sqrt(-power * std::log(random.between(1e-12, 1))) * phasor(phase_rad);
    signal.samples[i] +=
        is_audio ? Sample(static_cast<float>(std::numbers::sqrt2 * noise.real())) : Sample(noise);
  }
  return signal;
}

}  // namespace bb::test
