#include "blocks/dsp/peak_hold.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/kernels.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

/// Each from the lowest frequency up. A steady tone shows its own power.
struct HeldPowers {
  std::vector<double> peaks;
  /// What lasted for two windows on end. A click, as from a lost sample, does not.
  std::vector<double> lasting;
  std::vector<double> means;
  long frames = 0;
};

HeldPowers hold_peaks(std::span<const Sample> samples, long window_size, long fft_size) {
  const std::vector<double> zeros(fft_size);
  HeldPowers held{zeros, zeros, zeros};
  std::array<std::vector<double>, 2> earlier = {zeros, zeros};
  const std::vector<float> window = hann_window(window_size);
  const double scale = 1 / square(static_cast<double>(window_size) / 2);
  Fft fft(fft_size);
  for (long first = 0; first + window_size <= std::ssize(samples); first += window_size / 2, ++held.frames) {
    weigh(samples.subspan(first), window, fft.input().data());
    std::ranges::fill(fft.input().subspan(window_size), Sample());
    fft.forward_from_input();
    std::vector<double>& before = earlier[held.frames % 2];
    for (long k = 0; k < fft_size; ++k) {
      const double power = std::norm(fft.bin(k - fft_size / 2)) * scale;
      held.peaks[k] = std::max(held.peaks[k], power);
      held.lasting[k] = std::max(held.lasting[k], std::min(power, before[k]));
      held.means[k] += power;
      before[k] = power;
    }
  }
  for (double& power : held.means) power /= static_cast<double>(std::max(1L, held.frames));
  return held;
}

}  // namespace

void record_held_margin(std::span<const Sample> emission, std::span<const Sample> idle,
                        EmissionSpectrum::Setup setup, std::optional<double> center_hz,
                        const mask::PeakHold& rule, double reference_power, Measurements& measurements) {
  // The radio's ripple, and a line that falls between bins or windows.
  constexpr double kRippleDb = 0.8;
  // By so many times its RMS the noise may lower a peak, or raise two windows running in any of many bins.
  constexpr double kLowered = 1.5;
  constexpr double kRaised = 3.3;
  setup.resolution_hz = rule.resolution_hz;
  const long window_size = std::max(4L, std::lround(kHannBins * setup.rate_hz / rule.resolution_hz));
  const long fft_size = fast_fft_size(2.0 * static_cast<double>(window_size));
  const HeldPowers on = hold_peaks(emission, window_size, fft_size);
  const HeldPowers off = hold_peaks(idle, window_size, fft_size);
  if (on.frames < 3) return;
  const double bin_hz = setup.rate_hz / static_cast<double>(fft_size);
  const long middle = fft_size / 2;
  const long first = std::max(0L, middle - static_cast<long>(setup.half_span_hz / bin_hz));
  const double floor = quantile({on.means.begin() + first, on.means.end() - first}, 0.2);
  const bool is_placed = center_hz && *center_hz + setup.carrier_hz > rule.low_hz &&
                         *center_hz + setup.carrier_hz < rule.high_hz;
  double least_db = kGreatestMarginDb;
  double most_db = kGreatestMarginDb;
  for (long k = first; k < fft_size - first; ++k) {
    const double frequency_hz = static_cast<double>(k - middle) * bin_hz;
    const auto limit_db = allowed_db(rule.points, std::abs(frequency_hz - setup.carrier_hz));
    if (!limit_db ||
        (is_placed && (*center_hz + frequency_hz < rule.low_hz || *center_hz + frequency_hz > rule.high_hz)))
      continue;
    const double most = square(std::sqrt(on.peaks[k]) + kLowered * std::sqrt(floor));
    least_db = std::min(least_db, *limit_db - to_db(most / reference_power));
    if (setup.is_on_dc(frequency_hz)) continue;
    // Without a quiet time, any steady line up to the strongest that radios have may be the radio's.
    const double spur =
        off.frames >= 2 ? off.peaks[k] : std::min(on.means[k], floor * kStrongestSpurHz / rule.resolution_hz);
    const long mirror = fft_size - k + std::lround(2 * setup.radio_hz / bin_hz);
    const double image = mirror >= 0 && mirror < fft_size ? kImageRatio * on.peaks[mirror] : 0;
    const double sure =
        std::sqrt(on.lasting[k]) - kRaised * std::sqrt(floor) - std::sqrt(spur) - std::sqrt(image);
    if (sure > 0) most_db = std::min(most_db, *limit_db - to_db(square(sure) / reference_power));
  }
  const bool is_whole = is_placed && *center_hz - setup.half_span_hz <= rule.low_hz &&
                        *center_hz + setup.half_span_hz >= rule.high_hz;
  measurements[is_whole ? Quantity::held_mask_margin_db : Quantity::partial_held_mask_margin_db] =
      Measurement::between(least_db - kRippleDb, most_db + kRippleDb);
}

}  // namespace bb
