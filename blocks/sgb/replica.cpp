#include "blocks/sgb/replica.h"

#include <algorithm>

#include "blocks/dsp/statistics.h"

namespace bb::sgb {
namespace {

constexpr double kEarlyLateChips = 0.25;
constexpr auto kEarlyLatePoints = static_cast<int>(kEarlyLateChips * kGridPerChip);
/// Far enough for the code to be unrelated to itself.
constexpr int kDecoyPoints = 37 * kGridPerChip;

struct Sums {
  Complex error;
  Complex decoy;
  double energy = 0;
  double lateness = 0;
  double curvature = 0;

  /// `rest` is what the replica leaves, turned onto this arm, and `along` the sample's part on it.
  void add(const ArmWaveform::Place& place, Complex rest, double along) {
    const double level = place.at(0);
    const double early = place.at(kEarlyLatePoints);
    const double late = place.at(-kEarlyLatePoints);
    error += rest * level;
    decoy += rest * static_cast<double>(place.at(-kDecoyPoints));
    energy += square(level);
    lateness += rest.real() * (late - early);
    curvature += along * (2 * level - early - late);
  }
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
  use_pulse(half_sine_pulse(), heard.symbols_recorded);
}

void Replica::use_pulse(const Pulse& pulse, int symbols) {
  symbols_ = symbols;
  for (const Arm arm : {kI, kQ})
    arms_[arm].assign(std::span(chips_[arm]).first(std::min(kChips, (symbols + 1) * kChipsPerSymbol)), pulse);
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
    const std::vector<SymbolError> errors = compare(baseband, true);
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
    if (chips > 0.15 * kChips && chips < 0.84 * kChips) {
      n += static_cast<long>(0.69 * baseband.rate_hz);
      continue;
    }
    const Complex level(gains[kI] * arms_[kI].at(chips), gains[kQ] * arms_[kQ].at(chips - iq_offset_chips));
    baseband.samples[n] *= static_cast<float>(usual / std::max(usual / 2, std::sqrt(std::norm(level))));
  }
  return baseband;
}

std::vector<SymbolError> Replica::compare(const Signal& baseband, bool is_rough) {
  std::vector<std::array<Sums, 2>> sums(symbols_);
  double residual = 0;
  double count = 0;
  // The first and last chips lie in the power ramps.
  constexpr double kRampChips = 64;
  const double last_chip = symbols_ * kChipsPerSymbol - kRampChips;
  const double step_s = 1 / baseband.rate_hz;
  const Complex bend = phasor(-2 * phase_terms[2] * square(step_s));
  const double inset = is_rough ? kChipsPerSymbol * 3 / 8 : 0;
  const auto index_of = [&](double chips) {
    const double rough_s = 0.5 + (chips - chip_terms[0]) / chip_terms[1];
    return baseband.index_at(origin_s + rough_s - (chips_at(rough_s) - chips) / chip_terms[1]);
  };
  std::vector<double> middles(symbols_);
  for (int k = 0; k < symbols_; ++k) {
    const double from = std::max(k * kChipsPerSymbol + inset, kRampChips);
    const double to = std::min((k + 1) * kChipsPerSymbol - inset, last_chip);
    middles[k] = (from + to) / 2;
    const long first = index_of(from);
    // The radio joined the burst within this symbol, or after it.
    if (first == 0) continue;
    const double first_s = baseband.time_s(static_cast<double>(first)) - origin_s;
    // The phase is a parabola, so two products a sample follow it.
    Complex carrier = phasor(-phase_at(first_s));
    Complex turn = phasor(-step_s * (phase_terms[1] + phase_terms[2] * (2 * (first_s - 0.5) + step_s)));
    std::array<Sums, 2> both;
    for (long n = first, end = index_of(to); n < end; ++n, carrier *= turn, turn *= bend) {
      const double chips = chips_at(first_s + static_cast<double>(n - first) * step_s);
      const std::array places = {arms_[kI].place(chips, kDecoyPoints),
                                 arms_[kQ].place(chips - iq_offset_chips, kDecoyPoints)};
      const Complex sample = Complex(baseband.samples[n]) * carrier;
      const Complex rest = sample - Complex(gains[kI] * places[kI].at(0), gains[kQ] * places[kQ].at(0));
      residual += std::norm(rest);
      ++count;
      both[kI].add(places[kI], rest, sample.real());
      both[kQ].add(places[kQ], {rest.imag(), -rest.real()}, sample.imag());
    }
    sums[k] = both;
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
    for (const Arm arm : {kI, kQ}) {
      const Sums& s = sums[k][arm];
      const double scale = gains[arm] * s.energy;
      if (!(scale > 0 && curvatures[arm] > 0)) continue;
      errors.push_back({middles[k] / chip_terms[1], arm, s.error / scale,
                        kEarlyLateChips * s.lateness / (2 * curvatures[arm] * s.energy), s.decoy / scale});
    }
  }
  return errors;
}

}  // namespace bb::sgb
