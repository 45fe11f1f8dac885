// Made signals into one receiver, without a flowgraph.
#pragma once

#include "app/emulator/scene.h"
#include "blocks/stream/receiver.h"
#include "tests/support/printers.h"
#include "tests/support/random.h"

namespace bb::test {

using ReceiverMaker = std::unique_ptr<Receiver> (*)(const Tuning&, EventHandler);

/// The noise that leaves a steady carrier of the default amplitude at this C/N0.
inline double noise_for(double cn0_dbhz) { return square(Placement{}.amplitude) / from_db(cn0_dbhz); }

Signal record(const Scene& scene, const Listener& listener);
Signal read_all(hw::Source& source);
/// Feeds the signal in uneven pieces, and throws if an event comes later than the receiver promised.
std::vector<Event> receive_all(ReceiverMaker make, const Signal& signal, std::optional<double> center_hz);
inline std::vector<Event> hear(ReceiverMaker make, const Scene& scene, const Listener& listener) {
  return receive_all(make, record(scene, listener), listener.center_hz);
}

Signal with_iq_swapped(Signal signal);
/// What an FM receiver's discriminator gives, 1 being 5 kHz.
Signal discriminate(const Signal& signal);
Signal deemphasised(Signal audio, double time_constant_s);
Signal clipped(Signal signal, float level);

/// Test-coded messages with random identities and positions.
Bits random_fgb_message(Random& random);
Bits random_sgb_message(Random& random);
Bits random_ais_message(Random& random);

}  // namespace bb::test
