// The random intervals between an active beacon's 406 MHz bursts.
#pragma once

#include "app/model/burst_schedule.h"
#include "app/model/coverage.h"
#include "blocks/base/random.h"

namespace bb::emulator {

/// Independent draws miss the spread and the extremes of T.018 2.2.1 about half the time. So each sample
/// of intervals takes one from every equal part of the range, in a random order.
class BurstClock {
 public:
  struct Period {
    double length_s = 0;
    /// The shortest and the longest that it may be made, to dodge an AIS pulse.
    Interval leeway;
  };

  BurstClock(std::vector<Stage> stages, const Random& random) : stages_(std::move(stages)), random_(random) {}

  Period next();

 private:
  void deal(const Stage& stage);

  std::vector<Stage> stages_;
  Random random_;
  size_t stage_ = 0;
  int count_ = 0;
  /// Taken from the back.
  std::vector<Period> deck_;
};

}  // namespace bb::emulator
