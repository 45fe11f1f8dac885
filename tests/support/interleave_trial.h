// One virtual radio before an active beacon that is made apart from the emulator, and whose overlaps are
// known.
#pragma once

#include "app/checks/report.h"
#include "app/emulator/scene.h"
#include "app/model/coverage.h"
#include "blocks/homer/modulator.h"
#include "tests/support/random.h"

namespace bb::test {

/// What the beacon does wrong. The homer's faults recur at every edge of their kind.
enum class Overlap {
  none,
  pulse_in_burst,
  homer_at_burst_start,
  homer_at_burst_end,
  homer_at_pulse_start,
  homer_at_pulse_end
};
inline constexpr int kOverlapKinds = 6;

struct ActiveBeacon {
  Scene scene;
  double duration_s = 0;
  std::string hex_id;
  /// Every time in which two of its signals are on the air at once.
  std::vector<Interval> overlaps;
};

inline constexpr int kActiveBeaconsMmsi = 974000406;

/// Its times, levels, guards and homer are drawn at random, and weaker ships report about it. It ends after
/// so many bursts. A pulse falls in the last of them, if in any.
ActiveBeacon active_beacon(Generation generation, Overlap fault, int bursts, Random& random);

/// Writes a scene as recordings that the chamber can play.
void write_for_chamber(const Scene& scene, double duration_s, const std::string& folder);

/// What the report says of the beacon's overlaps.
struct OverlapScore {
  int found = 0;
  /// Those that lay wholly within the radio's sweep, and so not in a transmission that it was reading.
  int swept = 0;
  int swept_and_found = 0;
  /// Listed as a possible overlap, but not as a certain one.
  int swept_and_doubted = 0;
  /// Called certain, where there was none.
  int invented = 0;
};
OverlapScore score(const ActiveBeacon& beacon, const std::vector<Collision>& reported,
                   const Coverage& coverage);

/// It sweeps up or down, anywhere within its limits.
homer::Modulation random_lawful_homer(Random& random);

}  // namespace bb::test
