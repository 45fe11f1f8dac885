// Measures the power in each step of a sweep for spurious emissions.
#pragma once

#include "app/receive/listen.h"

namespace bb {

/// Reads one source to its end: a capture for each step, with one on 406 MHz before and after it. Throws
/// InputError.
Timeline measure_sweep(const Sources& sources, const ListenOptions& options);

}  // namespace bb
