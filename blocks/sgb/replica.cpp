#include "blocks/sgb/replica.h"

#include <algorithm>

#include "blocks/dsp/statistics.h"

namespace bb::sgb {
namespace {

constexpr double kEarlyLateChips = 0.25;
/// Far enough for the code to be unrelated to itself.
constexpr double kDecoyChips = 37;

struct Sums {
  Complex error;
  Complex decoy;
  double energy = 0;
  double lateness = 0;
  double curvature = 0;
};

}  // namespace

Replica::Replica(const Signal& baseband, const Demodulation& heard, const Bits& sent)
    : origin_s(heard.start_s),
      chip_terms{heard.chip_rate_hz / 2, heard.chip_rate_hz, 0},
      iq_offset_chips(heard.iq_offset_chips),
      chips_{spread(sent, heard.self_test, kI), spread(sent, heard.self_test, kQ)} {
  LinearFit fit;
  for (int k = 0; k < heard.symbols_recorded; ++k) {
    const double x = (k + 0.5) / kSymbols - 0.5;
    fit.add({1, x, square(x)}, heard.phases_rad[k]);
  }
  if (fit.solve()) phase_terms = {fit.value(0), fit.value(1), fit.value(2)};
  gains.fill(std::sqrt(mean_power(baseband.between(origin_s, origin_s + 0.1))));
  use_pulse(root_raised_cosine_pulse(), heard.symbols_recorded);
}

void Replica::use_pulse(const Pulse& pulse, int symbols) {
  symbols_ = symbols;
  arms_.clear();
  for (const auto& chips : chips_)
    arms_.emplace_back(std::span(chips).first(std::min(kChips, (symbols + 1) * kChipsPerSymbol)), pulse);
}

void Replica::choose_pulse(const Signal& baseband) {
  // A radio's filter rounds a half-sine; a file made without one keeps its corners.
  const std::array pulses = {
      root_raised_cosine_pulse(), half_sine_pulse(),
      band_limited(half_sine_pulse(), std::min(2.0, 0.42 * baseband.rate_hz / kChipRateHz))};
  const int symbols = symbols_;
  size_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (size_t i = 0; i < pulses.size(); ++i) {
    use_pulse(pulses[i], std::min(symbols, 50));
    double gain_error = 0;
    const std::vector<SymbolError> errors = compare(baseband);
    for (const SymbolError& error : errors)
      gain_error += error.gain.real() / static_cast<double>(errors.size());
    // What a better gain would explain does not count against the pulse.
    if (const double rest = residual_power - square(gain_error) * power(); rest < least) {
      least = rest;
      best = i;
    }
  }
  use_pulse(pulses[best], symbols);
}

Signal Replica::without_ripple(Signal baseband) const {
  const double usual = std::sqrt(power());
  for (long n = baseband.index_at(origin_s); n < baseband.size(); ++n) {
    const double chips = chips_at(baseband.time_s(static_cast<double>(n)) - origin_s);
    if (chips < 2 || chips > kChips - 2) continue;
    const Complex level(gains[kI] * arms_[kI].at(chips), gains[kQ] * arms_[kQ].at(chips - iq_offset_chips));
    baseband.samples[n] *= static_cast<float>(usual / std::max(usual / 2, std::sqrt(std::norm(level))));
  }
  return baseband;
}

std::vector<SymbolError> Replica::compare(const Signal& baseband) {
  std::vector<std::array<Sums, 2>> sums(symbols_);
  double residual = 0;
  double count = 0;
  // The first and last chips lie in the power ramps.
  constexpr double kRampChips = 64;
  const double last_chip = symbols_ * kChipsPerSymbol - kRampChips;
  for (long n = baseband.index_at(origin_s); n < baseband.size(); ++n) {
    const double t_s = baseband.time_s(static_cast<double>(n)) - origin_s;
    const double chips = chips_at(t_s);
    if (chips < kRampChips) continue;
    if (chips >= last_chip) break;
    const std::array positions = {chips, chips - iq_offset_chips};
    const std::array levels = {arms_[kI].at(positions[kI]), arms_[kQ].at(positions[kQ])};
    const Complex sample = Complex(baseband.samples[n]) * phasor(-phase_at(t_s));
    const Complex rest = sample - Complex(gains[kI] * levels[kI], gains[kQ] * levels[kQ]);
    residual += std::norm(rest);
    ++count;
    for (const Arm arm : {kI, kQ}) {
      Sums& s = sums[static_cast<size_t>(chips) / kChipsPerSymbol][arm];
      const Complex own = arm == kI ? rest : rest * Complex(0, -1);
      const double along = arm == kI ? sample.real() : sample.imag();
      s.error += own * static_cast<double>(levels[arm]);
      s.decoy += own * static_cast<double>(arms_[arm].at(positions[arm] - kDecoyChips));
      s.energy += square(levels[arm]);
      const double early = arms_[arm].at(positions[arm] + kEarlyLateChips);
      const double late = arms_[arm].at(positions[arm] - kEarlyLateChips);
      s.lateness += own.real() * (late - early);
      s.curvature += along * (2 * levels[arm] - early - late);
    }
  }
  std::vector<SymbolError> errors;
  if (count == 0) return errors;
  residual_power = residual / count;
  std::array<double, 2> curvatures{};
  for (const Arm arm : {kI, kQ}) {
    double energy = 0;
    for (const auto& both : sums) {
      energy += both[arm].energy;
      curvatures[arm] += both[arm].curvature;
    }
    mean_squares[arm] = energy / count;
    curvatures[arm] /= energy;
  }
  for (int k = 0; k < symbols_; ++k) {
    const double chips = (std::max<double>(k * kChipsPerSymbol, kRampChips) +
                          std::min<double>((k + 1) * kChipsPerSymbol, last_chip)) /
                         2;
    for (const Arm arm : {kI, kQ}) {
      const Sums& s = sums[k][arm];
      const double scale = gains[arm] * s.energy;
      if (!(scale > 0 && curvatures[arm] > 0)) continue;
      errors.push_back({chips / chip_terms[1], arm, s.error / scale,
                        kEarlyLateChips * s.lateness / (2 * curvatures[arm] * s.energy), s.decoy / scale});
    }
  }
  return errors;
}

}  // namespace bb::sgb
