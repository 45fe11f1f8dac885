// Measures one small-craft call.
#pragma once

#include "blocks/small_craft/demodulator.h"
#include "blocks/stream/receiver.h"

namespace bb::craft {

/// The channel is flat within this much of 0 Hz.
inline constexpr double kChannelHz = 9e3;

/// The whole event of a call. `channel` is the stream about `offset_hz`, and `audio` its envelope.
Event measure(const Signal& channel, const Signal& audio, double offset_hz, const Demodulation& heard,
              const Tuning& tuning);

}  // namespace bb::craft
