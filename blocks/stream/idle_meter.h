// Measures the carrier that a beacon lets out before a 406 MHz burst.
#pragma once

#include "blocks/stream/receiver.h"

namespace bb {

/// Stores `idle_power_ratio`, from the samples before the burst with the radio's DC offset still in them. The
/// burst's carrier lies at `offset_hz`, and the event must have its power.
void record_idle_power(Signal idle, double offset_hz, Event& event);

}  // namespace bb
