// The beacons and imagined radios of the demonstration.
#pragma once

#include "app/emulator/emulator.h"
#include "app/plans/plans.h"
#include "app/receive/listen.h"

namespace bb {

/// A test-coded EPIRB's self-test, as three radios would hear it: "homer", "ais" and "406".
Sources demo_sources(Generation generation);
/// A test-coded beacon at sea that does what the plan needs, for as long as it needs. Throws InputError for a
/// plan that has no demo.
emulator::Scenario demo_scenario(Generation generation, const Plan& plan);

/// One virtual HackRF, which follows the scenario in real time as a real one would. Throws InputError.
Sources demo_hackrf(const emulator::Scenario& scenario, const Plan& plan, const std::stop_token& stop);

/// A scenario's signals, recorded in a temporary folder for a virtual HackRF to hear.
class StagedBeacon {
 public:
  /// Throws InputError.
  explicit StagedBeacon(const emulator::Scenario& scenario);
  StagedBeacon(const StagedBeacon&) = delete;
  StagedBeacon& operator=(const StagedBeacon&) = delete;
  ~StagedBeacon();

  /// The scenario starts when this radio is first opened.
  std::string device() const;
  double end_s() const { return end_s_; }

 private:
  void remove() const;

  std::string folder_;
  double end_s_ = 0;
};

/// An EPIRB without AIS, whose button is pressed a few times, for learning the annual test.
emulator::Scenario practice_scenario();

/// The demo's radios are imagined, so their clock is exact.
inline ListenOptions demo_options() { return {.clock_uncertainty_ppm = 0}; }

}  // namespace bb
