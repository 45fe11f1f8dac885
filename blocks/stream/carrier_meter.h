// Measures a steady carrier, as a transmitter sends one to have its frequency and power measured.
#pragma once

#include "blocks/base/measurement.h"
#include "blocks/dsp/signal.h"

namespace bb {

/// The strongest line's frequency, from its phase in blocks of 10 ms. Any drift is in its uncertainty.
std::optional<Measurement> line_frequency_hz(Signal signal, double low_hz, double high_hz);

/// Where a carrier lies in a stream, and the zone on either side of it in which nothing should be sent.
struct CarrierPlace {
  double carrier_hz = 0;
  double power = 0;
  /// The stream is flat within this much of 0 Hz.
  double half_span_hz = 0;
  /// The radio's own centre.
  double radio_hz = 0;
  double near_hz = 0;
  double far_hz = 0;
};

/// The strongest line in that zone, against the carrier; nothing unless the stream holds all of the zone.
std::optional<Measurement> out_of_band_dbc(Signal stream, const CarrierPlace& place);

}  // namespace bb
