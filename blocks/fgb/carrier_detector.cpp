#include "blocks/fgb/carrier_detector.h"

#include <algorithm>

namespace bb::fgb {
namespace {

constexpr double kFrameS = 0.07;
constexpr size_t kPastFrames = 4;
/// Over the median bin: noise alone gets there about once in ten million bins.
constexpr float kThreshold = 23;
constexpr float kRise = 5;
constexpr long kFloorBins = 256;
constexpr size_t kMostOnsets = 3;

/// The median of each group of bins.
std::vector<float> floors_of(const std::vector<float>& power) {
  std::vector<float> floors;
  std::vector<float> group;
  for (long first = 0; first < std::ssize(power); first += kFloorBins) {
    const long end = std::min(first + kFloorBins, std::ssize(power));
    group.clear();
    // Neighbouring bins share their noise, so every other one is enough.
    for (long k = std::max(0L, end - kFloorBins); k < end; k += 2) group.push_back(power[k]);
    const auto middle = group.begin() + std::ssize(group) / 2;
    std::nth_element(group.begin(), middle, group.end());
    floors.push_back(*middle);
  }
  return floors;
}

}  // namespace

CarrierDetector::CarrierDetector(double rate_hz, double start_s, double low_hz, double high_hz)
    : rate_hz_(rate_hz),
      start_s_(start_s),
      fft_(fast_fft_size(kFrameS * rate_hz)),
      window_(hann_window(fft_.size())) {
  const double bin_hz = rate_hz / static_cast<double>(fft_.size());
  first_bin_ = std::lround(std::max(low_hz, -rate_hz / 2) / bin_hz);
  bins_ = std::max(0L, std::lround(std::min(high_hz, rate_hz / 2) / bin_hz) - first_bin_);
}

CarrierDetector::Frame CarrierDetector::transform(std::span<const Sample> samples) {
  // Taking out an earlier frame's mean leaves a burst that sits right on the DC spike.
  const Sample dc(past_.empty() ? 0 : past_.front().mean);
  const auto data = fft_.data();
  Complex sum = 0;
  for (size_t i = 0; i < data.size(); ++i) {
    sum += Complex(samples[i] * window_[i]);
    data[i] = (samples[i] - dc) * window_[i];
  }
  fft_.forward();
  const double gain = static_cast<double>(fft_.size()) / 2;
  const auto scale = static_cast<float>(1 / gain);
  Frame frame{std::vector<float>(bins_), sum / gain};
  for (long k = 0; k < bins_; ++k) {
    frame.power[k] = std::norm(data[first_bin_ + k + (first_bin_ + k < 0 ? fft_.size() : 0)] * scale);
  }
  return frame;
}

std::vector<Onset> CarrierDetector::find_onsets(const std::vector<float>& power) const {
  const std::vector<float> floors = floors_of(power);
  std::vector<Onset> onsets;
  for (long k = 1; k + 1 < bins_; ++k) {
    if (!(power[k] > kThreshold * floors[k / kFloorBins]) || power[k] < power[k - 1] ||
        power[k] <= power[k + 1])
      continue;
    // At the edge of a filter, the higher floor nearby is the true one.
    const float floor = std::max(floors[std::max(0L, k - kFloorBins / 2) / kFloorBins],
                                 floors[std::min(bins_ - 1, k + kFloorBins / 2) / kFloorBins]);
    if (power[k] <= kThreshold * floor) continue;
    if (past_.size() >= 2) {
      const std::vector<float>& before = past_[past_.size() > 2 ? past_.size() - 3 : 0].power;
      if (power[k] < kRise * std::max({before[k - 1], before[k], before[k + 1]})) continue;
    }
    const double bin =
        first_bin_ + k + parabola_peak(to_db(power[k - 1]), to_db(power[k]), to_db(power[k + 1]));
    const auto size = static_cast<double>(fft_.size());
    onsets.push_back({next_s() + size / 2 / rate_hz_, bin * rate_hz_ / size, power[k]});
  }
  std::ranges::sort(onsets, std::greater{}, &Onset::power);
  onsets.resize(std::min(onsets.size(), kMostOnsets));
  return onsets;
}

void CarrierDetector::scan(const Signal& signal, std::deque<Onset>& onsets) {
  for (long first = 0; (first = signal.index_at(next_s())) + fft_.size() <= signal.size(); ++frames_) {
    Frame frame = transform(std::span(signal.samples).subspan(first, fft_.size()));
    for (const Onset& onset : find_onsets(frame.power)) onsets.push_back(onset);
    past_.push_back(std::move(frame));
    if (past_.size() > kPastFrames) past_.pop_front();
  }
}

}  // namespace bb::fgb
