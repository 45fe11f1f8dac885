#include "app/receive/capture_queue.h"

#include <algorithm>
#include <utility>

namespace bb::live {

bool CaptureQueue::is_full() const {
  // Half a minute of a narrow stream.
  constexpr size_t kMostWaiting = 8U << 20U;
  const std::scoped_lock lock(mutex_);
  return waiting_ > kMostWaiting;
}

void CaptureQueue::push(Piece piece, bool wakes_reader) {
  const std::scoped_lock lock(mutex_);
  waiting_ += piece.samples.size();
  pieces_.push_back(std::move(piece));
  if (wakes_reader) changed_.notify_one();
}

void CaptureQueue::end() {
  const std::scoped_lock lock(mutex_);
  has_ended_ = true;
  changed_.notify_one();
}

hw::Block CaptureQueue::read(std::span<hw::Sample> buffer) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !pieces_.empty() || has_ended_; });
  hw::Block block;
  while (!pieces_.empty() && block.count < buffer.size()) {
    Piece& piece = pieces_.front();
    if (block.count > 0 && (piece.capture || piece.clipped != block.clipped)) break;
    if (block.count == 0) block = {0, std::exchange(piece.capture, std::nullopt), piece.clipped};
    const size_t count = std::min(buffer.size() - block.count, piece.samples.size());
    std::copy_n(piece.samples.begin(), count, buffer.begin() + static_cast<long>(block.count));
    piece.samples.erase(piece.samples.begin(), piece.samples.begin() + static_cast<long>(count));
    block.count += count;
    waiting_ -= count;
    if (piece.samples.empty()) pieces_.pop_front();
  }
  return block;
}

}  // namespace bb::live
