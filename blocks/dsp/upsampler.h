// Raises a narrow stream to a radio's sample rate.
#pragma once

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
  long factor_;
  /// For each input sample in reach, its weight in each output.
  std::vector<float> weights_;
  std::vector<Sample> turns_;
  std::vector<Sample> input_;
  std::vector<Sample> output_;
};

}  // namespace bb
