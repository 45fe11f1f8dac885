// Measures one unbroken stretch of a homer.
#pragma once

#include "blocks/homer/carrier_gate.h"
#include "blocks/homer/cycle_meter.h"
#include "blocks/homer/mask_meter.h"

namespace bb::homer {

/// Measures a stretch a few seconds at a time, so that one of any length takes little memory.
class StretchMeter {
 public:
  /// The stream that the narrow one was cut from, and its own quiet time.
  struct Wide {
    const Tuning& tuning;
    const Signal& stream;
    const Signal& idle;
  };

  explicit StretchMeter(const Tuning& tuning) : tuning_(tuning) {}

  /// `piece` follows on from the last one. `idle` is what the radio gives without the homer, and may be
  /// empty.
  void add(const Signal& stream, const Span& piece, Signal idle, const Wide* whole = nullptr);
  /// A piece that has been measured elsewhere.
  void add(const Stretch& piece, const Measurements& measurements);
  /// If the stretch holds one ramp and nothing else. That may be a whole sweep, or only a part of one.
  const std::optional<PitchRange>& lone_sweep() const { return lone_sweep_; }
  Event finish(const Span& whole) const;

 private:
  /// One quantity over all pieces.
  struct Series {
    Measurement first;
    Measurement last;
    Measurement least;
    Measurement greatest;
    /// Where the true extremes lie. The piece with the least value need not be the one with the least bound.
    Measurement minimum;
    Measurement maximum;
    double sum = 0;
    double uncertainty_sum = 0;
    int count = 0;

    void add(Measurement measurement);
    /// The mean, with an uncertainty that reaches every piece's value.
    Measurement overall() const;
  };

  void measure_mask(const MaskView& near, const Span& piece, const Wide* whole, double power,
                    Measurements& measurements);

  Tuning tuning_;
  FarMask far_mask_;
  Stretch stretch_;
  /// Of its first piece.
  Traces traces_;
  std::map<Quantity, Series> series_;
  Series offset_hz_;
  Series moments_hz_;
  std::optional<PitchRange> lone_sweep_;
  Series peak_;
  Series drive_;
  Series mean_power_;
  Series noise_density_;
};

}  // namespace bb::homer
