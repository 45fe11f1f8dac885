// Finds a strong AIS frame whose training sequence is too damaged to be recognised.
#pragma once

#include "blocks/messages/ais_message.h"
#include "blocks/stream/receiver.h"

namespace bb::ais {

/// Looks at one channel for energy that comes and goes as a frame's does, and swings as GMSK does.
class UntrainedSearch {
 public:
  /// The channel must be kept this long before where the search stands.
  static constexpr double kQuietS = 0.008;

  explicit UntrainedSearch(double start_s) : position_s_(start_s + kQuietS) {}

  /// The next that starts before `until_s`, as a damaged frame. Its `offset_hz` is from the channel's middle.
  std::optional<Event> next(const Signal& channel, double until_s);

 private:
  double position_s_;
};

}  // namespace bb::ais
