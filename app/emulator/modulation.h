// Turns the emulator's emissions into waveforms.
#pragma once

#include "app/emulator/emulator.h"
#include "blocks/stream/waveform.h"

namespace bb::emulator {

/// The waveform of an emission, at the emission's amplitude.
Transmission modulate(const Emission& emission, const Profile& profile);

/// Ends a transmission at this time, if it goes on so long.
inline void cut(Transmission& on_air, double t_s) {
  on_air.waveform.end_s = std::min(on_air.waveform.end_s, t_s - on_air.placement.t_s);
}

}  // namespace bb::emulator
