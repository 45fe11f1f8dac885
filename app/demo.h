#pragma once

#include "app/listen.h"

namespace bb {

/// A test-coded EPIRB's self-test, as three radios would hear it: "homer", "ais" and "406".
Sources demo_sources(Generation generation);
/// The demo's radios are imagined, so their clock is exact.
inline ListenOptions demo_options() { return {.clock_uncertainty_ppm = 0}; }

}  // namespace bb
