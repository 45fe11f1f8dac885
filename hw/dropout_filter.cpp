#include "hw/dropout_filter.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "hw/standing_run.h"

namespace bb::hw {
namespace {

/// Samples that are told from noise at a time.
constexpr size_t kStretch = 256;
/// A first transmission is followed this far, at most.
constexpr double kFollowedS = 2;
constexpr double kFollowed = 1 << 23;

/// Noise changes its power from one sample to the next, and no beacon's signal does.
bool is_noise(std::span<const Sample> samples) {
  const Sample mean = std::reduce(samples.begin(), samples.end()) / static_cast<float>(samples.size());
  double changes = 0;
  double powers = 0;
  int moves = 0;
  for (size_t i = 1; i < samples.size(); ++i) {
    const double power = std::norm(samples[i] - mean);
    changes += std::pow(power - std::norm(samples[i - 1] - mean), 2);
    powers += power * power;
    moves += samples[i] != samples[i - 1] ? 1 : 0;
  }
  // The first sample of an edge, at the end of a flat stretch, changes as much.
  return changes > 0.4 * powers && moves >= 12;
}

/// Counts the flat steps of a modulation that has been computed at 0 Hz. No radio gives two samples so alike,
/// unless it clips or is dead.
class StepCounter {
 public:
  explicit StepCounter(double rate_hz) : least_(std::max(2L, std::lround(0.6e-3 * rate_hz))) {}

  void add(Sample sample) {
    calm_ = std::norm(sample - last_) < 1e-8F * std::norm(sample) ? calm_ + 1 : 0;
    last_ = sample;
    const bool is_railed = std::min(std::abs(sample.real()), std::abs(sample.imag())) > 0.98F;
    if (calm_ != least_ || is_railed || std::norm(sample - step_) < 0.04F * std::norm(sample)) return;
    step_ = sample;
    ++steps_;
  }
  bool is_modulation() const { return steps_ >= 16; }

 private:
  long least_;
  long calm_ = 0;
  int steps_ = 0;
  Sample last_;
  Sample step_;
};

}  // namespace

DropoutFilter::DropoutFilter(const SourceInfo& info, Reader read)
    : read_(std::move(read)),
      rate_hz_(info.rate_hz),
      is_audio_(info.content == Content::mono_audio || info.content == Content::stereo_audio),
      longest_run_(longest_live_run(rate_hz_)) {
  if (info.gaps_are_silent) passes_whole_ = true;
}

Block DropoutFilter::read(std::span<Sample> buffer) {
  if (!passes_whole_) passes_whole_ = opens_without_noise(buffer);
  if (*passes_whole_) return next(buffer);
  for (Block block; (block = next(buffer)).count > 0;) {
    if (block.capture) {
      capture_ = *block.capture;
      position_ = 0;
      is_broken_ = true;
    }
    const auto samples = buffer.first(block.count);
    const size_t skipped = dropout_ ? count_leading(samples, *dropout_) : 0;
    position_ += skipped;
    left_out_ += skipped;
    is_broken_ = is_broken_ || skipped > 0;
    if (skipped == samples.size()) continue;
    dropout_.reset();
    block.count = count_alive(samples.subspan(skipped));
    if (const auto rest = samples.subspan(skipped + block.count); !rest.empty())
      ahead_.push_front({{rest.size(), std::nullopt, block.clipped}, {rest.begin(), rest.end()}});
    if (block.count == 0) continue;
    std::shift_left(samples.begin(), samples.end(), static_cast<long>(skipped));
    if (std::exchange(is_broken_, false)) block.capture = capture_.from(position_, rate_hz_);
    position_ += block.count;
    return block;
  }
  return {};
}

bool DropoutFilter::opens_without_noise(std::span<Sample> buffer) {
  uint64_t silent = 0;
  for (Block block; (block = pull(buffer)).count > 0;) {
    const auto samples = buffer.first(block.count);
    if (ahead_.empty()) opening_ = samples[0];
    const size_t standing = count_leading(samples, opening_);
    silent += standing;
    if (standing < samples.size()) {
      ahead_.push_back({block, {samples.begin(), samples.end()}});
      return is_audio_ || goes_on_without_noise(buffer, silent > longest_run_);
    }
    if (ahead_.empty() || block.capture) {
      ahead_.push_back({block, {}});
    } else {
      ahead_.back().block.count += block.count;
    }
  }
  return false;
}

bool DropoutFilter::goes_on_without_noise(std::span<Sample> buffer, bool opened_silent) {
  std::span<const Sample> samples = ahead_.back().samples;
  samples = samples.subspan(count_leading(samples, opening_));
  std::vector<Sample> stretch;
  StepCounter steps(rate_hz_);
  for (double count = 0; count < std::min(kFollowed, kFollowedS * rate_hz_);) {
    for (const Sample sample : samples) {
      steps.add(sample);
      stretch.push_back(sample);
      if (stretch.size() < kStretch) continue;
      const auto silent = static_cast<size_t>(std::ranges::count(stretch, opening_));
      if ((opened_silent && silent == stretch.size()) || steps.is_modulation()) return true;
      // The last few steps of a ramp would pass for noise.
      if (silent < stretch.size() / 2 && is_noise(stretch)) return false;
      stretch.clear();
    }
    count += static_cast<double>(samples.size());
    const Block block = pull(buffer);
    if (block.count == 0) break;
    samples = buffer.first(block.count);
    ahead_.push_back({block, {samples.begin(), samples.end()}});
  }
  return false;
}

Block DropoutFilter::pull(std::span<Sample> buffer) {
  const Block block = has_ended_ ? Block{} : read_(buffer);
  has_ended_ = block.count == 0;
  return block;
}

Block DropoutFilter::next(std::span<Sample> buffer) {
  if (ahead_.empty()) return pull(buffer);
  Piece& piece = ahead_.front();
  const Block block = {std::min(buffer.size(), piece.block.count),
                       std::exchange(piece.block.capture, std::nullopt), piece.block.clipped};
  if (piece.samples.empty()) {
    std::fill_n(buffer.begin(), block.count, opening_);
  } else {
    std::copy_n(piece.samples.end() - static_cast<long>(piece.block.count), block.count, buffer.begin());
  }
  piece.block.count -= block.count;
  if (piece.block.count == 0) ahead_.pop_front();
  return block;
}

size_t DropoutFilter::count_alive(std::span<const Sample> samples) {
  const auto run = find_standing_run(samples, longest_run_);
  if (run.empty() || (run.size() <= longest_run_ && run.size() + count_ahead(run[0]) <= longest_run_))
    return samples.size();
  dropout_ = run[0];
  return run.data() - samples.data();
}

uint64_t DropoutFilter::count_ahead(Sample level) {
  uint64_t count = 0;
  for (size_t i = 0; count <= longest_run_; ++i) {
    if (i == ahead_.size()) {
      std::vector<Sample> samples(longest_run_);
      const Block block = pull(samples);
      if (block.count == 0) break;
      samples.resize(block.count);
      ahead_.push_back({block, std::move(samples)});
    }
    const auto& [block, samples] = ahead_[i];
    if (block.capture) break;
    const size_t standing = samples.empty() ? (level == opening_ ? block.count : 0)
                                            : count_leading(std::span(samples).last(block.count), level);
    count += standing;
    if (standing < block.count) break;
  }
  return count;
}

}  // namespace bb::hw
