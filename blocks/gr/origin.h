// Where a stream in a user's own flowgraph comes from.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "blocks/stream/clipped_times.h"

namespace bb {

/// One band of one stream. The application knows its sources itself, and its streams have none.
class Origin {
 public:
  /// They are all set before the first mark.
  long number = 0;
  /// The same for all the bands that are cut from one stream.
  const void* stream = nullptr;
  /// The radio's time at 0 s, if it states one.
  std::optional<int64_t> epoch_s;
  /// The flowgraph has started again since, so what its buffers still hold of this stream counts for nothing.
  std::atomic<bool> is_stale = false;

  void add_clipping(double begin_s, double end_s) {
    constexpr size_t kMostKept = 10000;
    const std::scoped_lock lock(mutex_);
    clipped_.add(begin_s, end_s);
    clipped_.keep_last(kMostKept);
  }

  bool has_clipped(double begin_s, double end_s) const {
    const std::scoped_lock lock(mutex_);
    return clipped_.overlap(begin_s, end_s);
  }

 private:
  mutable std::mutex mutex_;
  ClippedTimes clipped_;
};

}  // namespace bb
