// Measures one first-generation burst.
#pragma once

#include "blocks/fgb/demodulator.h"
#include "blocks/stream/receiver.h"

namespace bb::fgb {

/// Times and measures a demodulated burst (T.001 2.2, 2.3) on the unfiltered `signal`.
void measure(const Signal& signal, const Demodulation& demodulation, const Tuning& tuning, Event& event);

}  // namespace bb::fgb
