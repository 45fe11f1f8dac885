// Orders the events of a source's receivers, and drops their echoes.
#pragma once

#include <deque>

#include "blocks/stream/event.h"

namespace bb {

/// Puts the events of one source's receivers in time order, and drops those that are echoes of others:
/// a strong signal's mirror image, the same burst on both tracks of a stereo file, or the energy of a
/// burst that was also decoded.
class EventSorter {
 public:
  explicit EventSorter(EventHandler on_event) : on_event_(std::move(on_event)) {}

  void add(Event event);
  /// Every event that starts before `settled_s` has been added. Gives the time before which all are out.
  double release(double settled_s);

 private:
  /// A burst that a radio has joined late takes its start, and its place, from the first waiting glimpse.
  void lend_start();
  bool is_echo(const Event& event) const;

  EventHandler on_event_;
  std::deque<Event> waiting_;
  /// Released, but still able to overlap one that is waiting.
  std::deque<Event> released_;
};

}  // namespace bb
