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

/// Measures a carrier that holds no call, and says in its event whether it is a test signal (Class
/// B 2.1.4.1). `steady` is the stream about `offset_hz`, in a time in which the carrier was on.
void measure_uncoded(const Signal& steady, double offset_hz, const Tuning& tuning, Event& event);

}  // namespace bb::craft
