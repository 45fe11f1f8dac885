// Tests that need outside equipment and many runs: EPIRB B.4, C.4.3, C.4.4 and D.5.
#pragma once

#include "app/checks/report.h"

namespace bb {

struct Worksheet {
  /// One run with a GNSS simulator.
  struct Run {
    /// From switch-on to the first burst with a position; nothing if none came in 13 minutes.
    std::optional<Measurement> time_s;
    std::optional<Position> position;
  };

  std::string kind;

  /// By the scenario's number, from 1.
  std::map<int, Run> runs;
  std::optional<BeaconMessage> beacon;
  std::optional<bool> indicator_works;

  /// At the analyser, by the azimuth's place from 0.
  std::map<int, double> readings_dbm;
  /// From the beacon to the search antenna.
  double distance_m = 10;
  double elevation_deg = 10;
  double antenna_gain_db = 0;
  double cable_loss_db = 0;
  /// Of the analyser, the antenna, the cable and the site together; it is the same in every reading.
  double uncertainty_db = 1.5;
};

/// A heading, then a row for each scenario or azimuth.
using WorksheetTable = std::vector<Phrases>;

struct WorksheetKind {
  std::string_view name;
  Phrase title;
  /// What to set up and do.
  Phrase guide;
  int rows;
  /// The band whose radiated power is read at each azimuth; nothing for runs with a GNSS simulator.
  std::optional<Band> radiated;
  Checks (*checks)(const Worksheet& sheet);
};

std::span<const WorksheetKind> worksheet_kinds();
/// Throws InputError with the names that there are.
const WorksheetKind& worksheet_kind(const std::string& name);

WorksheetTable table_of(const Worksheet& sheet);
Report judge(const Worksheet& sheet);

/// Times and scores a scenario from the bursts heard since `options.switch_on_s`. Throws InputError if they
/// do not settle it.
void take_run(Worksheet& sheet, int scenario, const Timeline& timeline, const CheckOptions& options);

}  // namespace bb
