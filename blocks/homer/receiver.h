#pragma once

#include <memory>

#include "blocks/common/receiver.h"

namespace bb::homer {

/// Reports each unbroken stretch of the strongest carrier near 121.5 MHz, whatever it bears.
std::unique_ptr<Receiver> make_receiver(const Tuning& tuning, EventHandler on_event);

}  // namespace bb::homer
