// The receiver for small-craft calls.
#pragma once

#include <memory>

#include "blocks/stream/receiver.h"

namespace bb::craft {

/// Finds calls on any carrier in the stream. In a small-craft band, a carrier that holds none is measured
/// too.
std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event);

}  // namespace bb::craft
