// One virtual radio on board a ship, before a beacon that is made apart from the emulator and sends its
// self-test in an order of its own.
#pragma once

#include "app/checks/report.h"
#include "app/emulator/scene.h"
#include "app/model/coverage.h"
#include "tests/support/random.h"

namespace bb::test {

/// The first five are lawful.
enum class SelfTestKind {
  epirb_with_ais,
  homer_then_burst,
  burst_then_homer,
  /// Its homer is a plain carrier, before the burst or after.
  plain_carrier,
  /// It runs its homer for 5 s, and sends its burst as it is switched off.
  elt,
  ais_out_of_order,
  dead_homer,
  dead_ais
};
inline constexpr std::array<std::string_view, 8> kSelfTestKinds = {
    "EPIRB with AIS",     "Homer, then burst",        "Burst, then homer", "Plain carrier",
    "ELT with 5 s homer", "EPIRB in the wrong order", "Dead homer",        "Dead AIS"};

/// A gliding pitch through one moving formant, in syllables. It is more like a sweep than any real voice.
Signal gliding_voice(double length_s, Random& random);

struct ShipboardSelfTest {
  Scene scene;
  double duration_s = 0;
  std::string hex_id;
  Fitted fitted;
  /// Of the first self-test. A second follows when a tester must have asked for it.
  Interval burst;
  std::optional<Interval> homer;
};

/// Its generation, gaps, levels and homer are drawn at random. Eight ships report about it, and in three runs
/// of four aircraft speak on 121.5 MHz and beside it, all at least 15 dB below the beacon.
ShipboardSelfTest shipboard_self_test(SelfTestKind kind, Random& random);

struct FollowedSelfTest {
  Report report;
  bool caught_burst_in_first = false;
  bool caught_homer_in_first = false;
  /// How many more self-tests the operator was asked for.
  int repeats = 0;
};

/// Runs the plan on a virtual radio of this model, which may be followed by more keys, on the host's clock.
FollowedSelfTest follow_self_test(const ShipboardSelfTest& beacon, std::string_view plan,
                                  const std::string& model, bool states_fitted, const std::string& folder);

}  // namespace bb::test
