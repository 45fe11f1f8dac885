// Measures one AIS frame.
#pragma once

#include "blocks/ais/demodulator.h"
#include "blocks/stream/receiver.h"

namespace bb::ais {

/// A frame needs this much of the stream on either side to be measured.
inline constexpr double kMeterMarginS = 0.04;

/// Times and measures a frame (M.1371 Annex 9, Table 88) on the channel at `channel_hz` in `stream`.
/// A frame that is cut, or that fails its CRC and is no test signal, gets only its frequency and power.
void measure(const Signal& stream, double channel_hz, const Demodulation& heard, const Tuning& tuning,
             Event& event);

}  // namespace bb::ais
