// What real transmitters do, and our modulators do not: they droop, settle and ring.
#pragma once

#include "blocks/fgb/modulator.h"
#include "blocks/stream/event.h"
#include "tests/support/random.h"

namespace bb::test {

/// The level falls evenly in decibels, and is unchanged in the middle.
Waveform drooping(const Waveform& waveform, double droop_db);
/// The frequency starts this far off, and dies away.
Waveform settling(const Waveform& waveform, double offset_hz, double time_constant_s);
/// Each edge overshoots by about this part of the swing, and rings for a few hundred microseconds.
Waveform ringing(const Bits& bits, const fgb::Modulation& modulation, double overshoot);

/// Droop and settling, as much as a lawful signal of this type may have.
Waveform with_quirks(const Waveform& waveform, EventType type, Random& random);

}  // namespace bb::test
