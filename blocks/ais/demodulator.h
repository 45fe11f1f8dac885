// Reads one AIS frame from I and Q.
#pragma once

#include "blocks/ais/hdlc.h"
#include "blocks/dsp/signal.h"
#include "blocks/stream/event.h"

namespace bb::ais {

/// A frame as heard, whether or not its CRC checks.
struct Demodulation {
  /// Where the training sequence begins.
  double start_s = 0;
  double offset_hz = 0;
  /// The squared correlation with the preamble, up to 1.
  double match = 0;
  Levels levels;
  /// Nothing if no end flag came.
  std::optional<Frame> frame;
  bool was_repaired = false;

  bool crc_ok() const { return frame && frame->crc_ok; }
};

/// Coherently demodulates one channel's frame that starts within a few bits of `near_s`.
std::optional<Demodulation> demodulate(const Signal& channel, double near_s);
/// The same from an FM discriminator's output, as it is or de-emphasised.
std::optional<Demodulation> demodulate_audio(const Signal& audio, double near_s);

/// Undoes de-emphasis with this time constant. `previous` is the sample before the first.
std::vector<Sample> emphasised(std::span<const Sample> audio, Sample previous, double rate_hz,
                               double time_constant_s);

/// Nothing if the frame is likelier noise than a damaged transmission: `least_match` is the bar for that.
std::optional<Event> event_of(const Demodulation& demodulation, Channel channel, double least_match);

}  // namespace bb::ais
