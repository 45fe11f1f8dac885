// A transmission's spectrum, against its mask and for its bandwidth.
#pragma once

#include <optional>

#include "blocks/base/measurement.h"
#include "blocks/dsp/trace.h"

namespace bb {

/// The level allowed at an offset from the carrier. Straight lines join the points.
struct MaskPoint {
  double offset_hz;
  double level_db;
};

/// The averaged spectrum of an emission, with what the receiver shows without it taken out.
class EmissionSpectrum {
 public:
  struct Setup {
    double rate_hz = 0;
    /// Noise bandwidth of one bin.
    double resolution_hz = 0;
    double carrier_hz = 0;
    /// The stream is flat within this much of 0 Hz.
    double half_span_hz = 0;
  };

  /// `idle` is from just before or after the emission, and may be empty.
  EmissionSpectrum(std::span<const Sample> emission, std::span<const Sample> idle, const Setup& setup);

  /// Whether the recording reaches this far on both sides of the carrier.
  bool covers(double offset_hz) const {
    return std::abs(setup_.carrier_hz) + offset_hz <= setup_.half_span_hz;
  }

  /// How far the worst bin lies below the mask, up to 40 dB; nothing if no bin lies under the mask.
  std::optional<Measurement> mask_margin_db(std::span<const MaskPoint> mask, double reference_power) const;
  /// The width that leaves 0.5 % of the power on either side, of the power within `reach_hz`.
  Measurement occupied_bandwidth_hz(double reach_hz) const;
  /// Of the power within `reach_hz` of the carrier, the part that lies outside `low_hz` to `high_hz`.
  Measurement fraction_outside(double low_hz, double high_hz, double reach_hz) const;

  /// Stores `spectrum`, the greatest of each few bins, and `mask`, both against the offset from the carrier.
  void add_traces(std::span<const MaskPoint> mask, double reference_power, double reach_hz,
                  Traces& traces) const;

 private:
  struct Bin {
    double frequency_hz;
    double power;
    double noise;
    /// What the receiver alone showed here, which beside one of its spurs is more than the noise.
    double idle;
  };
  std::vector<Bin> bins_within(double reach_hz) const;
  /// The 95 % error of the emission's power summed over these bins.
  double sum_error(std::span<const Bin> bins) const;

  Setup setup_;
  std::vector<Bin> bins_;
  double bin_hz_ = 0;
  double averages_ = 0;
  /// The relative error of the noise level; 1 if that is only a guess.
  double noise_error_ = 1;
};

/// Stores the margin as `mask_margin_db`, or as `partial_mask_margin_db` if the recording does not reach
/// `needed_hz`, which lies in the mask's last step.
void record_mask_margin(const EmissionSpectrum& spectrum, std::span<const MaskPoint> mask, double needed_hz,
                        double reference_power, Measurements& measurements);

}  // namespace bb
