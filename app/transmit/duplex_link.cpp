#include "app/transmit/duplex_link.h"

#include <utility>

#include "hw/host_clock.h"

namespace bb::live {

void DuplexLink::hear(const Event& frame) {
  const std::scoped_lock lock(mutex_);
  if (frame.ais() != nullptr && frame.valid() && heard_.size() < 10000) heard_.push_back(frame);
}

void DuplexLink::run(emulator::Transceiver& transceiver, Interlock& interlock, double zero_s, double end_s,
                     const std::function<void(const emulator::Emission&)>& on_emission,
                     const std::stop_token& stop) {
  // As short as a radio allows, since what is heard meanwhile comes too late.
  constexpr double kLeadS = 0.7;
  const std::stop_callback on_stop(stop, [&] { interlock.stop(); });
  // On an error too, what is queued must not leave.
  const std::shared_ptr<void> keyer(nullptr, [&](void*) { interlock.stop(); });
  for (double until_s = 0; until_s < end_s && !transceiver.has_finished() && !interlock.is_stopped();
       hw::sleep_for(0.02)) {
    std::unique_lock lock(mutex_);
    const std::vector<Event> frames = std::exchange(heard_, {});
    lock.unlock();
    for (const Event& frame : frames) transceiver.hear(frame);
    until_s = std::min(end_s, hw::host_s() - zero_s + kLeadS);
    for (const emulator::Emission& emission : transceiver.take_until(until_s)) {
      interlock.send(emission);
      if (on_emission) on_emission(emission);
    }
  }
  interlock.finish();
}

}  // namespace bb::live
