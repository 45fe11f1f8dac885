#include "blocks/sgb/demodulator.h"

#include <algorithm>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "blocks/sgb/spreading.h"

namespace bb::sgb {
namespace {

constexpr int kLagsPerChip = 4;
/// The last chip may be this many lags from its nominal place: some 250 ppm.
constexpr int kReach = 48;
constexpr double kSymbolS = kChipsPerSymbol / kChipRateHz;

/// Every symbol of both arms, despread at each quarter-chip lag from its nominal place.
class Correlations {
 public:
  Correlations(const Signal& baseband, const Acquisition& acquisition) {
    constexpr double kRateHz = kLagsPerChip * kChipRateHz;
    constexpr int kCount = kChips + 2 * kReach / kLagsPerChip + 1;
    const Signal fine =
        resample(baseband, acquisition.start_s + (1 - kReach) / kRateHz, kRateHz, kLagsPerChip * kCount + 2);
    // Three taps of a half-sine match either pulse to within half a decibel.
    std::array<std::vector<Sample>, kLagsPerChip> matched;
    for (long i = 1; i + 1 < fine.size(); ++i) {
      matched[(i - 1) % kLagsPerChip].push_back(fine.samples[i] +
                                                0.7F * (fine.samples[i - 1] + fine.samples[i + 1]));
    }
    for (const Arm arm : {kI, kQ}) {
      const std::vector<float>& chips = spreading_code(acquisition.self_test, arm);
      const std::vector<Sample> code(chips.begin(), chips.end());
      values_[arm].resize(kSymbols * kLags);
      for (int index = 0; index < kSymbols * kLags; ++index) {
        const int chip = index / kLags * kChipsPerSymbol;
        const int lag = index % kLags;
        values_[arm][index] = dot(&matched[lag % kLagsPerChip][chip + lag / kLagsPerChip],
                                  std::span(code).subspan(chip, kChipsPerSymbol));
      }
    }
  }

  Complex at(Arm arm, int symbol, double lag) const {
    const double position = std::clamp(lag + kReach, 0.0, kLags - 1.001);
    const auto whole = static_cast<int>(position);
    const Sample* pair = &values_[arm][symbol * kLags + whole];
    return Complex(pair[0]) + (position - whole) * Complex(pair[1] - pair[0]);
  }

 private:
  static constexpr int kLags = 2 * kReach + 1;
  std::array<std::vector<Sample>, 2> values_;
};

/// The I arm's lag at the burst's start and its growth to the end, and the Q arm's lag behind it.
struct CodeTrack {
  double start = 0;
  double growth = 0;
  double q_lag = 0;

  double lag(Arm arm, int symbol) const {
    return start + growth * (symbol + 0.5) / kSymbols + (arm == kQ ? q_lag : 0);
  }
};

CodeTrack track_code(const Correlations& correlations) {
  CodeTrack best;
  double most = 0;
  const auto attempt = [&](const CodeTrack& track, Arm arm) {
    double energy = 0;
    for (int symbol = 0; symbol < kSymbols; ++symbol)
      energy += std::norm(correlations.at(arm, symbol, track.lag(arm, symbol)));
    if (energy > most) {
      most = energy;
      best = track;
    }
  };
  for (int growth = -2 * (kReach - 8); growth <= 2 * (kReach - 8); ++growth) {
    // The acquisition holds for the middle of the preamble.
    for (int start = -4; start <= 4; ++start)
      attempt({0.5 * start - 0.5 * growth * kPreambleSymbols / (2 * kSymbols), 0.5 * growth, 0}, kI);
  }
  most = 0;
  for (int q_lag = -12; q_lag <= 12; ++q_lag) attempt({best.start, best.growth, 0.5 * q_lag}, kQ);
  return best;
}

/// Squaring takes the data off. The best parabola is searched for, and what remains is smoothed.
std::vector<double> track_carrier(const std::vector<Complex>& i, const std::vector<Complex>& q) {
  const auto time_s = [](int symbol) { return (symbol - kSymbols / 2.0) * kSymbolS; };
  const auto squared = [&](double offset_hz, double drift_hz_per_s) {
    std::vector<Sample> values;
    for (int k = 0; k < kSymbols; ++k) {
      const double turns = (offset_hz + drift_hz_per_s * time_s(k) / 2) * time_s(k);
      values.emplace_back((i[k] * i[k] + q[k] * q[k]) * phasor(-2 * kTwoPi * turns));
    }
    return values;
  };
  Line best;
  double drift_hz_per_s = 0;
  for (int trial = -70; trial <= 70; ++trial) {
    const Line line = strongest_line(squared(0, trial), 1 / kSymbolS, -0.5 / kSymbolS, 0.5 / kSymbolS);
    if (line.power > best.power) {
      best = line;
      drift_hz_per_s = trial;
    }
  }
  // Twice the frequency is known only to within the symbol rate; the preamble's was near zero.
  const double in_preamble_hz = drift_hz_per_s * time_s(kPreambleSymbols / 2);
  const double offset_hz =
      std::remainder(best.frequency_hz / 2 + in_preamble_hz, 0.5 / kSymbolS) - in_preamble_hz;
  const std::vector<Sample> rest = squared(offset_hz, drift_hz_per_s);
  std::vector<double> phases_rad =
      unwrapped_phase(moving_average(std::vector<Complex>(rest.begin(), rest.end()), 8));
  double preamble = 0;
  for (int k = 0; k < kSymbols; ++k) {
    phases_rad[k] = phases_rad[k] / 2 + kTwoPi * (offset_hz + drift_hz_per_s * time_s(k) / 2) * time_s(k);
    if (k < kPreambleSymbols) preamble += std::real((i[k] + q[k]) * phasor(-phases_rad[k]));
  }
  for (double& phase_rad : phases_rad) phase_rad += preamble < 0 ? kPi : 0;
  return phases_rad;
}

/// An arm with its own code gives symbols of one size, however weak it is beside the other.
bool has_code(std::span<const Complex> arm, std::span<const Complex> other) {
  std::vector<double> sizes;
  double other_size = 0;
  for (size_t k = 0; k < arm.size(); ++k) {
    if (std::norm(other[k]) == 0) continue;
    sizes.push_back(std::abs(arm[k]));
    other_size += std::abs(other[k]);
  }
  return sizes.size() < kPreambleSymbols ||
         other_size < 4 * mean(sizes) * static_cast<double>(sizes.size()) ||
         deviation(sizes) < 0.4 * mean(sizes);
}

}  // namespace

Demodulation demodulate(const Signal& signal, const Acquisition& acquisition) {
  const Correlations correlations(narrow(signal, acquisition.offset_hz, 96000, 30e3, 48e3), acquisition);
  const CodeTrack track = track_code(correlations);
  Demodulation result{.self_test = acquisition.self_test,
                      .start_s = acquisition.start_s + track.start / kLagsPerChip / kChipRateHz,
                      .chip_rate_hz = kChipRateHz / (1 + track.growth / kLagsPerChip / kChips),
                      .iq_offset_chips = track.q_lag / kLagsPerChip,
                      .offset_hz = acquisition.offset_hz};
  result.symbols_recorded =
      static_cast<int>(std::clamp((signal.end_s() - result.start_s) / kSymbolS + 0.1, 0.0, double{kSymbols}));

  std::vector<Complex> i(kSymbols);
  std::vector<Complex> q(kSymbols);
  double turn = 0;
  for (int k = 0; k < result.symbols_recorded; ++k) {
    i[k] = correlations.at(kI, k, track.lag(kI, k));
    q[k] = correlations.at(kQ, k, track.lag(kQ, k));
    if (k < kPreambleSymbols) turn += std::imag(q[k] * std::conj(i[k]));
  }
  result.has_q = has_code(std::span(q).first(result.symbols_recorded), i);
  result.inverted = result.has_q && turn < 0;
  for (int k = 0; k < kSymbols; ++k) {
    if (result.inverted) {
      i[k] = std::conj(i[k]);
      q[k] = std::conj(q[k]);
    }
    q[k] *= Complex(0, -1);
  }
  result.phases_rad = track_carrier(i, q);

  // Each arm is scaled by itself, as they may differ in strength.
  result.llr.resize(kMessageBits);
  for (const Arm arm : {kI, kQ}) {
    std::vector<double> soft(result.symbols_recorded);
    for (int k = 0; k < result.symbols_recorded; ++k)
      soft[k] = -std::real((arm == kI ? i : q)[k] * phasor(-result.phases_rad[k]));
    scale_to_llr(soft);
    for (int k = kPreambleSymbols; k < result.symbols_recorded; ++k)
      result.llr[2 * (k - kPreambleSymbols) + arm] = soft[k];
  }
  for (const double llr : result.llr) result.bits.push_back(llr > 0);
  return result;
}

}  // namespace bb::sgb
