#include "blocks/stream/energy_detector.h"

#include <algorithm>

namespace bb {
namespace {

constexpr double kBlockS = 0.01;
constexpr double kRise = 3;
constexpr double kShortestS = 0.05;
/// Longer than the 45 s that a stuck transmitter is allowed (T.001 2.3.8).
constexpr double kLongestOpeningS = 60;

}  // namespace

EnergyDetector::EnergyDetector(const Tuning& tuning, EventHandler on_event)
    : tuning_(tuning),
      on_event_(std::move(on_event)),
      block_size_(std::max(1L, std::lround(kBlockS * tuning.rate_hz))),
      on_since_s_(tuning.start_s) {}

void EnergyDetector::push(std::span<const Sample> samples) {
  while (!samples.empty()) {
    const long count = std::min(block_size_ - filled_, std::ssize(samples));
    block_energy_ += mean_power(samples.first(count)) * static_cast<double>(count);
    samples = samples.subspan(count);
    filled_ += count;
    if (filled_ < block_size_) return;
    take_block(block_energy_ / static_cast<double>(block_size_));
    ++blocks_;
    filled_ = 0;
    block_energy_ = 0;
  }
}

void EnergyDetector::take_block(double power) {
  const double on_level = on_sum_ / static_cast<double>(std::max(1L, on_blocks_));
  if (opening_ && on_blocks_ > 0) {
    const bool fell = kRise * power < on_level;
    if (fell || power > kRise * on_level || now_s() - tuning_.start_s > kLongestOpeningS) {
      // Exact zeros are a file's padding, not a floor below a transmission.
      if (fell && power > 0) report(false);
      floor_ = fell ? power : on_level;
      opening_ = false;
      on_since_s_.reset();
    }
  } else if (!opening_ && on_since_s_ && power <= std::sqrt(kRise) * floor_) {
    report(false);
    on_since_s_.reset();
  }
  if (!on_since_s_ && power > kRise * floor_) {
    on_since_s_ = now_s();
    on_sum_ = on_squares_ = 0;
    on_blocks_ = 0;
  }
  if (on_since_s_) {
    on_sum_ += power;
    on_squares_ += square(power);
    ++on_blocks_;
  } else {
    floor_ += 0.05 * (power - floor_);
  }
}

void EnergyDetector::report(bool cut_at_end) {
  Event event{.t_s = *on_since_s_,
              .duration_s = now_s() - *on_since_s_,
              .start_uncertainty_s = kBlockS,
              .end_uncertainty_s = kBlockS,
              .cut_at_start = opening_,
              .cut_at_end = cut_at_end};
  if (event.duration_s < kShortestS) return;
  const auto count = static_cast<double>(on_blocks_);
  const double level = on_sum_ / count;
  const double error = 2 * std::sqrt(std::max(0.0, on_squares_ / count - square(level)) / count);
  record_power(level - floor_, error / (level - floor_), floor_ / tuning_.rate_hz, event);
  if (opening_) event.cn0_dbhz.reset();
  event.measurements[Quantity::length_s] = {event.duration_s, 2 * kBlockS};
  on_event_(std::move(event));
}

void EnergyDetector::finish() {
  if (on_since_s_ && !opening_) report(true);
}

}  // namespace bb
