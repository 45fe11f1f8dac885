// Lays out an emulated beacon's transmissions in time.
#pragma once

#include "app/emulator/active_schedule.h"

namespace bb::emulator {

/// Says when a beacon sends what, through all its episodes. The same seed gives the same slots.
class Scheduler {
 public:
  /// `start` is the time at 0 s. The references must outlive it.
  Scheduler(const Profile& profile, const MessageCoder& coder, Navigator& navigator,
            std::vector<Episode> episodes, hw::UtcTime start, uint64_t seed);

  /// In time order; nothing once the last episode is over.
  std::optional<Slot> next();
  /// The one that the last slot belongs to.
  const Episode& episode() const { return episodes_[begun_ - 1]; }

 private:
  void begin_episode();
  void plan_self_test();
  void plan_gnss_self_test();
  void plan_cancellation();
  void add_burst(double t_s, int number = 0);

  const Profile& profile_;
  const MessageCoder& coder_;
  Navigator& navigator_;
  std::vector<Episode> episodes_;
  hw::UtcTime start_;
  Random random_;
  size_t begun_ = 0;
  std::optional<ActiveSchedule> active_;
  std::deque<Slot> waiting_;
};

}  // namespace bb::emulator
