// Detects samples that have hit the rails.
#pragma once

#include "hw/source.h"

namespace bb::hw {

/// Whether samples have hit the rails: the format's own, or lower ones, as those of a 12-bit converter
/// in a 16-bit file.
bool is_clipped(std::span<const Sample> samples, std::optional<float> ceiling);

}  // namespace bb::hw
