#include "blocks/ais/gmsk.h"

#include <algorithm>

#include "blocks/dsp/signal.h"

namespace bb::ais {
namespace {

constexpr int kReachBits = 3;
constexpr int kStepsPerBit = 64;

double sharpness(double bt) { return kPi * bt * std::sqrt(2 / std::numbers::ln2); }

}  // namespace

double phase_step(double bits, double bt) {
  const double k = sharpness(bt);
  const auto integral = [k](double x) {
    return x * std::erf(k * x) + std::exp(-square(k * x)) / (k * std::sqrt(kPi));
  };
  return 0.5 + 0.5 * (integral(bits + 0.5) - integral(bits - 0.5));
}

GmskPhase::GmskPhase(Levels levels, double bt, double deviation_hz)
    : levels_(std::move(levels)), sums_(1), rad_per_bit_(kTwoPi * deviation_hz * kBitS) {
  for (const int8_t level : levels_) sums_.push_back(sums_.back() + level);
  for (int i = -kReachBits * kStepsPerBit; i <= kReachBits * kStepsPerBit + 1; ++i) {
    step_.push_back(phase_step(static_cast<double>(i) / kStepsPerBit, bt));
  }
}

double GmskPhase::at(double bits) const {
  const auto now = static_cast<long>(std::floor(bits));
  const long first = std::clamp(now - kReachBits + 1, 0L, std::ssize(levels_));
  double turns = sums_[first];
  for (long i = first; i < std::min(now + kReachBits, std::ssize(levels_)); ++i) {
    const double position = (bits - static_cast<double>(i) - 0.5 + kReachBits) * kStepsPerBit;
    const auto index = static_cast<size_t>(position);
    turns += levels_[i] *
             (step_[index] + (position - static_cast<double>(index)) * (step_[index + 1] - step_[index]));
  }
  return turns * rad_per_bit_;
}

double alternating_deviation_ratio(double bt) {
  return 2 * (std::erf(sharpness(bt) / 2) - std::erf(1.5 * sharpness(bt))) + 1;
}

Levels preamble_variant(bool begins_with_one, bool inverted) {
  Levels levels = preamble_levels();
  if (begins_with_one)
    std::rotate(levels.begin(), levels.begin() + kTrainingBits - 1, levels.begin() + kTrainingBits);
  if (inverted) std::ranges::transform(levels, levels.begin(), std::negate{});
  return levels;
}

}  // namespace bb::ais
