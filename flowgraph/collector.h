// Gathers the results of the receive graph's threads.
#pragma once

#include <map>
#include <mutex>

#include "blocks/stream/clipped_times.h"
#include "blocks/stream/event_sorter.h"
#include "flowgraph/receive.h"

namespace bb {

struct Finding;

/// Where the graph's threads meet: it gathers their events, progress and errors for the handlers.
class Collector {
 public:
  explicit Collector(const ReceiveHandlers& handlers);

  void take(const Finding& finding);
  void add_listening(const Listening& listening, uint64_t samples, std::span<const hw::Sample> latest);
  void add_clipping(double begin_s, double end_s);
  void fail(std::exception_ptr error);
  bool failed();
  /// Hands over what is left, then throws the first error, if there was one.
  void finish();

 private:
  void add_event(Event event);
  void settle(long receiver, double t_s);

  const ReceiveHandlers& handlers_;
  std::mutex mutex_;
  EventSorter sorter_;
  /// By receiver.
  std::map<long, double> settled_s_;
  ClippedTimes clipped_;
  std::exception_ptr error_;
};

}  // namespace bb
