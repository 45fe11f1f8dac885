// Makes a source of a flowgraph's stream, so that it is guarded and read as a recording is.
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <condition_variable>
#include <mutex>
#include <utility>

#include "app/gnuradio/capture_tracker.h"
#include "hw/guarded_source.h"

namespace bb {

/// Hands samples from a block's thread to another, a piece at a time.
class FedSource : public hw::GuardedSource {
 public:
  explicit FedSource(hw::SourceInfo info) { info_ = std::move(info); }

  /// Returns once they have been read, or the source is closed.
  void feed(std::span<const hw::Sample> samples, const CaptureTracker::Piece& piece) {
    if (!piece.is_heard) return;
    std::unique_lock lock(mutex_);
    waiting_ = samples.first(piece.count);
    capture_ = piece.capture;
    changed_.notify_all();
    changed_.wait(lock, [&] { return waiting_.empty() || is_closed_; });
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    is_closed_ = true;
    changed_.notify_all();
  }

 private:
  hw::Block read_unguarded(std::span<hw::Sample> buffer) override {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !waiting_.empty() || is_closed_; });
    if (is_closed_) return {};
    const hw::Block block{std::min(buffer.size(), waiting_.size()), std::exchange(capture_, std::nullopt)};
    std::ranges::copy(waiting_.first(block.count), buffer.begin());
    waiting_ = waiting_.subspan(block.count);
    changed_.notify_all();
    return block;
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::span<const hw::Sample> waiting_;
  std::optional<hw::Capture> capture_;
  bool is_closed_ = false;
};

/// GNU Radio does not tell a block that its stream has ended, so one that must know holds a sample back.
inline int samples_needed(const gr::block& block) { return block.detail()->input(0)->done() ? 1 : 2; }

inline bool are_the_last(const gr::block& block, int count) {
  return block.detail()->input(0)->done() && block.detail()->input(0)->items_available() == count;
}

}  // namespace bb
