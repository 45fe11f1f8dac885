// Follows a self-test through its bands with one radio, in whatever order they come.
#pragma once

#include "app/plans/plans.h"
#include "app/receive/tuning_schedule.h"

namespace bb::live {

/// How a radio that waits on another band learns in time that a 406 MHz burst has begun.
enum class Lookout {
  none,
  /// It retunes so quickly that it can look there about ten times a second.
  peeks,
  /// Its mixer works on its LO's third harmonic too, which brings a copy of 406 MHz into its stream.
  harmonic,
};

Lookout lookout_of(const hw::RadioInfo& radio);

/// Whether the operator may be asked for another self-test, which drains the beacon's battery.
struct Repeats {
  bool are_allowed = true;
  /// The caller will ask for one if the gain does not suit the beacon.
  bool find_gain = false;
  /// The beacon's bands in the order of an earlier self-test; empty if that is not known.
  std::vector<Band> known_order;
};

struct SelfTestTuning {
  /// Rising in frequency.
  std::vector<Band> bands;
  Following following;
  Lookout lookout = Lookout::none;
  std::optional<Fitted> fitted;
  /// Each band is heard in a self-test of its own.
  bool merges = false;
  /// How long to wait for the operator to press the button.
  double patience_s = 30;
  /// The quiet that shows that nothing more comes on 406 MHz.
  double last_quiet_s = 1.5;
  Repeats repeats;
  /// Whether the gain has room for a change of so many decibels.
  std::function<bool(Band, double)> can_shift_gain;
  /// False where another radio asks for the first self-test.
  bool is_first_to_ask = true;
  Say say;
  std::function<void()> on_repeat;
};

/// In the first self-test it takes the bands in rising order, and leaves any of them for a burst. It asks for
/// one more if something is then missing, and goes straight to that.
std::unique_ptr<TuningSchedule> follow(SelfTestTuning tuning);

}  // namespace bb::live
