#include "hw/raw_source.h"

#include <algorithm>

#include "hw/guarded_source.h"
#include "hw/input_error.h"

namespace bb::hw {
namespace {

class RawSource : public GuardedSource {
 public:
  RawSource(std::unique_ptr<ByteStream> bytes, SampleFormat format, SourceInfo info,
            std::vector<RawCapture> captures, SampleRanges clipped)
      : bytes_(std::move(bytes)),
        format_(format),
        captures_(std::move(captures)),
        clipped_(std::move(clipped)) {
    info_ = std::move(info);
    info_.name = bytes_->name();
    info_.ceiling = format.ceiling();
    if (bytes_->size())
      info_.sample_count =
          (*bytes_->size() - std::min(*bytes_->size(), bytes_->position())) / format.sample_bytes();
    if (info_.sample_count == 0U)
      throw InputError(info_.name, phrase("it holds no samples; record it again"));
    for (const RawCapture& raw : captures_) {
      info_.hops = info_.hops || raw.capture.glimpsing;
      if (!raw.capture.glimpsing && std::ranges::count(info_.centers_hz, raw.capture.center_hz) == 0)
        info_.centers_hz.push_back(raw.capture.center_hz);
    }
  }

 private:
  Block read_unguarded(std::span<Sample> buffer) override {
    if (ended_) return {};
    Block block;
    for (; next_ < captures_.size() && captures_[next_].first_sample <= position_; ++next_) {
      block.capture = captures_[next_].capture;
      bytes_->seek(bytes_->position() + captures_[next_].header_bytes);
    }
    // A tenth of a second at most, so that a slow pipe's events are not held up.
    size_t wanted = std::min(buffer.size(), static_cast<size_t>(info_.rate_hz / 10) + 1);
    if (next_ < captures_.size())
      wanted = std::min<uint64_t>(wanted, captures_[next_].first_sample - position_);
    const auto clip =
        std::ranges::find_if(clipped_, [&](const auto& range) { return range.second > position_; });
    block.clipped = clip != clipped_.end() && clip->first <= position_;
    if (clip != clipped_.end())
      wanted = std::min<uint64_t>(wanted, (block.clipped ? clip->second : clip->first) - position_);
    scratch_.resize(wanted * format_.sample_bytes());
    const size_t got = bytes_->read(scratch_);
    block.count = got / format_.sample_bytes();
    unpack(format_, scratch_.data(), buffer.first(block.count));
    position_ += block.count;
    if (got < scratch_.size()) end_data(got % format_.sample_bytes() != 0, block.count == 0 && block.capture);
    return block;
  }

  void end_data(bool within_sample, bool capture_is_empty) {
    ended_ = true;
    const size_t missing = captures_.size() - next_ + (capture_is_empty ? 1 : 0);
    if (missing > 0) {
      warn(phrase("cut short: the data ends before the last {} of its {} captures", missing,
                  captures_.size()));
    } else if (within_sample) {
      warn(phrase("cut short: it ends in the middle of a sample"));
    }
  }

  std::unique_ptr<ByteStream> bytes_;
  SampleFormat format_;
  std::vector<RawCapture> captures_;
  SampleRanges clipped_;
  std::vector<char> scratch_;
  size_t next_ = 0;
  uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Source> make_raw_source(std::unique_ptr<ByteStream> bytes, SampleFormat format,
                                        SourceInfo info, std::vector<RawCapture> captures,
                                        SampleRanges clipped) {
  return std::make_unique<RawSource>(std::move(bytes), format, std::move(info), std::move(captures),
                                     std::move(clipped));
}

}  // namespace bb::hw
