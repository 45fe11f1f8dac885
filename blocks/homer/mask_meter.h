// Holds a homer's spectrum against its mask, as far to both sides as the stream reaches.
#pragma once

#include "blocks/dsp/spectrum.h"
#include "blocks/stream/receiver.h"

namespace bb::homer {

/// A piece of a homer, and what the radio gives without it, in one stream.
struct MaskView {
  std::span<const Sample> emission;
  std::span<const Sample> idle;
  const Tuning& tuning;
  double carrier_hz;

  EmissionSpectrum::Setup setup() const {
    return {tuning.rate_hz, 100, carrier_hz, tuning.half_span_hz,
            tuning.center_hz ? tuning.radio_center_hz - *tuning.center_hz : 0};
  }
};

/// The margin beyond the reach of the narrow stream, over all of one stretch. Another station may come on
/// anywhere in so wide a span, so only what is there throughout can be blamed on the homer.
class FarMask {
 public:
  void add(const MaskView& wide, double from_hz, double mean_power);
  /// Joins it to the margin near the carrier.
  void join(Measurements& measurements) const;

 private:
  std::optional<double> least_db_;
  double most_db_ = -300;
};

}  // namespace bb::homer
