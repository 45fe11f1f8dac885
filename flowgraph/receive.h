// The receive graph, behind an interface that has no GNU Radio types.
#pragma once

#include <stop_token>

#include "blocks/base/effort.h"
#include "blocks/stream/event.h"
#include "hw/source.h"

namespace bb {

/// A time in which a source was heard, or swept, without a break.
struct Listening {
  double begin_s = 0;
  double end_s = 0;
  std::optional<double> center_hz;
  double rate_hz = 0;
  bool audio = false;
  /// Of its start, against other listenings.
  double uncertainty_s = 0;
  /// For a sweep, in place of a centre: the centres that it glimpsed, each once in `revisit_s`.
  std::vector<double> glimpsed_hz;
  double revisit_s = 0;
};

/// They are called from the graph's threads, one at a time.
struct ReceiveHandlers {
  /// In time order.
  EventHandler on_event;
  /// Called again and again as a capture goes on, with the same `begin_s`. `samples` counts all read so far.
  std::function<void(const Listening&, uint64_t samples)> on_listening;
  /// Every event that starts before this time has been handed over.
  std::function<void(double t_s)> on_settled;
  /// Both may be empty. A message as soon as it is read, or a carrier that is still on; either may yet prove
  /// an echo.
  EventHandler on_sighting;
  std::function<void(const Listening&, std::span<const hw::Sample>)> on_samples;
};

struct ReceiveOptions {
  /// The time of the source's start.
  double start_s = 0;
  bool swap_iq = false;
  Effort effort;
};

/// Runs the receive graph on a source until it ends or `stop` is requested, and passes on any error.
void receive(hw::Source& source, const ReceiveOptions& options, const ReceiveHandlers& handlers,
             const std::stop_token& stop);

}  // namespace bb
