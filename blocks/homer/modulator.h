// Makes the waveform of a homer.
#pragma once

#include "blocks/stream/waveform.h"

namespace bb::homer {

/// A swept tone (EPIRB C.3). With both ends equal it is a steady one, as Morse needs.
struct Modulation {
  double sweep_start_hz = 1400;
  double sweep_end_hz = 500;
  double sweep_rate_hz = 3;
  /// 0 sweeps evenly; towards 1 the sweep is fast at first and slow at its end.
  double curve = 0;
  double duty = 0.42;
  double factor = 0.93;
  /// The length of the tone's edges. Sharper ones widen the spectrum.
  double edge_s = 150e-6;
};

/// The homer from `begin_s` to `end_s`. Its sweeps count from time 0, so a stretch that follows a gap
/// goes on as if unbroken.
Waveform modulate(double begin_s, double end_s, const Modulation& modulation = {});

}  // namespace bb::homer
