#pragma once

#include <memory>

#include "blocks/common/renderer.h"
#include "hw/sink.h"

namespace bb {

struct Output {
  Track track;
  std::unique_ptr<hw::Sink> sink;
};

/// Runs the transmit graph until the programme ends, finishes the sinks, and passes on any error. The
/// programme is asked from the graph's thread.
void transmit(const Programme& programme, const std::vector<Output>& outputs);

}  // namespace bb
