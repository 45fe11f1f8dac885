// Takes a live radio's samples from the thread that reads the driver to the one that reads the source.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "hw/source.h"

namespace bb::live {

/// For one writer and one reader. The writer never waits: what finds the queue full is for it to drop.
class CaptureQueue {
 public:
  struct Piece {
    std::vector<hw::Sample> samples;
    /// Set if they begin one.
    std::optional<hw::Capture> capture;
    bool clipped = false;
  };

  bool is_full() const;
  /// Without `wakes_reader`, a reader that is waiting goes on doing so until a later piece or the end.
  void push(Piece piece, bool wakes_reader);
  void end();

  /// As hw::Source::read(). It waits for a piece, or for the end.
  hw::Block read(std::span<hw::Sample> buffer);

 private:
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Piece> pieces_;
  /// The samples in them.
  size_t waiting_ = 0;
  bool has_ended_ = false;
};

}  // namespace bb::live
