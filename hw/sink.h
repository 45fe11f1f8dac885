// The interface to wherever samples are stored.
#pragma once

#include "hw/source.h"

namespace bb::hw {

/// Where samples are stored. Both calls throw InputError.
class Sink {
 public:
  virtual ~Sink() = default;

  /// `capture` says where the first sample lies, as it must for the first of all. If it follows on from the
  /// last sample, no new capture begins.
  virtual void write(std::span<const Sample> samples, const std::optional<Capture>& capture,
                     bool clipped) = 0;
  /// Nothing is kept of a sink that is not finished.
  virtual void finish() = 0;
};

/// Stores all of a source, and finishes the sink.
inline void copy(Source& source, Sink& sink) {
  std::vector<Sample> samples(1U << 16U);
  for (Block block; (block = source.read(samples)).count > 0;)
    sink.write(std::span(samples).first(block.count), block.capture, block.clipped);
  sink.finish();
}

}  // namespace bb::hw
