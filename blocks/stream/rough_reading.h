// What stands in for a meter when transmissions are only read.
#pragma once

#include "blocks/stream/receiver.h"

namespace bb {

/// Stores enough of the frequency and the power to tell a transmission from its echoes.
inline void record_roughly(const Tuning& tuning, Measurement offset_hz, std::span<const Sample> samples,
                           Event& event) {
  record_frequency(tuning, offset_hz, event);
  event.measurements[Quantity::power_dbfs] = {to_db(mean_power(samples)), 3};
}

}  // namespace bb
