// The innermost loops. VOLK's dot products spend most of a short filter's time on the call and the last sum.
#pragma once

#include "blocks/dsp/signal.h"

namespace bb {

/// A filter's weights, laid out for its loop.
class Taps {
 public:
  Taps() = default;
  explicit Taps(std::span<const float> weights);

  size_t size() const { return size_; }
  /// This many samples are read from each position; those beyond size() count for nothing.
  size_t reach() const;
  /// The sums of products at positions `step` apart, one for each output.
  void apply(const Sample* samples, size_t step, std::span<Sample> output) const;

 private:
  size_t size_ = 0;
  size_t width_ = 0;
  /// For I and for Q, with as many zeros before and after.
  std::vector<float> doubled_;
};

/// A filter for each of many fractions of a sample, by which a signal is read between its samples.
class FractionalTaps {
 public:
  static constexpr int kTaps = 24;
  static constexpr int kFractions = 1024;

  /// `weight` is of a sample that lies so many samples after the instant.
  explicit FractionalTaps(double (*weight)(double distance));

  /// Reads at `first`, `first + step` and so on. Each position needs kTaps / 2 samples on either side.
  void apply(const Sample* samples, double first, double step, std::span<Sample> output) const;

 private:
  std::vector<float> doubled_;
};

/// Its phase is kept in double from block to block: VOLK's rotator, in float, would be off by a hertz.
class Oscillator {
 public:
  /// `step` is in turns a sample.
  Oscillator(double step, size_t block);
  /// Multiplies by its next values. The output may be the samples themselves.
  void turn(std::span<const Sample> samples, Sample* output);
  bool stands_still() const { return step_ == 0; }

 private:
  double step_;
  double phase_ = 0;
  std::vector<float> cosines_;
  std::vector<float> sines_;
  Complex block_turn_ = 1;
};

/// Turns each sample by its angle, in turns of less than a million, to about a microradian.
void rotate(std::span<Sample> samples, std::span<const float> turns);

/// Multiplies as many samples as there are weights, each by its own. The output may not overlap them.
void weigh(std::span<const Sample> samples, std::span<const float> weights, Sample* output);
/// Adds each sample's squared magnitude to its sum.
void add_powers(std::span<const Sample> samples, double* sums);

Complex sum_of(std::span<const Sample> samples);
/// The sum of the squared magnitudes.
double energy_of(std::span<const Sample> samples);

/// The place of the first of the greatest magnitudes. There must be a sample.
long strongest_of(std::span<const Sample> samples);

/// Takes the square root of each magnitude, and keeps the phase.
void compress(std::span<Sample> samples);

}  // namespace bb
