// Measures how a second-generation burst's symbols scatter, apart from what the radio and the room add.
#pragma once

#include "blocks/base/measurement.h"
#include "blocks/sgb/replica.h"

namespace bb::sgb {

/// Stores the error vector magnitude and the ratio of the arms (T.018 2.3.3). `offset_hz` is how far the
/// replica's signal was moved down from the radio's centre.
void measure_scatter(const Replica& replica, std::span<const SymbolError> errors, double offset_hz,
                     Measurements& measurements);

}  // namespace bb::sgb
