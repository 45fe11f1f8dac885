#include "blocks/ais/gmsk.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/kernels.h"

namespace bb::ais {
namespace {

constexpr int kReachBits = 3;
constexpr int kStepsPerBit = 64;

double sharpness(double bt) { return kPi * bt * std::sqrt(2 / std::numbers::ln2); }

/// Of the error function; it is even.
double integral(double bits, double bt) {
  const double k = sharpness(bt);
  return bits * std::erf(k * bits) + std::exp(-square(k * bits)) / (k * std::sqrt(kPi));
}

}  // namespace

double phase_step(double bits, double bt) {
  return 0.5 + 0.5 * (integral(bits + 0.5, bt) - integral(bits - 0.5, bt));
}

GmskPhase::GmskPhase(Levels levels, double bt, double deviation_hz)
    : levels_(std::move(levels)), sums_(1), rad_per_bit_(kTwoPi * deviation_hz * kBitS) {
  sums_.reserve(levels_.size() + 1);
  for (const int8_t level : levels_) sums_.push_back(sums_.back() + level);
  constexpr int kHalfBit = kStepsPerBit / 2;
  std::array<double, kReachBits * kStepsPerBit + kHalfBit + 2> integrals{};
  for (size_t i = 0; i < integrals.size(); ++i)
    integrals[i] = integral(static_cast<double>(i) / kStepsPerBit, bt);
  step_.reserve(2 * integrals.size());
  for (int i = -kReachBits * kStepsPerBit; i <= kReachBits * kStepsPerBit + 1; ++i)
    step_.push_back(0.5 + 0.5 * (integrals[std::abs(i + kHalfBit)] - integrals[std::abs(i - kHalfBit)]));
}

double GmskPhase::at(double bits) const {
  // The bits within reach all lie at the same fraction between two entries.
  constexpr long kBias = 1L << 20;
  const double position = bits * kStepsPerBit + kBias;
  const auto whole = static_cast<long>(position);
  const long now = whole / kStepsPerBit - kBias / kStepsPerBit;
  const long first = std::clamp(now - kReachBits + 1, 0L, std::ssize(levels_));
  double below = 0;
  double above = 0;
  for (long i = first; i < std::min(now + kReachBits, std::ssize(levels_)); ++i) {
    const double* entry = &step_[whole - kBias + (kReachBits - i) * kStepsPerBit - kStepsPerBit / 2];
    below += levels_[i] * entry[0];
    above += levels_[i] * entry[1];
  }
  const double turns = sums_[first] + below + (position - static_cast<double>(whole)) * (above - below);
  return turns * rad_per_bit_;
}

void GmskPhase::wipe(Signal& signal, double start_s, double bit_s, double offset_hz) const {
  const double first_bits = (signal.start_s - start_s) / bit_s;
  const double step_bits = 1 / (signal.rate_hz * bit_s);
  std::vector<float> turns(signal.samples.size());
  for (size_t i = 0; i < turns.size(); ++i) {
    const double bits = first_bits + static_cast<double>(i) * step_bits;
    turns[i] = static_cast<float>(at(bits) * (-1 / kTwoPi) - offset_hz * bit_s * bits);
  }
  rotate(signal.samples, turns);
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
