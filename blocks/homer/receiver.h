// The receiver for homers on 121.5 and 243 MHz.
#pragma once

#include <memory>

#include "blocks/stream/receiver.h"

namespace bb::homer {

/// Reports each unbroken stretch of the strongest carrier near 121.5 or 243 MHz, whatever it bears.
std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event);
/// Reports the sweeps in an AM receiver's audio, with their range, rate and direction.
std::unique_ptr<Receiver> make_audio_receiver(const Tuning& tuning, EventHandler on_event);

}  // namespace bb::homer
