// Where a stream in a user's own flowgraph comes from.
#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <optional>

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
    if (clipping_s_.empty() || begin_s > clipping_s_.back().second + 1e-6)
      clipping_s_.emplace_back(begin_s, end_s);
    clipping_s_.back().second = end_s;
    if (clipping_s_.size() > kMostKept) clipping_s_.pop_front();
  }

  bool has_clipped(double begin_s, double end_s) const {
    const std::scoped_lock lock(mutex_);
    return std::ranges::any_of(clipping_s_,
                               [&](const auto& span) { return span.first < end_s && span.second > begin_s; });
  }

 private:
  mutable std::mutex mutex_;
  std::deque<std::pair<double, double>> clipping_s_;
};

}  // namespace bb
