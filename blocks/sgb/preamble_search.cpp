#include "blocks/sgb/preamble_search.h"

#include <volk/volk.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "blocks/dsp/filter.h"
#include "blocks/sgb/spreading.h"

namespace bb::sgb {
namespace {

constexpr int kLags = 8;
/// Nearly half the chip rate, beyond which a line would alias.
constexpr double kSearchHz = 18e3;
/// Over the mean of its surroundings. Noise gets there about ten times a second.
constexpr float kCandidateThreshold = 3.3F;
/// Over the median line. Noise does not get there.
constexpr double kLineThreshold = 45;
constexpr size_t kMostCandidates = 5;

using Spectra = std::array<std::vector<Sample>, kLags>;

/// Each arm times itself at each lag. Swapping I and Q leaves that as it is.
const Spectra& lag_spectra(bool self_test) {
  const auto make = [](bool mode) {
    const auto arm = [&](Arm which) {
      return ArmWaveform(std::span(spreading_code(mode, which)).first(kPreambleChips), half_sine_pulse());
    };
    const ArmWaveform i = arm(kI);
    const ArmWaveform q = arm(kQ);
    Spectra spectra;
    Fft fft(PreambleSearch::kBlockSamples);
    for (int lag = 1; lag <= kLags; ++lag) {
      fft.load({});
      for (int n = 0; n < 2 * kPreambleChips; ++n) {
        const double chips = 0.5 * n + 0.25;
        fft.data()[n] = i.at(chips) * i.at(chips + lag) + q.at(chips - 0.5) * q.at(chips - 0.5 + lag);
      }
      fft.forward();
      spectra[lag - 1].assign(fft.data().begin(), fft.data().end());
    }
    return spectra;
  };
  static const std::array both = {make(false), make(true)};
  return both[self_test ? 1 : 0];
}

/// The samples at which the metric stands out most from its surroundings.
std::vector<long> find_peaks(const std::vector<float>& metric) {
  constexpr long kGroup = 1024;
  std::vector<std::pair<float, long>> peaks;
  for (long first = 0; first < std::ssize(metric); first += kGroup) {
    const auto group = std::span(metric).subspan(first, std::min(kGroup, std::ssize(metric) - first));
    const float usual = std::reduce(group.begin(), group.end()) / static_cast<float>(group.size());
    const auto top = std::ranges::max_element(group);
    if (*top > kCandidateThreshold * usual) peaks.emplace_back(*top / usual, first + (top - group.begin()));
  }
  std::ranges::sort(peaks, std::greater{});
  std::vector<long> samples;
  for (size_t i = 0; i < std::min(peaks.size(), kMostCandidates); ++i) samples.push_back(peaks[i].second);
  return samples;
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

PreambleSearch::PreambleSearch() : product_(kBlockSamples), correlation_(kBlockSamples) {}

std::vector<Acquisition> PreambleSearch::search(const Signal& stream, double from_s, double offset_hz) {
  Signal wide = stream.cut(from_s - 1e-3, from_s + kBlockS + 1e-3);
  subtract(wide, mean(wide.samples));
  Signal block =
      resample(narrow(wide, offset_hz, 96000, 20e3, 40e3), from_s + 0.5 / kRateHz, kRateHz, kBlockSamples);
  const double power = mean_power(block.samples);
  if (!(power > 1e-30)) return {};
  // Keeps fourth powers within the range of a float.
  for (Sample& sample : block.samples) sample *= static_cast<float>(1e-2 / std::sqrt(power));

  const auto steps = static_cast<size_t>(std::lround(kStepS * kRateHz));
  std::array<std::vector<float>, 2> metrics = {std::vector<float>(steps), std::vector<float>(steps)};
  std::vector<float> powers(steps);
  for (int lag = 1; lag <= kLags; ++lag) {
    const size_t shift = 2 * static_cast<size_t>(lag);
    const Sample* product = product_.data().data();
    volk_32fc_x2_multiply_conjugate_32fc(product_.input().data(), &block.samples[shift], block.samples.data(),
                                         kBlockSamples - shift);
    std::ranges::fill(product_.input().last(shift), Sample{});
    product_.forward_from_input();
    for (const bool self_test : {false, true}) {
      const Sample* correlation = correlation_.data().data();
      volk_32fc_x2_multiply_conjugate_32fc(correlation_.input().data(), product,
                                           lag_spectra(self_test)[lag - 1].data(), kBlockSamples);
      correlation_.inverse_from_input();
      volk_32fc_magnitude_squared_32f(powers.data(), correlation, steps);
      float* metric = metrics[self_test ? 1 : 0].data();
      volk_32f_x2_add_32f(metric, metric, powers.data(), steps);
    }
  }
  std::vector<Acquisition> found;
  for (const bool self_test : {false, true}) {
    for (const long sample : find_peaks(metrics[self_test ? 1 : 0])) {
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
