// Puts what the receivers of several sources find on one timeline.
#pragma once

#include <map>
#include <mutex>

#include "app/receive/listen.h"
#include "blocks/ais/nmea.h"
#include "hw/udp.h"

namespace bb {

/// It asks the sources only what they are, and never reads them. All that it is given must outlive it.
class TimelineBuilder {
 public:
  /// With `share_clock`, the sources do not drift apart.
  TimelineBuilder(const Sources& sources, const ListenOptions& options, const ListenHandlers& handlers,
                  bool share_clock);

  double start_s(int source) const;
  /// They may be called from any thread.
  ReceiveHandlers handlers_for(int number);
  void end_source(int source);
  /// As far as every event has come in.
  Timeline so_far();
  Timeline finish();

 private:
  struct State {
    /// When each capture began, and how well that is known.
    std::vector<Measurement> captures_s;
    /// The latest time heard without a break.
    std::optional<Listening> heard;
    double settled_s = 0;
    uint64_t samples = 0;
  };

  void cover(int source, const Listening& listening, uint64_t samples);
  Event completed(int source, Event event) const;
  void add(int source, Event event);
  void settle(int source, double t_s);
  double settled_s() const;

  const Sources& sources_;
  const ListenOptions& options_;
  const ListenHandlers& handlers_;
  bool share_clock_;
  std::mutex mutex_;
  std::vector<State> states_;
  Timeline timeline_;
  std::multimap<double, Event> waiting_;
  std::optional<uint64_t> total_samples_ = 0;
  uint64_t samples_read_ = 0;
  std::optional<hw::UdpSender> plotter_;
  ais::SentenceWriter sentences_;
};

}  // namespace bb
