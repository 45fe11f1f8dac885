// The first-generation receivers, for I and Q and for a discriminator's audio.
#pragma once

#include <memory>

#include "blocks/stream/receiver.h"

namespace bb::fgb {

/// Finds, reads and measures bursts anywhere in the part of the band that the stream covers.
std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event);
/// Reads bursts from an FM discriminator's output.
std::unique_ptr<Receiver> make_audio_receiver(const Tuning& tuning, EventHandler on_event);

}  // namespace bb::fgb
