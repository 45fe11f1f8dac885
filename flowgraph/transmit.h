// The transmit graph, behind an interface that has no GNU Radio types.
#pragma once

#include <memory>

#include "blocks/stream/renderer.h"
#include "hw/sink.h"

namespace bb {

struct Output {
  Track track;
  std::unique_ptr<hw::Sink> sink;
};

/// A stream in bursts. Both are called from the graph's threads, and may wait.
struct BurstStream {
  struct Piece {
    /// 0 with nothing else set ends the stream.
    size_t count = 0;
    /// Set on a burst's first samples.
    std::optional<hw::Capture> burst;
    bool ends_burst = false;
  };

  /// Fills the start of the buffer. A piece that ends a burst has no samples.
  std::function<Piece(std::span<Sample>)> read;
  std::function<void(std::span<const Sample>, const Piece&)> write;
  /// Called at once if either throws, so that the other can stop waiting.
  std::function<void()> on_error = [] {};
};

/// Runs the transmit graph until the stream ends, and passes on any error.
void transmit(const BurstStream& stream);

/// Runs the transmit graph until the programme ends, finishes the sinks, and passes on any error. The
/// programme is asked from the graph's thread.
void transmit(const Programme& programme, const std::vector<Output>& outputs);

}  // namespace bb
