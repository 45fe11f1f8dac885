#include "blocks/dsp/upsampler.h"

#include <algorithm>

#include "blocks/dsp/filter.h"

namespace bb {

Upsampler::Upsampler(int factor, int shift)
    : factor_(factor), weights_((2L * kDelay + 1) * factor), input_(2L * kDelay) {
  const std::vector<float> taps = low_pass_taps(factor, 0.36, 0.64);
  for (long age = 0; age <= 2L * kDelay; ++age) {
    for (long phase = 0; phase < factor; ++phase) {
      const long tap = std::ssize(taps) / 2 + (age - kDelay) * factor + phase;
      if (tap >= 0 && tap < std::ssize(taps))
        weights_[age * factor + phase] = static_cast<float>(factor) * taps[tap];
    }
  }
  for (int phase = 0; phase < factor; ++phase) turns_.emplace_back(phasor(kTwoPi * shift * phase / factor));
}

std::span<const Sample> Upsampler::push(std::span<const Sample> input) {
  input_.insert(input_.end(), input.begin(), input.end());
  output_.resize(input.size() * factor_);
  std::vector<float> real(factor_);
  std::vector<float> imaginary(factor_);
  for (long i = 0; i < std::ssize(input); ++i) {
    std::ranges::fill(real, 0.0F);
    std::ranges::fill(imaginary, 0.0F);
    for (long age = 0; age <= 2L * kDelay; ++age) {
      const Sample sample = input_[i + 2L * kDelay - age];
      const float* weights = &weights_[age * factor_];
      for (long phase = 0; phase < factor_; ++phase) {
        real[phase] += sample.real() * weights[phase];
        imaginary[phase] += sample.imag() * weights[phase];
      }
    }
    for (long phase = 0; phase < factor_; ++phase)
      output_[i * factor_ + phase] = Sample(real[phase], imaginary[phase]) * turns_[phase];
  }
  input_.erase(input_.begin(), input_.begin() + std::ssize(input));
  return output_;
}

}  // namespace bb
