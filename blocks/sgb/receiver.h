// The second-generation receiver.
#pragma once

#include <memory>

#include "blocks/stream/receiver.h"

namespace bb::sgb {

/// The least part of a burst's spectrum, on either side of its carrier, from which it can be read.
inline constexpr double kLeastHalfSpanHz = 22e3;

/// Finds, reads and measures bursts, if the stream covers 406.05 MHz.
std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event);

}  // namespace bb::sgb
