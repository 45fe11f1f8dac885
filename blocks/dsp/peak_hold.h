// A transmission's spectrum as an analyser's peak hold shows it, against a mask.
#pragma once

#include "blocks/dsp/spectrum.h"

namespace bb {

/// Stores the margin, as a partial one unless the stream holds all that the rule sweeps. `center_hz` is the
/// radio frequency at the stream's 0 Hz; `setup`'s resolution is not used. `idle` may be empty.
void record_held_margin(std::span<const Sample> emission, std::span<const Sample> idle,
                        EmissionSpectrum::Setup setup, std::optional<double> center_hz,
                        const mask::PeakHold& rule, double reference_power, Measurements& measurements);

}  // namespace bb
