// Checks on a Class B carrier-sense station (M.1371 Annex 7).
#pragma once

#include "app/checks/evidence.h"
#include "blocks/ais/commands.h"

namespace bb {

// Each is all that one plan judges.
void add_class_b_checks(const Evidence& evidence, Checks& checks);
void add_dialogue_checks(const Evidence& evidence, Checks& checks);
void add_sensing_checks(const Evidence& evidence, Checks& checks);
void add_static_change_checks(const Evidence& evidence, Checks& checks);

/// After a command, a frame that was already on its way may still leave.
inline constexpr double kCommandGraceS = 2;
inline constexpr Interval kWholeTest = {-kNoBound, kNoBound};

/// Nothing if the frame has no such field.
std::optional<int> field_of(const Event* frame, std::string_view key);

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
  /// All its frames that begin in the interval.
  Events own(Interval time) const;
  /// A failure, if the frame that is missing cannot have gone unheard, and the unit was on afterwards.
  Check absence(const Limit& limit, Interval time, const Phrase& fault) const;
  /// A failure for a time with no message 24, unless doubt() has a reason.
  Check static_silence(const Limit& limit, Interval time) const;

  /// Other stations' messages of one kind, each with the copies that follow it at once.
  std::vector<Events> told(const std::function<bool(const ais::Message&)>& is_of_kind) const;
  /// Null if none of this type came before that time.
  const Event* last_command(int type, double before_s) const;
  /// Whether a message 22's mode holds: a region's gives way to an assignment's (4.3.3.3.2).
  bool mode_counts(const Event& command) const;
  /// Whether a frame of this type was asked for so shortly before.
  bool is_answer(const Event& frame, double within_s) const;
  /// It is deaf while it sends, and may lend a receiver to DSC at the times of Table 45.
  bool may_have_missed(const Event& command) const;
  /// Lets a failure stand only if the unit must have heard one of the copies.
  Check unless_missed(const Events& copies, Check check) const;

  const Evidence& evidence;
  Events reports;
  ais::Vessel vessel;
  double usual_s = 0;
  /// Messages 15, 20, 22 and 23 that hold for it.
  Events commands;
  /// Runs of numbered messages in every slot of a channel.
  std::vector<Events> busy_runs;
};

/// Adds the checks with which every plan begins. Nothing if there is no carrier-sense unit to judge.
std::optional<ClassBTraffic> open_class_b_checks(const Evidence& evidence, Checks& checks);

/// How it answers the commands and the busy slots.
void add_command_checks(const ClassBTraffic& traffic, Checks& checks);
/// The worst of them, or else that the command was not heard.
Check worst_or_untried(const Limit& limit, const Checks& findings);
/// A unit that has obeyed nothing may not hear the transmitter, and so fails none of these.
void doubt_if_deaf(Checks& obedience);

/// As set by message 22 or 23.
Check check_modes(const ClassBTraffic& traffic, int type);
Check check_band(const ClassBTraffic& traffic);
Check check_dsc(const ClassBTraffic& traffic);

Check check_safety_text(const ClassBTraffic& traffic);
Check check_cut_off(const ClassBTraffic& traffic);
/// The first message 24 that differs from the last of its part; null if none does.
const Event* first_static_change(const ClassBTraffic& traffic);

}  // namespace bb
