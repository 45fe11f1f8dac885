// Measures the power in each step of a sweep for spurious emissions.
#pragma once

#include "app/checks/unit_emissions.h"
#include "app/receive/listen.h"

namespace bb {

/// A unit's carrier is steady, so a step need not outlast any pulse.
inline constexpr double kUnitDwellS = 0.012;

/// One step of the search for a unit's emissions.
SweepStep measure_unit_step(const Signal& signal, double center_hz, bool clipped,
                            const EmissionSearch& search);

/// Reads one source to its end, with a capture for each step. Without a search it is the sweep of an EPIRB,
/// which looks at 406 MHz between the steps. Throws InputError.
Timeline measure_sweep(const Sources& sources, const ListenOptions& options,
                       const std::optional<EmissionSearch>& search = std::nullopt);

}  // namespace bb
