// Detects samples that have hit the rails.
#pragma once

#include "hw/source.h"

namespace bb::hw {

/// Whether samples have hit the rails: the format's own, or lower ones, as those of a 12-bit converter
/// in a 16-bit file.
bool is_clipped(std::span<const Sample> samples, std::optional<float> ceiling);

/// Each 10 ms of them that has, as its first sample and its end; all of them if the radio has said so.
std::vector<std::pair<size_t, size_t>> clipped_parts(std::span<const Sample> samples, double rate_hz,
                                                     std::optional<float> ceiling, bool radio_clipped);

}  // namespace bb::hw
