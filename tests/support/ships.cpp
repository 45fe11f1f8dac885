#include "tests/support/ships.h"

#include <algorithm>
#include <set>

#include "blocks/ais/hdlc.h"
#include "blocks/ais/modulator.h"
#include "blocks/ais/receiver.h"
#include "blocks/stream/event_sorter.h"
#include "tests/support/bench.h"

namespace bb::test {

std::vector<Ship> honest_ships(int count, Random& random) {
  std::vector<Ship> ships(count);
  for (int i = 0; i < count; ++i) ships[i] = {200000001 + i, 0, random.between(-60e-6, 60e-6)};
  return ships;
}

Scene reports_of(const std::vector<Ship>& ships, double duration_s, Random& random) {
  Scene scene;
  std::set<long> taken;
  for (const Ship& ship : ships) {
    double due_s = random.between(0.3, ship.interval_s);
    for (const double carrier_hz = random.between(-500, 500); due_s < duration_s - 0.3;
         due_s += ship.interval_s * random.between(0.9, 1.1)) {
      long slot = 4 * std::lround(due_s / ais::kSlotS / 4);
      while (!taken.insert(slot).second) slot += 4;
      const Bits bits = ais::encode_position_report(
          ship.mmsi, {0, Position{35.3, 139.7}, 12, 90, 7, ais::CommState{ship.sync_state, 2, 1234}});
      const double t_s = static_cast<double>(slot) * ais::kSlotS * (1 + 1e-6 * ship.drift_ppm) +
                         ship.offset_s + random.between(-40e-6, 40e-6);
      scene.push_back({ais::modulate(ais::frame_levels(bits)),
                       random.one_of({ais::kChannelAHz, ais::kChannelBHz}) + carrier_hz,
                       {.t_s = t_s, .amplitude = 0.1}});
    }
  }
  std::ranges::sort(scene, {}, &Transmission::begin_s);
  return scene;
}

std::vector<Event> hear_frames(const Scene& frames, const ModelledRadio& radio, Random& random) {
  std::vector<Event> events;
  EventSorter sorter([&](Event event) { events.push_back(std::move(event)); });
  for (const Transmission& frame : frames) {
    const Listener listener = {"",
                               162e6,
                               200e3,
                               0.14,
                               0.01 / from_db(random.between(55, 80)),
                               static_cast<uint64_t>(random.below(1000)),
                               frame.begin_s() - 0.045};
    for (Event& event : receive_all(ais::make_receiver, radio.record({frame}, listener), listener.center_hz))
      sorter.add(std::move(event));
  }
  sorter.release(1e9);
  return events;
}

}  // namespace bb::test
