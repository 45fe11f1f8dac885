// All that there is to say about a test before it runs. The command line and the window each fill one in.
#pragma once

#include "app/emulator/test_base_station.h"
#include "app/plans/plans.h"
#include "app/receive/listen.h"
#include "app/record/test_record.h"
#include "app/transmit/packet_test.h"
#include "hw/recording.h"

namespace bb {

/// The members' own values are the defaults. controls.cpp and settings.cpp have their ranges.
struct TestDescription {
  /// Null only for listening with no verdict.
  const Plan* plan = nullptr;

  // The source is one of these three.
  std::vector<std::string> recordings;
  std::vector<std::string> devices;
  /// Its sources must end when they are asked to stop.
  std::function<Sources(const std::stop_token&)> simulated;
  /// The source in words; empty for the names of the recordings or the radios.
  std::string origin;
  /// The rate and the centre hold for a radio too.
  hw::RecordingHints hints;

  // For radios alone.
  std::map<std::string, hw::Gains> gains;
  /// In place of the plan's.
  std::optional<double> duration_s;
  /// One radio hears each band in a self-test of its own.
  bool merges = false;
  /// Where to keep what is heard, as SigMF; empty for nowhere.
  std::filesystem::path record_folder;
  /// The port of a beacon's external navigation input, to which the true position is sent; empty for none.
  std::string feed_port;

  // For the plans that send.
  live::Clearance transmitter;
  emulator::BaseStationSetup base_station;
  live::PacketOptions packets;
  /// When a Class B unit's static data is changed. Without it, the operator is asked.
  std::optional<double> changed_s;

  ListenOptions listening;
  CheckOptions checking;
  Paperwork paperwork;
  /// The history that keeps the test as it runs; empty for none.
  std::filesystem::path history;
  /// The history whose earlier tests of the beacon say what it is fitted with; empty for none.
  std::filesystem::path earlier_history;
  /// The finished record holds the events' plots, for a report. Over days they would fill the memory.
  bool returns_traces = false;

  live::RadioOptions receiving_radios() const { return {devices, hints.rate_hz, gains, hints.center_hz}; }
  bool has_transmitter() const { return !transmitter.radios.devices.empty(); }
};

}  // namespace bb
