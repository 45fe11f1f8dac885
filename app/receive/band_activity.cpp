#include "app/receive/band_activity.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace bb::live {
namespace {

/// Above a radio's spurs.
constexpr double kActiveDbhz = 52;
/// The noise is taken from this much on either side of the band's centre.
constexpr double kNoiseReachHz = 110e3;
/// A longer time away may have held the start of a transmission.
constexpr double kAwayS = 0.05;

}  // namespace

bool BandActivity::Run::is_deep() const {
  return 5 * deep_looks >= 3 * looks || std::popcount(lately_deep) >= 6;
}

// Its first and last looks hold its edges. Noise would hide the voice on a weaker one.
bool BandActivity::Run::is_plain() const {
  return plain_looks + 3 >= 0.95 * looks && cn0_dbhz > kActiveDbhz + 8;
}

// A homer's look must part its carrier from a tone of 300 Hz.
BandActivity::BandActivity(Band band)
    : BandActivity(band, is_homer(band) ? 8e-3 : 1e-3, info(band).search_hz) {}

std::vector<BandActivity::Run> BandActivity::hear(const BandSamples& heard) {
  if (!fft_) {
    fft_.emplace(fast_fft_size(look_s_ * heard.rate_hz));
    window_ = hann_window(fft_->size());
  }
  if (std::abs(heard.start_s - next_s_) > 1e-4) frame_.clear();
  next_s_ = heard.start_s + static_cast<double>(heard.samples.size()) / heard.rate_hz;
  std::vector<Run> ended;
  for (auto rest = heard.samples; !rest.empty();) {
    const auto part = rest.first(std::min(rest.size(), window_.size() - frame_.size()));
    frame_.insert(frame_.end(), part.begin(), part.end());
    rest = rest.subspan(part.size());
    if (frame_.size() < window_.size()) break;
    const double end_s = next_s_ - static_cast<double>(rest.size()) / heard.rate_hz;
    take(measure(heard.rate_hz, heard.offset_hz), end_s - static_cast<double>(frame_.size()) / heard.rate_hz,
         end_s, ended);
    frame_.clear();
  }
  return ended;
}

BandActivity::Level BandActivity::measure(double rate_hz, double offset_hz) {
  for (size_t i = 0; i < frame_.size(); ++i) fft_->data()[i] = frame_[i] * window_[i];
  fft_->forward();
  const double bin_hz = rate_hz / static_cast<double>(fft_->size());
  const auto bins_in = [&](double width_hz) { return std::lround(width_hz / bin_hz); };
  const long middle = bins_in(kNoiseReachHz);
  // So that they add up to the signal's power.
  const double scale = 1 / (0.375 * square(static_cast<double>(fft_->size())));
  powers_.resize(2 * middle + 1);
  for (long i = 0; i <= 2 * middle; ++i)
    powers_[i] = scale * std::norm(fft_->bin(bins_in(offset_hz) + i - middle));
  std::vector<double> sorted = powers_;
  std::ranges::nth_element(sorted, sorted.begin() + middle);
  const double bin_noise = sorted[middle] / std::numbers::ln2;

  const auto searched = powers_.begin() + middle;
  const auto line = band_ == Band::satellite
                        ? searched
                        : std::max_element(searched - bins_in(reach_hz_), searched + bins_in(reach_hz_) + 1);
  const auto power_within = [&](long bins) {
    return std::accumulate(line - bins, line + bins + 1, 0.0) - bin_noise * static_cast<double>(2 * bins + 1);
  };
  const long half_width = bins_in(band_ == Band::satellite ? reach_hz_ : band_ == Band::ais ? 7e3 : 3.5e3);
  const double power = power_within(half_width);
  const double noise = bin_noise * static_cast<double>(2 * half_width + 1);
  // A signal that is near the threshold must not be taken for many short ones.
  const double least_power =
      std::max(from_db(kActiveDbhz) * bin_noise / bin_hz, 2 * noise) / (run_ ? 1.6 : 1);
  // The other is the skirt of a far stronger signal beside the band.
  if (power < std::max(least_power, 1e-5 * std::ranges::max(powers_))) return {};
  if (band_ == Band::satellite)
    return {
        .power = power,
        .noise_density = bin_noise / bin_hz,
        .is_steady = kurtosis(bins_in(offset_hz), half_width) < 2 - 0.5 * square(power / (power + noise))};
  const double carrier = power_within(2);
  const double depth = (power - carrier) / carrier;
  return {power, bin_noise / bin_hz, depth > 0.2 && depth < 3, carrier > 0 && depth < 0.004 + noise / power};
}

double BandActivity::kurtosis(long center, long half_width) {
  std::vector<Sample> bins;
  for (long i = -half_width; i <= half_width; ++i) bins.push_back(fft_->bin(center + i));
  fft_->load(bins);
  fft_->inverse();
  double sum = 0;
  double sum_of_squares = 0;
  // Further out, the window has left too little.
  const size_t first = window_.size() / 5;
  for (size_t i = first; i < window_.size() - first; ++i) {
    const double power = std::norm(fft_->data()[i]) / square(window_[i]);
    sum += power;
    sum_of_squares += square(power);
  }
  return sum_of_squares * static_cast<double>(window_.size() - 2 * first) / square(sum);
}

void BandActivity::take(Level level, double begin_s, double end_s, std::vector<Run>& ended) {
  const bool was_away = begin_s > std::exchange(looked_s_, end_s) + kAwayS;
  if (run_ && (level.power < run_->power / 10 || level.power > run_->power * 10))
    ended.push_back(*std::exchange(run_, std::nullopt));
  if (level.power == 0) return;
  if (!run_) run_ = {.begin_s = begin_s, .was_joined = was_away};
  run_->end_s = end_s;
  run_->power = std::max(run_->power, level.power);
  run_->cn0_dbhz = std::max(run_->cn0_dbhz, to_db(level.power / level.noise_density));
  ++run_->looks;
  run_->deep_looks += level.is_deep ? 1 : 0;
  run_->plain_looks += level.is_plain ? 1 : 0;
  run_->steady_looks += level.is_steady ? 1 : 0;
  run_->lately_deep = static_cast<uint8_t>(2 * run_->lately_deep + (level.is_deep ? 1 : 0));
}

}  // namespace bb::live
