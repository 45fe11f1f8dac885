// The `emulate` command.
#pragma once

#include "app/cli/cli.h"
#include "app/cli/option.h"
#include "app/emulator/recorder.h"
#include "app/transmit/interlock.h"

namespace bb::cli {

/// What the command line said to `emulate`.
struct EmulateRequest {
  std::string preset;
  std::string profile;
  /// What is done to the beacon at 0 s.
  emulator::Action mode = emulator::Action::on;
  std::vector<emulator::Step> steps;
  std::optional<double> duration_s;
  uint64_t seed = 1;
  std::optional<hw::UtcTime> start;
  std::optional<RawMessage> message;
  std::vector<std::string> faults;

  std::optional<Position> position;
  /// Knots and degrees.
  std::optional<std::pair<double, double>> drift;
  std::optional<double> fix_at_s;
  std::optional<double> lost_at_s;
  std::string nmea;
  std::optional<int> baud;

  std::optional<int> ais_test;
  ais::Channel ais_channel = ais::Channel::a;

  emulator::RecordOptions recording;
  live::Clearance clearance;
  std::string nmea_out;
  bool schedule = false;
  bool list_faults = false;
  bool list_presets = false;
  bool print_profile = false;
};

Options emulate_options(EmulateRequest& request);

/// The profile with all that the options change in it. Throws InputError.
emulator::Scenario scenario_of(const EmulateRequest& request);

int emulate(const EmulateRequest& request, bool json, const Console& console);

}  // namespace bb::cli
