// Runs the emulator for a test, and keeps what it sent.
#pragma once

#include "app/emulator/emulator.h"
#include "app/emulator/presets.h"

namespace bb::test {

inline emulator::Scenario preset_scenario(const std::string& name,
                                          std::optional<double> duration_s = std::nullopt) {
  return {.profile = emulator::parse_profile(std::string(emulator::preset_named(name).text), name),
          .duration_s = duration_s};
}

/// A run's messages with their times.
struct Sent {
  std::vector<std::pair<double, BeaconMessage>> bursts;
  std::vector<std::pair<double, ais::Message>> pulses;
  std::vector<Interval> homer;
  std::vector<std::string> warnings;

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
    warnings = beacon.warnings();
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
