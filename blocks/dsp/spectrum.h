// A transmission's spectrum, against its mask and for its bandwidth.
#pragma once

#include <optional>

#include "blocks/base/mask.h"
#include "blocks/base/measurement.h"
#include "blocks/dsp/trace.h"

namespace bb {

/// A radio's own spurs are no stronger than this, over the density of its noise: 60 dB-Hz.
inline constexpr double kStrongestSpurHz = 1e6;
/// A radio's unbalanced I and Q mirror the emission about its centre, at no more than this level.
inline constexpr double kImageRatio = 0.01;
/// The noise bandwidth of a Hann window.
inline constexpr double kHannBins = 1.5;
inline constexpr double kGreatestMarginDb = 40;

/// Nothing where the mask sets no limit.
std::optional<double> allowed_db(std::span<const MaskPoint> mask, double offset_hz);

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
    /// Where the radio's own centre lies: its DC spike, and the axis of its mirror images.
    double radio_hz = 0;

    bool is_on_dc(double frequency_hz) const { return std::abs(frequency_hz - radio_hz) < 2 * resolution_hz; }
  };

  /// `idle` is from just before or after the emission, and may be empty.
  EmissionSpectrum(std::span<const Sample> emission, std::span<const Sample> idle, const Setup& setup);

  /// Whether the recording reaches this far on both sides of the carrier.
  bool covers(double offset_hz) const {
    return std::abs(setup_.carrier_hz) + offset_hz <= setup_.half_span_hz;
  }

  /// How far the worst bin lies below the mask; nothing if no bin lies under the mask.
  std::optional<Measurement> mask_margin_db(std::span<const MaskPoint> mask, double reference_power,
                                            double greatest_db = kGreatestMarginDb) const;
  /// The width that leaves 0.5 % of the power on either side, of the power within `reach_hz`.
  Measurement occupied_bandwidth_hz(double reach_hz) const;
  /// Of the power within `reach_hz` of the carrier, the part that lies outside `low_hz` to `high_hz`.
  Measurement fraction_outside(double low_hz, double high_hz, double reach_hz) const;

  /// Stores `spectrum`, the greatest of each few bins, and `mask`, both against the offset from the carrier.
  void add_traces(const Mask& mask, double reference_power, Traces& traces) const;

 private:
  struct Bin {
    double frequency_hz;
    double power;
    double noise;
    /// What the receiver alone showed here, which beside one of its spurs is more than the noise.
    double idle;
  };
  std::vector<Bin> bins_within(double reach_hz) const;
  /// The part of a bin's power that cannot be a spur of the radio's, where the radio was not heard alone.
  double less_unseen_spur(const Bin& bin, double power) const;
  /// The 95 % error of the emission's power summed over these bins.
  double sum_error(std::span<const Bin> bins) const;

  Setup setup_;
  std::vector<Bin> bins_;
  double bin_hz_ = 0;
  double averages_ = 0;
  double idle_averages_ = 1;
  /// The noise in a bin, away from any spur.
  double floor_ = 0;
  /// The relative error of the noise level; 1 if that is only a guess.
  double noise_error_ = 1;
};

/// Stores the margin, as a partial one if the recording does not reach as far as the mask needs.
void record_mask_margin(const EmissionSpectrum& spectrum, const Mask& mask, double reference_power,
                        Measurements& measurements);

}  // namespace bb
