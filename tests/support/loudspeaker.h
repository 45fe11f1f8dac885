// What an FM or AM receiver does to its audio on the way to a recorder.
#pragma once

#include "blocks/dsp/signal.h"
#include "tests/support/random.h"

namespace bb::test {

/// A Butterworth filter.
Signal high_passed(Signal audio, int order, double corner_hz);
/// Adds noise of this power from `from_s` on: real for audio, and complex for I and Q.
Signal with_roar(Signal signal, double from_s, double power, bool is_audio, Random& random);

}  // namespace bb::test
