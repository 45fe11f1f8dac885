#include "blocks/sgb/preamble_search.h"

#include <volk/volk.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "blocks/dsp/filter.h"
#include "blocks/sgb/spreading.h"

namespace bb::sgb {
namespace {

constexpr int kLags = PreambleSearch::kLags;
/// A stream whose I and Q are swapped is searched with these alone, and so some 1.5 dB less deeply.
constexpr int kSwappedLags = 3;
/// Nearly half the chip rate, beyond which a line would alias.
constexpr double kSearchHz = 18e3;
/// Over the noise about it. Noise gets there about ten times a second.
constexpr float kCandidateThreshold = 12;
/// Over the median line. Noise does not get there.
constexpr double kLineThreshold = 45;
constexpr size_t kMostCandidates = 5;

using Spectra = std::vector<std::vector<Sample>>;

/// The preamble times its own conjugate, at each lag. Swapping I and Q conjugates that.
const Spectra& lag_spectra(bool self_test, bool is_swapped) {
  const auto make = [](bool mode, bool swapped) {
    const auto arm = [&](Arm which) {
      return ArmWaveform(std::span(spreading_code(mode, which)).first(kPreambleChips), half_sine_pulse());
    };
    const ArmWaveform i = arm(kI);
    const ArmWaveform q = arm(kQ);
    std::vector<Sample> preamble(2L * (kPreambleChips + kLags));
    for (int n = 0; Sample & sample : preamble) {
      const double chips = 0.5 * n++ + 0.25;
      sample = Complex(i.at(chips), (swapped ? -1 : 1) * q.at(chips - 0.5));
    }
    Spectra spectra;
    Fft fft(PreambleSearch::kBlockSamples);
    for (int lag = 1; lag <= (swapped ? kSwappedLags : kLags); ++lag) {
      fft.load({});
      for (int n = 0; n < 2 * kPreambleChips; ++n)
        fft.data()[n] = preamble[n + 2 * lag] * std::conj(preamble[n]);
      fft.forward();
      spectra.emplace_back(fft.data().begin(), fft.data().end());
    }
    return spectra;
  };
  static const std::array all = {make(false, false), make(false, true), make(true, false), make(true, true)};
  return all[(self_test ? 2 : 0) + (is_swapped ? 1 : 0)];
}

/// A frequency turns each lag's correlation further by the same angle, so they add in phase at one of these.
float coherent_power(std::span<Fft> lags, long sample) {
  constexpr int kAngles = 4 * kLags;
  static const std::array<Sample, kAngles> turns = [] {
    std::array<Sample, kAngles> made;
    for (int k = 0; k < kAngles; ++k) made[k] = phasor(kTwoPi * k / kAngles);
    return made;
  }();
  std::array<Sample, kAngles> sums{};
  for (Fft& lag : lags) {
    const Sample value = lag.data()[sample];
    for (int k = 0; k < kAngles; ++k) sums[k] = sums[k] * turns[k] + value;
  }
  return std::norm(std::ranges::max(sums, {}, [](Sample sum) { return std::norm(sum); }));
}

struct Peak {
  float height;
  long sample;
};

/// Where the correlations stand out from their surroundings.
void find_peaks(std::span<Fft> lags, long steps, std::vector<Peak>& peaks) {
  constexpr long kGroup = 1024;
  std::array<float, kGroup> powers{};
  std::array<float, kGroup> sums{};
  for (long first = 0; first < steps; first += kGroup) {
    const long count = std::min(kGroup, steps - first);
    sums.fill(0);
    for (Fft& lag : lags) {
      volk_32fc_magnitude_squared_32f(powers.data(), &lag.data()[first], count);
      volk_32f_x2_add_32f(sums.data(), sums.data(), powers.data(), count);
    }
    const float usual = std::reduce(sums.begin(), sums.end()) / static_cast<float>(count);
    Peak top = {kCandidateThreshold, -1};
    for (long k = 0; k < count; ++k) {
      // No sum in phase can be greater than this.
      if (!(sums[k] * static_cast<float>(lags.size()) > top.height * usual)) continue;
      if (const float height = coherent_power(lags, first + k) / usual; height > top.height)
        top = {height, first + k};
    }
    if (top.sample >= 0) peaks.push_back(top);
  }
}

/// Despreads the I arm near `near_s`; a true preamble becomes one spectral line.
std::optional<Acquisition> confirm(const Signal& block, double heard_from_s, double near_s, bool self_test) {
  const std::vector<float>& code = spreading_code(self_test, kI);
  const auto despread = [&](double start_s) {
    Signal chips = resample(block, start_s + 0.5 / kChipRateHz, kChipRateHz, kPreambleChips);
    for (int n = 0; n < kPreambleChips; ++n) chips.samples[n] *= code[n];
    return chips;
  };
  Line best;
  double best_s = near_s;
  const auto attempt = [&](double start_s) {
    if (const Line line = strongest_line(despread(start_s).samples, kChipRateHz, -kSearchHz, kSearchHz);
        line.power > best.power) {
      best = line;
      best_s = start_s;
    }
  };
  // If Q leads, its product peaks a chip before that of I.
  for (const double chips : {0.0, 0.5, 1.0}) attempt(near_s + chips / kChipRateHz);
  if (!(best.power > kLineThreshold * best.floor)) return std::nullopt;
  const double coarse_s = best_s;
  for (const double chips : {-0.25, 0.25}) attempt(coarse_s + chips / kChipRateHz);
  const auto tone_at = [&](double start_s) {
    Signal tone = despread(start_s);
    mix_down(tone, best.frequency_hz);
    return tone;
  };
  const Signal tone = tone_at(best_s);
  const Complex whole = mean(tone.samples);
  // The code's chips do not quite balance, so a strong carrier makes a line too, but at any delay.
  if (std::norm(mean(tone_at(best_s + 3 / kChipRateHz).samples)) > 0.3 * std::norm(whole))
    return std::nullopt;
  // So does the end of another signal that matches a few chips; a preamble's line lasts.
  for (int third = 0; third < 3; ++third) {
    if (best_s + (third + 0.3) * kPreambleChips / 3 / kChipRateHz < heard_from_s) continue;
    const Complex part =
        mean(std::span(tone.samples).subspan(third * (kPreambleChips / 3), kPreambleChips / 3));
    if (std::real(part * std::conj(whole)) < 0.3 * std::norm(whole)) return std::nullopt;
  }
  return Acquisition{best_s, best.frequency_hz, self_test, best.power / best.floor};
}

}  // namespace

PreambleSearch::PreambleSearch() {
  for (int lag = 0; lag < kLags; ++lag) {
    products_.emplace_back(kBlockSamples);
    correlations_.emplace_back(kBlockSamples);
  }
}

std::vector<long> PreambleSearch::candidates(bool self_test) {
  std::vector<Peak> peaks;
  for (const bool is_swapped : {false, true}) {
    const Spectra& spectra = lag_spectra(self_test, is_swapped);
    for (size_t lag = 0; lag < spectra.size(); ++lag) {
      volk_32fc_x2_multiply_conjugate_32fc(correlations_[lag].input().data(), products_[lag].data().data(),
                                           spectra[lag].data(), kBlockSamples);
      correlations_[lag].inverse_from_input();
    }
    find_peaks(std::span(correlations_).first(spectra.size()), std::lround(kStepS * kRateHz), peaks);
  }
  std::ranges::stable_sort(peaks, std::greater{}, &Peak::height);
  std::vector<long> samples;
  for (const Peak& peak : peaks) {
    if (samples.size() < kMostCandidates && std::ranges::count(samples, peak.sample) == 0)
      samples.push_back(peak.sample);
  }
  return samples;
}

std::vector<Acquisition> PreambleSearch::search(const Signal& stream, double from_s, double offset_hz) {
  Signal wide = stream.cut(from_s - 1e-3, from_s + kBlockS + 1e-3);
  subtract(wide, mean(wide.samples));
  Signal block =
      resample(narrow(wide, offset_hz, 96000, 20e3, 40e3), from_s + 0.5 / kRateHz, kRateHz, kBlockSamples);
  const double power = mean_power(block.samples);
  if (!(power > 1e-30)) return {};
  // Keeps fourth powers within the range of a float.
  for (Sample& sample : block.samples) sample *= static_cast<float>(1e-2 / std::sqrt(power));

  for (size_t shift = 0; Fft & product : products_) {
    shift += 2;
    volk_32fc_x2_multiply_conjugate_32fc(product.input().data(), &block.samples[shift], block.samples.data(),
                                         kBlockSamples - shift);
    std::ranges::fill(product.input().last(shift), Sample{});
    product.forward_from_input();
  }

  std::vector<Acquisition> found;
  for (const bool self_test : {false, true}) {
    for (const long sample : candidates(self_test)) {
      if (auto acquisition =
              confirm(block, stream.start_s, from_s + static_cast<double>(sample) / kRateHz, self_test)) {
        acquisition->offset_hz += offset_hz;
        found.push_back(*acquisition);
      }
    }
  }
  return found;
}

}  // namespace bb::sgb
