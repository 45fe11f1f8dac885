// When an active beacon sends its bursts, its AIS pulses and its homer.
#pragma once

#include <deque>

#include "app/emulator/ais_cycle.h"
#include "app/emulator/burst_clock.h"
#include "app/emulator/message_coder.h"

namespace bb::emulator {

/// From the 90 % power point or the first chip to the end.
double burst_length_s(const Profile& profile, const MessageCoder& coder, bool is_self_test = false);

/// Interleaves an active beacon's three signals for good, one 406 MHz period at a time.
class ActiveSchedule {
 public:
  /// `start` is the time at 0 s.
  ActiveSchedule(const Profile& profile, const MessageCoder& coder, double on_s, hw::UtcTime start,
                 Random random);

  /// A 406 MHz burst and all that follows it before the next, in time order.
  std::vector<Slot> next_period();

 private:
  Slot place_next_burst();
  std::optional<Slot> extra_burst() const;
  void dodge(const BurstClock::Period& period, Slot& burst);
  double colliding_start_s(double earliest_s) const;

  const Profile& profile_;
  double length_s_;
  double homer_from_s_;
  BurstClock clock_;
  Slot burst_;
  bool sends_operator_;
  /// When the last burst of the ordinary schedule began.
  double regular_s_ = 0;
  std::optional<AisCycle> ais_;
  /// Those that are still to be sent, to some way beyond the next burst.
  std::deque<Slot> pulses_;
};

}  // namespace bb::emulator
