// What the tests that decode nothing gather in place of events.
#pragma once

#include <array>
#include <vector>

#include "app/model/coverage.h"
#include "blocks/base/measurement.h"

namespace bb {

/// One capture of a sweep: the power in each window of 100 kHz, as the median over its time.
struct SweepStep {
  /// Windows lie on this grid, so that each overlaps its neighbours by half.
  static constexpr double kGridHz = 50e3;
  static long grid_at(double frequency_hz) { return std::lround(frequency_hz / kGridHz); }

  Interval time;
  std::map<long, double> powers;
  bool clipped = false;
  double center_hz = 0;
  double rate_hz = 0;
  /// Where a unit's carrier is expected, and this step holds that place: the strongest line there. The
  /// windows leave it out, with all that is not yet its spurious domain.
  std::optional<double> carrier_hz;
  double carrier_power = 0;

  std::optional<double> at(double frequency_hz) const {
    const auto found = powers.find(grid_at(frequency_hz));
    return found == powers.end() ? std::nullopt : std::optional(found->second);
  }
};

struct SweepReadings {
  std::vector<SweepStep> steps;
  /// By the name of each band that is calibrated.
  std::map<std::string, Measurement, std::less<>> full_scale_dbm;
};

struct PacketCount {
  int sent = 0;
  int heard = 0;
};

/// The level is not known exactly, so packets go at both ends of its uncertainty.
struct PacketTally {
  PacketCount harder;
  PacketCount easier;
  /// Plain packets at an easy level, before and after, which show that the unit's output is being read.
  PacketCount pilots;
  /// The radio sent something late or split.
  bool was_disturbed = false;
};

/// One setting of a strong signal beside the wanted one.
struct InterferencePoint {
  /// Of the wanted signal: 0 for AIS 1, and 1 for AIS 2.
  size_t side = 0;
  double frequency_hz = 0;
  double level_dbm = 0;
  /// Otherwise it bears 400 Hz at 3 kHz of deviation.
  bool is_plain = false;
  /// Of a bare carrier at the same level, from the wanted signal; 0 for none.
  double carrier_offset_hz = 0;
};

struct InterferenceTally {
  InterferencePoint point;
  PacketTally tally;
  /// Why it could not be sent; empty if it could.
  Phrase obstacle;
  /// The interfering radio sent late, or with a break.
  bool had_gap = false;
};

/// One case of a receiver's test that needs a second source.
struct InterferenceRun {
  std::string name;
  /// False if it was neither named nor provided for.
  bool is_required = true;
  /// Why it was not run, or not to its end.
  Phrase obstacle;
  std::vector<InterferenceTally> tallies;
  PacketCount pilots;
};

/// What a Class B unit passed on of the packets that were sent to it.
struct PacketReadings {
  std::string radio;
  /// The level at the unit when the radio is at full scale.
  Measurement output_dbm;
  /// What the radio spills into the next channel.
  double noise_dbc = 0;
  /// On AIS 1 and AIS 2, by the name of each case that was asked for.
  std::map<std::string, std::array<PacketTally, 2>, std::less<>> tallies;
  std::vector<InterferenceRun> interference;
  /// What the interferer spills into the wanted channel.
  double interferer_noise_dbc = 0;
};

}  // namespace bb
