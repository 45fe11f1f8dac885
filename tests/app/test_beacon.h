// Beacons that are made apart from the emulator, for tests of the checks.
#pragma once

#include <set>

#include "app/emulator/scene.h"
#include "app/plans/plans.h"
#include "app/receive/listen.h"
#include "blocks/ais/modulator.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/modulator.h"
#include "tests/support/printers.h"

namespace bb::test {

/// A beacon written out transmission by transmission, straight from the standards, for a test to spoil.
struct TestBeacon {
  struct Burst {
    double t_s = 0;
    FieldValues fields;
    std::optional<Position> position;
    bool self_test = false;
    bool cancellation = false;
    std::vector<int> wrong_bits;
    double offset_hz = 0;
    double drift_hz_per_s = 0;
    fgb::Modulation first;
    sgb::Modulation second = {.pulse = sgb::PulseShape::root_raised_cosine};
    bool mirrored = false;
  };
  struct Pulse {
    double t_s = 0;
    ais::Channel channel = ais::Channel::a;
    /// Message 14 if there is one, else message 1.
    std::optional<std::string> text;
    ais::PositionReport report;
    double offset_hz = 0;
    ais::Modulation modulation;
    int mmsi = 974000406;
    bool damaged = false;
    int repeat_indicator = 0;
  };
  struct Stretch {
    double begin_s = 0;
    double end_s = 0;
    homer::Modulation modulation;
    double offset_hz = 300;
    /// Delays the sweep.
    double lag_s = 0;
    Band band = Band::homer;
  };

  Generation generation = Generation::first;
  std::string plan;
  double begin_s = 0;
  double end_s = 0;
  std::vector<Burst> bursts;
  std::vector<Pulse> pulses;
  std::vector<Stretch> stretches;
  /// Anything else on the air.
  Scene others;
  CheckOptions options = {.clock_uncertainty_ppm = 0};
  std::map<Band, Measurement> full_scale_dbm = {
      {Band::satellite, {43, 0.5}}, {Band::ais, {36, 0.5}}, {Band::homer, {23, 0.5}}};
  /// Times at which a band is not heard.
  std::multimap<Band, Interval> deaf;
  /// False makes the events directly, without samples: for rules that need hours, and no meter.
  bool through_receivers = true;
  /// Low rates keep a long run quick, and leave the masks unobserved.
  bool narrow = false;

  Bits bits_of(const Burst& burst) const;
  std::string hex_id() const;
  /// Adds the eight pulses of burst `number`, 1 to 8, of the active cycle.
  void add_ais_burst(int number, double t_s);
  /// Fills the time with a homer that makes way for every burst and pulse.
  void fill_homer(double from_s, double to_s, double before_pulse_s = 0.006, double after_burst_s = 0.2);

  Timeline hear() const;
  Report judge() const { return run_plan(plan_named(plan), hear(), options); }
};

TestBeacon self_test(Generation generation);
TestBeacon gnss_self_test();
/// A first-generation beacon's 18 bursts, each in a capture of its own.
TestBeacon performance_run();
/// Twenty seconds of an active beacon. With `morse`, its homer sends a letter after the burst.
TestBeacon active_moment(bool morse = false);
/// An active beacon from switch-on, as events.
TestBeacon active_run(Generation generation, double duration_s = 1000);
/// Its homer is on for 1.3 s and off for 1 s, between two AIS bursts.
TestBeacon resting();

const Check& check_in(const Report& report, std::string_view id);
/// The ids of the limits that begin so.
std::set<std::string_view> limit_ids(std::string_view group);
std::set<std::string_view> ids_with(const Report& report, Verdict verdict);

}  // namespace bb::test
