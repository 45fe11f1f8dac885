#include "blocks/fgb/phase_meter.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"

namespace bb::fgb {
namespace {

/// The mean phase in each bit's time. It is the carrier's, and in the message the lean as well.
struct Middles {
  std::vector<double> phases_rad;
  size_t carrier_bits = 0;
  double noise_variance = 0;
};

struct LeanGuess {
  double lean_rad = 0;
  double variance = 0;
  double log_likelihood = 0;
};

/// A Kalman filter on phase, frequency, drift and lean. The phase and the frequency each walk at random, by
/// these variances a bit.
LeanGuess guess_lean(const Middles& middles, double phase_walk, double frequency_walk) {
  using Vector = std::array<double, 4>;
  const auto advance = [](Vector v) { return Vector{v[0] + v[1] + v[2] / 2, v[1] + v[2], v[2], v[3]}; };
  Vector state = {middles.phases_rad[0], 0, 0, 0};
  std::array<Vector, 4> covariance = {{{1, 0, 0, 0}, {0, 0.1, 0, 0}, {0, 0, 1e-5, 0}, {0, 0, 0, 1}}};
  double log_likelihood = 0;
  for (size_t bit = 0; bit < middles.phases_rad.size(); ++bit) {
    const double leans = bit < middles.carrier_bits ? 0 : 1;
    Vector shared{};
    for (size_t i = 0; i < 4; ++i) shared[i] = covariance[0][i] + leans * covariance[3][i];
    // The carrier is averaged over the whole of a bit's time, and so has less noise.
    const double variance =
        shared[0] + leans * shared[3] + middles.noise_variance * (leans > 0 ? 1 : kPlateauPart);
    const double error_rad = middles.phases_rad[bit] - state[0] - leans * state[3];
    log_likelihood -= (std::log(variance) + square(error_rad) / variance) / 2;
    for (size_t i = 0; i < 4; ++i) {
      state[i] += shared[i] / variance * error_rad;
      for (size_t j = 0; j < 4; ++j) covariance[i][j] -= shared[i] * shared[j] / variance;
    }
    state = advance(state);
    for (int pass = 0; pass < 2; ++pass) {
      const std::array rows = {advance(covariance[0]), advance(covariance[1]), advance(covariance[2]),
                               advance(covariance[3])};
      for (size_t i = 0; i < 4; ++i) covariance[i] = {rows[0][i], rows[1][i], rows[2][i], rows[3][i]};
    }
    covariance[0][0] += phase_walk;
    covariance[1][1] += frequency_walk;
  }
  return {state[3], covariance[3][3], log_likelihood};
}

/// The step at the start of the modulation. How much the radio wanders is not known, so every likely amount
/// counts by how well it explains the burst: the more it wanders, the nearer the step the lean is taken from.
Measurement measure_lean(const Middles& middles) {
  std::vector<LeanGuess> guesses;
  for (int phase = 0; phase < 9; ++phase) {
    for (int frequency = 0; frequency < 9; ++frequency)
      guesses.push_back(guess_lean(middles, 3e-9 * std::pow(5, phase), 1e-12 * std::pow(10, frequency)));
  }
  const LeanGuess best = std::ranges::max(guesses, {}, &LeanGuess::log_likelihood);
  double weights = 0;
  double variance = 0;
  for (const LeanGuess& guess : guesses) {
    const double weight = std::exp(guess.log_likelihood - best.log_likelihood);
    weights += weight;
    variance += weight * (guess.variance + square(guess.lean_rad - best.lean_rad));
  }
  // A little more than a fit's, since no oscillator walks quite so.
  return {best.lean_rad, 2.8 * std::sqrt(variance / weights)};
}

/// From differences, so that a swing that slides is not taken for noise.
double scatter_variance(std::span<const double> values) {
  double sum = 0;
  for (size_t i = 1; i < values.size(); ++i) sum += square(values[i] - values[i - 1]) / 2;
  return sum / static_cast<double>(values.size() - 1);
}

std::optional<std::pair<Measurement, Measurement>> extremes_of(std::span<const double> swings_rad,
                                                               double variance) {
  constexpr size_t kBits = 16;
  // A change this small may be the pattern's, as edges ring into the plateaus.
  constexpr double kLeastRad = 0.004;
  if (swings_rad.size() < 2 * kBits) return std::nullopt;
  std::vector<double> means_rad;
  for (size_t first = 0; first + kBits <= swings_rad.size(); first += kBits / 2)
    means_rad.push_back(mean(swings_rad.subspan(first, kBits)));
  LinearFit line;
  for (size_t i = 0; i < swings_rad.size(); ++i)
    line.add({1, static_cast<double>(i) / static_cast<double>(swings_rad.size())}, swings_rad[i]);
  const double sigma = std::sqrt(variance / kBits);
  const auto [least, most] = std::ranges::minmax(means_rad);
  const bool slides =
      line.solve() && std::abs(line.value(1)) > 1.3 * line.measurement(1).uncertainty + kLeastRad;
  if (!slides && most - least < 6 * sigma + kLeastRad) return std::nullopt;
  // Widened for being the worst of many.
  return std::pair(Measurement{least, 3.3 * sigma}, Measurement{most, 3.3 * sigma});
}

}  // namespace

void Deviation::record(Measurements& measurements) const {
  if (!lean_rad) return;
  // Ringing and the tails of the edges reach a little into the plateaus.
  const Measurement lean = lean_rad->widened(0.002);
  const auto store = [&](Measurement swing, Quantity positive, Quantity negative) {
    measurements[positive] = lean - swing.scaled(-1);
    measurements[negative] = lean - swing;
  };
  store(swing_rad, Quantity::phase_pos_rad, Quantity::phase_neg_rad);
  if (!extremes_rad) return;
  store(extremes_rad->first, Quantity::least_phase_pos_rad, Quantity::least_phase_neg_rad);
  store(extremes_rad->second, Quantity::greatest_phase_pos_rad, Quantity::greatest_phase_neg_rad);
}

Deviation measure_deviation(std::span<const Plateau> plateaus, double noise_variance) {
  Middles middles;
  for (size_t k = 0; k + 1 < plateaus.size(); k += 2) {
    middles.phases_rad.push_back((plateaus[k].phase_rad + plateaus[k + 1].phase_rad) / 2);
    middles.carrier_bits += plateaus[k].level == 0 ? 1 : 0;
  }
  // A bit's two halves are so close that only the carrier's own frequency lies between them.
  const std::span<const double> message = std::span(middles.phases_rad).subspan(middles.carrier_bits);
  std::vector<double> swings_rad;
  for (size_t bit = 0; bit < message.size(); ++bit) {
    const size_t before = bit - std::min<size_t>(bit, 3);
    const size_t after = std::min(bit + 3, message.size() - 1);
    const double turn_rad = (message[after] - message[before]) / static_cast<double>(after - before) / 2;
    const Plateau* halves = &plateaus[2 * (middles.carrier_bits + bit)];
    swings_rad.push_back(halves[0].level * (halves[0].phase_rad - halves[1].phase_rad + turn_rad) / 2);
  }
  middles.noise_variance = std::max({noise_variance, scatter_variance(swings_rad), 1e-10});

  Deviation deviation{
      .swing_rad = {mean(swings_rad),
                    kFitSigmas * std::sqrt(middles.noise_variance / static_cast<double>(swings_rad.size()))},
      .extremes_rad = extremes_of(swings_rad, middles.noise_variance)};
  if (middles.carrier_bits > 0) {
    deviation.lean_rad = measure_lean(middles);
    for (double& phase_rad : std::span(middles.phases_rad).subspan(middles.carrier_bits))
      phase_rad -= deviation.lean_rad->value;
  }
  deviation.carrier_rad = moving_average(middles.phases_rad, middles.noise_variance < 1e-3 ? 2 : 8);
  return deviation;
}

}  // namespace bb::fgb
