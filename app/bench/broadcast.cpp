#include "app/bench/broadcast.h"

#include <future>

#include "app/receive/live_reception.h"
#include "app/transmit/duplex_link.h"
#include "blocks/dsc/modem.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

// A serial port's time starts now, and so runs this far ahead of the air.
constexpr double kLeadS = Interlock::kLeadS;

std::unique_ptr<emulator::Emulator> send_beacon(emulator::Scenario scenario, Interlock& interlock,
                                                const BroadcastHandlers& handlers) {
  const double zero_s = hw::host_s() + kLeadS;
  scenario.profile.guards = interlock.guards();
  scenario.start = interlock.start(zero_s);
  handlers.on_ready(interlock.shortcomings(), scenario.start);
  auto beacon = std::make_unique<emulator::Emulator>(std::move(scenario));
  while (const auto emission = beacon->next()) {
    const double due_s = zero_s + emission->slot.time.begin_s - kLeadS;
    while (!interlock.is_stopped() && hw::host_s() < due_s)
      hw::sleep_until(std::min(due_s, hw::host_s() + 0.02));
    if (interlock.is_stopped()) break;
    interlock.send(*emission);
    handlers.on_emission(*emission);
  }
  interlock.finish();
  return beacon;
}

/// Reads calls for as long as the station's receiver is on channel 70.
class DscWatch {
 public:
  explicit DscWatch(DuplexLink& link) : link_(link) {}

  void operator()(int /*source*/, const Listening& listening, std::span<const Sample> samples) {
    if (listening.center_hz != dsc::kChannel70Hz) return;
    if (!reader_ || listening.begin_s != begin_s_) reader_.emplace(listening.rate_hz);
    begin_s_ = listening.begin_s;
    for (dsc::Symbols& call : reader_->push(samples)) link_.hear_dsc(std::move(call));
  }

 private:
  DuplexLink& link_;
  std::optional<dsc::RadioReader> reader_;
  double begin_s_ = 0;
};

std::unique_ptr<emulator::Emulator> send_class_b(emulator::Scenario scenario, const Clearance& clearance,
                                                 Interlock& interlock, const BroadcastHandlers& handlers) {
  if (scenario.steps.size() > 1 || scenario.steps[0].action != emulator::Action::on)
    throw InputError("--mode and --at", "on a radio, a Class B station is simply on");
  const double end_s = scenario.duration_s.value_or(emulator::kUsualRunS);
  const std::string receiver =
      clearance.receiver.empty() && interlock.radio().timed && interlock.radio().is_duplex
          ? clearance.radios.devices[0]
          : clearance.receiver;
  Phrases shortcomings;
  if (!interlock.radio().timed)
    shortcomings.push_back(
        phrase("{} cannot send at a set time, so it may miss its slots by more than the 312 µs allowed",
               interlock.radio().label()));
  if (receiver.empty())
    shortcomings.push_back(
        phrase("it hears nothing while it sends, so it defers to no traffic and obeys no command; give {}",
               setting::kReceiver));
  static constexpr Band kHeard[] = {Band::ais};
  DuplexLink link;
  std::optional<LiveReception> reception;
  if (!receiver.empty())
    reception.emplace(ReceptionOptions{.radios = {{receiver}, {}, {}, clearance.radios.center_hz},
                                       .plan = {kHeard, end_s},
                                       .steering = link.listening_hz()},
                      nullptr);
  const double zero_s = reception ? reception->period()->start_s : hw::host_s();
  scenario.start = interlock.start(zero_s);
  handlers.on_ready(shortcomings, scenario.start);
  const auto on_sighting = [&](const Event& event) {
    link.hear(event);
    if (handlers.on_heard && event.ais() != nullptr && event.ais()->mmsi != scenario.profile.class_b->mmsi)
      handlers.on_heard(event);
  };
  auto listening = std::async(std::launch::async, [&] {
    try {
      if (reception)
        listen(reception->sources(), {.keep_events = false},
               {.on_sighting = on_sighting, .on_samples = DscWatch(link)});
    } catch (...) {
      interlock.stop();
      throw;
    }
    if (reception && reception->period()->lost_radio) interlock.stop();
  });
  // Even on an error, it ends the listening that the future waits for.
  std::shared_ptr<void> closer(nullptr, [&](void*) {
    if (reception) reception->period()->close();
  });
  link.run(*make_class_b_station(scenario, kLeadS), interlock, zero_s, end_s, handlers.on_emission,
           scenario.stop);
  closer.reset();
  listening.get();
  if (reception && reception->period()->lost_radio)
    throw InputError(receiver,
                     phrase("the receiver was lost, and a station that cannot sense must not send"));
  return std::make_unique<emulator::Emulator>(std::move(scenario));
}

}  // namespace

std::unique_ptr<emulator::Emulator> broadcast(emulator::Scenario scenario, const Clearance& clearance,
                                              const BroadcastHandlers& handlers,
                                              const std::stop_token& stop) {
  Interlock interlock(clearance, scenario, handlers.on_mishap);
  const std::stop_callback on_stop(stop, [&] { interlock.stop(); });
  scenario.stop = stop;
  try {
    auto beacon = scenario.profile.class_b ? send_class_b(scenario, clearance, interlock, handlers)
                                           : send_beacon(scenario, interlock, handlers);
    if (stop.stop_requested()) handlers.on_cut(interlock.cut_s());
    return beacon;
  } catch (const InputError&) {
    if (interlock.is_stopped()) handlers.on_cut(interlock.cut_s());
    throw;
  }
}

}  // namespace bb::live
