// Opens and starts the radios of one test.
#pragma once

#include "app/emulator/test_base_station.h"
#include "app/receive/listen.h"
#include "app/receive/live_source.h"
#include "app/transmit/interlock.h"

namespace bb::live {

struct ReceptionOptions {
  RadioOptions radios;
  /// It chooses where the radios listen, and for how long. Empty leaves each on one band.
  std::string plan;
  std::optional<double> duration_s;
  /// One radio hears each band in a self-test of its own.
  bool merges = false;
  /// Where to keep what is heard, as SigMF; empty for nowhere.
  std::filesystem::path folder;
  /// False ignores the stored calibrations.
  bool is_calibrated = true;
  /// Ends the sources early, and keeps what they have heard.
  std::stop_token stop;
  /// For the class-b plan: if it names a radio, that gives the unit its commands.
  Clearance transmitter;
  emulator::BaseStationSetup base_station;
};

/// Radios that are listening, from a moment after it is made. Throws InputError.
class LiveReception {
 public:
  LiveReception(const ReceptionOptions& options, const Say& say);

  const Sources& sources() const { return sources_; }
  Sources take_sources() { return std::move(sources_); }

  const std::shared_ptr<ListeningPeriod>& period() const { return period_; }

 private:
  std::shared_ptr<ListeningPeriod> period_ = std::make_shared<ListeningPeriod>();
  Sources sources_;
};

}  // namespace bb::live
