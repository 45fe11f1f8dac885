// The AIS receivers, for I and Q and for a discriminator's audio.
#pragma once

#include <memory>

#include "blocks/stream/receiver.h"

namespace bb::ais {

/// The least part of a channel, on either side of its centre, from which a frame can be read.
inline constexpr double kLeastHalfSpanHz = 6000;

/// Reads and measures frames on both channels, as far as the stream covers them.
std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event);
/// Measures a strong carrier that bears no modulation. One that stays on is reported every few seconds.
std::unique_ptr<Receiver> make_carrier_receiver(const Tuning& tuning, EventHandler on_event);
/// Reads frames from an FM discriminator's output.
std::unique_ptr<Receiver> make_audio_receiver(const Tuning& tuning, EventHandler on_event);

}  // namespace bb::ais
