#include "blocks/sgb/scatter_meter.h"

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/statistics.h"

namespace bb::sgb {
namespace {

/// A burst lasts a second, so these count cycles a burst too. No hand moves so fast.
constexpr long kFastHz = 20;
/// What a radio's mains sidebands and its synthesiser add to the phase at any rate.
constexpr double kRadioFloorRad = 0.016;

/// The power of a real series in each hertz, up to half the symbol rate.
std::vector<double> powers_by_rate(const std::vector<double>& values) {
  const long size = std::ssize(values);
  const std::vector<float> window = hann_window(size);
  Fft fft(size);
  for (long k = 0; k < size; ++k) fft.data()[k] = static_cast<float>(values[k]) * window[k];
  fft.forward();
  std::vector<double> powers(size / 2 + 1);
  for (long k = 0; k < size; ++k)
    powers[std::min(k, size - k)] += std::norm(fft.bin(k)) * 8 / 3 / square(static_cast<double>(size));
  return powers;
}

double fast_part(std::span<const double> powers) {
  return mean(powers.subspan(kFastHz)) * static_cast<double>(powers.size() - kFastHz);
}

/// An oscillator's phase noise falls at least with the square of the rate, so its slow part bounds its fast
/// one.
double most_from_reference(std::span<const double> powers) {
  std::vector<double> levels;
  for (long hz = 4; hz < kFastHz / 2 + 4; ++hz)
    levels.push_back(powers[hz] * square(static_cast<double>(hz)));
  return 2.5 * mean(levels) / kFastHz + square(kRadioFloorRad);
}

Measurement root_between(double least, double most) {
  return Measurement::between(std::sqrt(std::max(0.0, least)), std::sqrt(std::max(0.0, most))).widened(0.002);
}

}  // namespace

void measure_scatter(const Replica& replica, std::span<const SymbolError> errors, double offset_hz,
                     Measurements& measurements) {
  // The radio's phase and the room's fading are common to both arms; how the arms differ is the beacon's.
  std::vector<double> levels;
  std::vector<double> phases_rad;
  std::vector<Complex> differences;
  Complex image;
  LinearFit balance;
  double total = 0;
  double noise = 0;
  for (size_t k = 0; k + 1 < errors.size(); ++k) {
    const SymbolError& i = errors[k];
    const SymbolError& q = errors[k + 1];
    if (i.arm != kI || q.arm != kQ) continue;
    const Complex common = 1.0 + (i.gain + q.gain) / 2.0;
    if (!(std::abs(common) > 0)) continue;
    levels.push_back(std::abs(common) - 1);
    phases_rad.push_back(std::arg(common));
    differences.push_back((i.gain - q.gain) / 2.0 * phasor(-phases_rad.back()));
    // A mirror image turns the other way, and has its Q arm upside down.
    image += differences.back() *
             phasor(2 * (kTwoPi * offset_hz * i.t_s + replica.phase_at(i.t_s) + phases_rad.back()));
    balance.add({1}, -2 * differences.back().real());
    total += (std::norm(i.gain) + std::norm(q.gain)) / 2;
    noise += (std::norm(i.noise) + std::norm(q.noise)) / 2;
  }
  if (std::ssize(levels) < 4 * kFastHz || !balance.solve()) return;
  measurements[Quantity::iq_ratio] =
      balance.measurement(0).shifted(1).scaled(replica.gains[kQ] / replica.gains[kI]).widened(0.004);

  const auto count = static_cast<double>(levels.size());
  total /= count;
  noise /= count;
  const auto error_of = [&](double own) {
    return 2.6 * std::sqrt((square(noise) + std::max(0.0, own) * noise) / count);
  };
  const double whole = total - noise;
  measurements[Quantity::whole_evm] =
      root_between(whole - error_of(whole), std::max(whole, 0.0) + error_of(whole));

  const std::vector<double> phase_powers = powers_by_rate(phases_rad);
  double certain = fast_part(powers_by_rate(levels)) +
                   std::max(0.0, fast_part(phase_powers) - most_from_reference(phase_powers)) -
                   std::norm(image / count) - noise;
  for (const Complex difference : differences) certain += std::norm(difference) / count;
  certain = std::min(certain, whole);
  measurements[Quantity::evm] =
      root_between(certain - error_of(certain), std::max(whole, 0.0) + error_of(whole));
}

}  // namespace bb::sgb
