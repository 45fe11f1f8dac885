// Ships that report their positions on AIS, each by its own idea of the time.
#pragma once

#include "app/emulator/scene.h"
#include "tests/support/modelled_radio.h"

namespace bb::test {

struct Ship {
  int mmsi = 0;
  /// 0 claims UTC.
  int sync_state = 0;
  /// How far its slots lie from UTC's at 0 s, and how fast they move away.
  double offset_s = 0;
  double drift_ppm = 0;
  double interval_s = 10;
};

/// So many ships that keep UTC within 0.1 ms.
std::vector<Ship> honest_ships(int count, Random& random);
/// In time order, and each in a slot of its own. Carriers are up to 500 Hz off. UTC's slots start at 0 s.
Scene reports_of(const std::vector<Ship>& ships, double duration_s, Random& random);
/// What the AIS receiver makes of each frame, on the radio's own clock. The silence between is not computed.
std::vector<Event> hear_frames(const Scene& frames, const ModelledRadio& radio, Random& random);

}  // namespace bb::test
