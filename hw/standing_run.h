// Finds where samples stand at one value. A receiver has noise of its own, so there it heard nothing.
#pragma once

#include "hw/source.h"

namespace bb::hw {

/// A run of more samples than this is a dropout.
size_t longest_live_run(double rate_hz);

/// The first run of more than `longest` equal samples. Failing that, the run that ends the samples, as it may
/// go on in the next ones; and failing that, an empty one at their end.
std::span<const Sample> find_standing_run(std::span<const Sample> samples, size_t longest);

/// How many of the first samples have this value.
size_t count_leading(std::span<const Sample> samples, Sample level);

}  // namespace bb::hw
