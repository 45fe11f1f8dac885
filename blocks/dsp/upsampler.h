// Raises a narrow stream to a radio's sample rate.
#pragma once

#include "blocks/dsp/kernels.h"
#include "blocks/dsp/signal.h"

namespace bb {

/// Raises the rate by a whole factor, and moves the signal by a whole number of times the old rate. It is
/// flat to 0.36 of the old rate.
class Upsampler {
 public:
  /// In input samples.
  static constexpr int kDelay = 8;

  Upsampler(int factor, int shift);

  /// Valid until the next call.
  std::span<const Sample> push(std::span<const Sample> input);

 private:
  /// A filter for each output between two inputs.
  std::vector<Taps> phases_;
  std::vector<Sample> turns_;
  std::vector<Sample> input_;
  std::vector<Sample> output_;
};

}  // namespace bb
