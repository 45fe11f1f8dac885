#include "app/transmit/duplex_link.h"

#include <utility>

#include "hw/host_clock.h"

namespace bb::live {

void DuplexLink::hear(const Event& frame) {
  const std::scoped_lock lock(mutex_);
  if (frame.ais() != nullptr && frame.valid() && heard_.size() < 10000) heard_.push_back(frame);
}

void DuplexLink::hear_dsc(dsc::Symbols call) {
  const std::scoped_lock lock(mutex_);
  calls_.push_back(std::move(call));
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
    const std::vector<dsc::Symbols> calls = std::exchange(calls_, {});
    lock.unlock();
    for (const Event& frame : frames) transceiver.hear(frame);
    for (const dsc::Symbols& call : calls) transceiver.hear_dsc(call);
    if (const auto mmsi = transceiver.partner_mmsi()) interlock.name_unit(*mmsi);
    *listening_hz_ = transceiver.listening_hz(hw::host_s() - zero_s);
    until_s = std::min(end_s, hw::host_s() - zero_s + kLeadS);
    for (const emulator::Emission& emission : transceiver.take_until(until_s)) {
      interlock.send(emission);
      if (on_emission) on_emission(emission);
    }
  }
  interlock.finish();
}

}  // namespace bb::live
