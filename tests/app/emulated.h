// Runs the emulator for a test, and keeps what it sent.
#pragma once

#include "app/emulator/emulator.h"
#include "app/emulator/live_beacon.h"
#include "app/emulator/presets.h"
#include "blocks/ais/gmsk.h"

namespace bb::test {

inline emulator::Scenario preset_scenario(const std::string& name,
                                          std::optional<double> duration_s = std::nullopt) {
  return {.profile = emulator::parse_profile(std::string(emulator::preset_named(name).text), name),
          .duration_s = duration_s};
}

/// An AIS frame as a good receiver would report it, without any samples.
inline Event heard_as(const emulator::Emission& emission, double error_hz = 0) {
  Event event = event_of(emission);
  event.duration_s = 0.024;
  event.measurements = {{Quantity::frequency_hz, {emission.frequency_hz + error_hz, 2 + std::abs(error_hz)}},
                        {Quantity::power_dbfs, {to_db(square(emission.amplitude)), 0.1}},
                        {Quantity::slot_time_s, {event.t_s, 1e-5}},
                        {Quantity::rf_on_s, {5 * ais::kBitS, 3e-5}}};
  return event;
}

/// A run's messages with their times.
struct Sent {
  std::vector<std::pair<double, BeaconMessage>> bursts;
  std::vector<std::pair<double, ais::Message>> pulses;
  std::vector<Interval> homer;

  explicit Sent(const emulator::Scenario& scenario) {
    emulator::Emulator beacon(scenario);
    while (const auto emission = beacon.next()) {
      const Interval& time = emission->slot.time;
      if (const auto* burst = std::get_if<RawMessage>(&emission->message)) {
        bursts.emplace_back(time.begin_s, decode(*burst));
      } else if (const auto* pulse = std::get_if<ais::Message>(&emission->message)) {
        pulses.emplace_back(time.begin_s, *pulse);
      } else {
        homer.push_back(time);
      }
    }
  }

  const BeaconMessage& burst_after(double t_s) const {
    return bursts.at(std::ranges::count_if(bursts, [&](const auto& burst) { return burst.first < t_s; }))
        .second;
  }

  const ais::PositionReport& report_after(double t_s) const {
    for (const auto& [pulse_s, message] : pulses) {
      if (pulse_s >= t_s && message.report) return *message.report;
    }
    throw std::logic_error("no report comes so late");
  }
};

}  // namespace bb::test
