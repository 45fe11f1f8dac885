#include "hw/guarded_source.h"

#include <algorithm>
#include <utility>

namespace bb::hw {
namespace {

/// Fewer in a row than a bit's worth leave a message readable.
constexpr uint64_t kLongestMended = 16;

}  // namespace

Block GuardedSource::read(std::span<Sample> buffer) {
  if (!dropouts_) dropouts_.emplace(info_, std::bind_front(&GuardedSource::read_unguarded, this));
  for (Block block; (block = next(buffer)).count > 0;) {
    auto samples = buffer.first(block.count);
    if (run_ > kLongestMended) {
      const auto good = std::ranges::find_if(samples, is_sane);
      const auto skipped = static_cast<size_t>(good - samples.begin());
      position_ += skipped;
      bad_ += skipped;
      left_out_ += skipped;
      is_broken_ = true;
      info_.gaps_are_silent = false;
      if (good == samples.end()) continue;
      std::shift_left(samples.begin(), samples.end(), static_cast<long>(skipped));
      block.count -= skipped;
      samples = samples.first(block.count);
    }
    // Integers are always sane.
    if (!info_.ceiling) mend(samples, block);
    if (block.count == 0) continue;
    block.capture.reset();
    if (std::exchange(is_broken_, false)) block.capture = capture_.from(position_, info_.rate_hz);
    position_ += block.count;
    return block;
  }
  if (std::exchange(has_warned_, true)) return {};
  if (dropouts_->left_out() > 0) {
    warn(phrase(
        "for {:.3f} s its samples stand at one value, as a dead radio's do; that time counts as unheard",
        static_cast<double>(dropouts_->left_out()) / info_.rate_hz));
  }
  if (bad_ > 0) {
    warn(
        plural("{} sample was NaN, infinite or huge: {} left out as unheard, and any other is read as zero "
               "and counts as clipping; is {} right?",
               "{} samples were NaN, infinite or huge: {} are left out as unheard, and the rest are read as "
               "zero and count as clipping; is {} right?",
               bad_, left_out_, setting::kFormat));
  }
  return {};
}

Block GuardedSource::next(std::span<Sample> buffer) {
  if (held_.empty()) {
    const Block block = dropouts_->read(buffer);
    if (block.capture) {
      capture_ = *block.capture;
      position_ = 0;
      is_broken_ = true;
    }
    return block;
  }
  const size_t count = std::min(buffer.size(), held_.size());
  std::copy_n(held_.begin(), count, buffer.begin());
  held_.erase(held_.begin(), held_.begin() + static_cast<long>(count));
  return {.count = count, .clipped = held_is_clipped_};
}

void GuardedSource::mend(std::span<Sample> samples, Block& block) {
  held_is_clipped_ = block.clipped;
  for (auto sample = samples.begin(); sample != samples.end(); ++sample) {
    if (is_sane(*sample)) {
      run_ = 0;
      continue;
    }
    if (++run_ > kLongestMended) {
      held_.insert(held_.begin(), sample, samples.end());
      block.count = sample - samples.begin();
      return;
    }
    *sample = 0;
    ++bad_;
    block.clipped = true;
  }
}

}  // namespace bb::hw
