// Tests that need outside equipment, many runs, or the technician's own eyes.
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

  /// By the key of each line that has been filled in, as enter() has written it.
  std::map<std::string, std::string, std::less<>> entries;
};

/// One thing to type in.
struct FormLine {
  enum class Kind {
    /// "yes" or "no".
    answer,
    number,
    /// The vertical and the horizontal part of a level, as V/H; or V alone.
    two_levels,
    text,
  };

  std::string key;
  Phrase label;
  Kind kind = Kind::number;
  double least = -200;
  double most = 200;
  /// What holds until a number is typed.
  std::optional<double> usual;
  /// It may also be "na", for equipment that lawfully lacks what it is about.
  bool may_not_apply = false;
};

/// A heading, then a row for each scenario, azimuth or line.
using WorksheetTable = std::vector<Phrases>;

struct WorksheetKind {
  std::string_view name;
  Phrase title;
  /// What to set up and do.
  Phrase guide;
  int rows;
  /// The band whose radiated power is read at each azimuth, if that is what it is for.
  std::optional<Band> radiated;
  Checks (*checks)(const Worksheet& sheet);
  std::vector<FormLine> lines;
  /// What follows from a line, if anything does.
  Phrase (*result)(const Worksheet& sheet, const FormLine& line) = nullptr;

  /// Its table is its lines. Otherwise it has `rows` scenarios or azimuths.
  bool is_form() const { return rows == 0; }
  bool has_scenarios() const { return !is_form() && !radiated; }
};

std::span<const WorksheetKind> worksheet_kinds();
/// Throws InputError with the names that there are.
const WorksheetKind& worksheet_kind(const std::string& name);

/// An empty text clears the line. Throws std::invalid_argument with what is allowed.
void enter(Worksheet& sheet, const std::string& key, const std::string& text);

WorksheetTable table_of(const Worksheet& sheet);
Report judge(const Worksheet& sheet);

/// Times and scores a scenario from the bursts heard since `options.switch_on_s`. Throws InputError if they
/// do not settle it.
void take_run(Worksheet& sheet, int scenario, const Timeline& timeline, const CheckOptions& options);

}  // namespace bb
