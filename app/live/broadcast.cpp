#include "app/live/broadcast.h"

#include "hw/host_clock.h"

namespace bb::live {

std::unique_ptr<emulator::Emulator> broadcast(emulator::Scenario scenario, const Clearance& clearance,
                                              const BroadcastHandlers& handlers,
                                              const std::stop_token& stop) {
  // A serial port's time starts now, and so runs this far ahead of the air.
  constexpr double kLeadS = Interlock::kLeadS;
  Interlock interlock(clearance, scenario, handlers.on_mishap);
  const std::stop_callback on_stop(stop, [&] { interlock.stop(); });
  handlers.on_ready(interlock.shortcomings());
  const double zero_s = hw::host_s() + kLeadS;
  scenario.profile.guards = interlock.guards();
  scenario.start = interlock.start(zero_s);
  scenario.stop = stop;
  auto beacon = std::make_unique<emulator::Emulator>(std::move(scenario));
  while (const auto emission = beacon->next()) {
    const double due_s = zero_s + emission->slot.time.begin_s - kLeadS;
    while (!interlock.is_stopped() && hw::host_s() < due_s)
      hw::sleep_until(std::min(due_s, hw::host_s() + 0.02));
    if (interlock.is_stopped()) break;
    interlock.send(*emission);
    handlers.on_emission(*emission);
  }
  try {
    interlock.finish();
  } catch (const InputError&) {
    handlers.on_cut(interlock.cut_s());
    throw;
  }
  if (stop.stop_requested()) handlers.on_cut(interlock.cut_s());
  return beacon;
}

}  // namespace bb::live
