// Measures one second-generation burst.
#pragma once

#include "blocks/sgb/demodulator.h"
#include "blocks/stream/receiver.h"

namespace bb::sgb {

/// Times and measures a demodulated burst (T.018 2.2.2, 2.3, 2.4.1) on the unfiltered `signal`.
void measure(const Signal& signal, const Demodulation& heard, const Tuning& tuning, Event& event);

}  // namespace bb::sgb
