#include "blocks/dsp/upsampler.h"

#include <array>

#include "blocks/dsp/filter.h"

namespace bb {

Upsampler::Upsampler(int factor, int shift) : input_(2L * kDelay) {
  const std::vector<float> taps = low_pass_taps(factor, 0.36, 0.64);
  for (long phase = 0; phase < factor; ++phase) {
    std::vector<float> weights(2L * kDelay + 1);
    for (long i = 0; i < std::ssize(weights); ++i) {
      const long tap = std::ssize(taps) / 2 + (kDelay - i) * factor + phase;
      if (tap >= 0 && tap < std::ssize(taps)) weights[i] = static_cast<float>(factor) * taps[tap];
    }
    phases_.emplace_back(weights);
    turns_.emplace_back(phasor(kTwoPi * shift * static_cast<double>(phase) / factor));
  }
}

std::span<const Sample> Upsampler::push(std::span<const Sample> input) {
  const size_t factor = phases_.size();
  input_.insert(input_.end(), input.begin(), input.end());
  input_.resize(input_.size() + phases_[0].reach());
  output_.resize(input.size() * factor);
  // In parts whose output fits the processor's nearest cache.
  std::array<Sample, 64> all{};
  for (size_t first = 0; first < input.size(); first += all.size()) {
    const auto part = std::span(all).first(std::min(all.size(), input.size() - first));
    for (size_t phase = 0; phase < factor; ++phase) {
      phases_[phase].apply(&input_[first], 1, part);
      for (size_t i = 0; i < part.size(); ++i)
        output_[(first + i) * factor + phase] = part[i] * turns_[phase];
    }
  }
  input_.erase(input_.begin(), input_.begin() + std::ssize(input));
  input_.resize(2L * kDelay);
  return output_;
}

}  // namespace bb
