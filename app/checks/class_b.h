// Checks on a Class B carrier-sense station (M.1371 Annex 7).
#pragma once

#include "app/checks/evidence.h"
#include "blocks/ais/commands.h"

namespace bb {

/// All that the plan judges.
void add_class_b_checks(const Evidence& evidence, Checks& checks);

/// The unit's frames, and what it was told.
struct ClassBTraffic {
  /// The unit must have sent a message 18.
  explicit ClassBTraffic(const Evidence& heard);

  /// Its messages of one type, or of one part of message 24, that begin in the interval.
  Events sent(int type, Interval within, int part = 0) const;
  /// Why a frame of its own may have gone unsent or unread in this time; nothing if none can have.
  std::optional<Check> doubt(const Limit& limit, Interval within) const;
  /// The mean time between the frames, and each single one, against the interval that is due.
  Check judge_interval(const Limit& parts, const Events& frames, double due_s) const;

  const Evidence& evidence;
  Events reports;
  ais::Vessel vessel;
  double usual_s = 0;
  /// Messages 15, 20, 22 and 23 that hold for it.
  Events commands;
  /// Runs of numbered messages in every slot of a channel.
  std::vector<Events> busy_runs;
};

/// How it answers the commands and the busy slots.
void add_command_checks(const ClassBTraffic& traffic, Checks& checks);

}  // namespace bb
