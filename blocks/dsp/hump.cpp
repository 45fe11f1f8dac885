#include "blocks/dsp/hump.h"

#include <algorithm>

#include "blocks/dsp/kernels.h"
#include "blocks/dsp/statistics.h"

namespace bb {

HumpSearch::HumpSearch(double rate_hz, double half_span_hz, double width_hz)
    : rate_hz_(rate_hz),
      fft_(fast_fft_size(8 * rate_hz / width_hz)),
      window_(hann_window(fft_.size())),
      bin_hz_(rate_hz / static_cast<double>(fft_.size())),
      half_width_(std::lround(width_hz / 2 / bin_hz_)),
      powers_(2 * static_cast<size_t>(half_span_hz / bin_hz_) + 1) {}

void HumpSearch::look(std::span<const Sample> samples) {
  std::ranges::fill(powers_, 0);
  const long middle = std::ssize(powers_) / 2;
  for (; std::ssize(samples) >= fft_.size(); samples = samples.subspan(fft_.size())) {
    weigh(samples, window_, fft_.input().data());
    fft_.forward_from_input();
    add_powers(fft_.data().last(middle), powers_.data());
    add_powers(fft_.data().first(middle + 1), &powers_[middle]);
  }
  floor_ = quantile(powers_, 0.4);
}

double HumpSearch::median_about(long bin) const {
  return median({powers_.begin() + bin - half_width_, powers_.begin() + bin + half_width_ + 1});
}

std::optional<Hump> HumpSearch::highest(double near_hz, double reach_hz, double least_height) const {
  const long size = std::ssize(powers_);
  const long middle = size / 2;
  const long low = std::max(half_width_, middle + std::lround((near_hz - reach_hz) / bin_hz_));
  const long high = std::min(size - 1 - half_width_, middle + std::lround((near_hz + reach_hz) / bin_hz_));
  long best = 0;
  double level = least_height * floor_;
  for (long bin = low; bin <= high; ++bin) {
    const auto across = std::span(powers_).subspan(bin - half_width_, 2 * half_width_ + 1);
    if (std::ranges::count_if(across, [&](double power) { return power > level; }) <= half_width_) continue;
    level = median_about(bin);
    best = bin;
  }
  if (best == 0) return std::nullopt;

  double sum = 0;
  double moment = 0;
  double greatest = 0;
  for (long bin = std::max(0L, best - 2 * half_width_); bin <= std::min(size - 1, best + 2 * half_width_);
       ++bin) {
    const double excess = std::clamp(powers_[bin] - floor_, 0.0, 2 * level);
    sum += excess;
    moment += excess * static_cast<double>(bin - middle);
    greatest = std::max(greatest, powers_[bin]);
  }
  const Hump hump = {bin_hz_ * moment / sum, greatest / level};
  // Otherwise it is the flank of one that lies further off.
  return std::abs(hump.offset_hz - near_hz) < reach_hz ? std::optional(hump) : std::nullopt;
}

}  // namespace bb
