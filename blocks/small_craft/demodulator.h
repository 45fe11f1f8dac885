// Reads one small-craft call from its audio.
#pragma once

#include "blocks/base/measurement.h"
#include "blocks/dsp/signal.h"
#include "blocks/small_craft/frame.h"

namespace bb::craft {

/// One call, as heard.
struct Demodulation {
  Frame frame;
  /// From the sync on, as far as they belong to the call.
  Bits bits;
  /// The start of the sync.
  double sync_s = 0;
  Measurement bit_rate_hz;
  int dots = 0;
  /// Half way between the tones, and the subcarrier about that.
  double middle_hz = 0;
  Signal subcarrier;

  double time_s(double bit) const { return sync_s + bit / bit_rate_hz.value; }
};

/// The envelope of a carrier at 0 Hz, less its mean.
Signal audio_of(const Signal& channel);
/// The first call in the audio, at either rate and with either space tone.
std::optional<Demodulation> demodulate(const Signal& audio);

}  // namespace bb::craft
