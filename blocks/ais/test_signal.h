// Recognises the frames that a transmitter sends to have its modulation measured (EPIRB D.4.4).
#pragma once

#include "blocks/ais/hdlc.h"
#include "blocks/dsp/signal.h"

namespace bb::ais {

struct TestSignal {
  /// 1 is 0101..., 2 is 00001111..., and 3 the 511-bit pseudo-random sequence, from any place in it.
  int number = 0;
  /// From the training sequence to the end flag.
  Levels levels;
};

/// `channel` has the carrier near 0 Hz, and the training sequence begins at `start_s`. Every bit must be
/// right, so the signal must be strong.
std::optional<TestSignal> test_signal_in(const Signal& channel, double start_s);

}  // namespace bb::ais
