// A campaign: an ordered list of stages, and what has come of each so far.
#pragma once

#include "app/checks/report.h"
#include "hw/utc.h"

namespace bb::campaign {

/// One test within a stage.
struct Run {
  /// Its place among the stage's times.
  int slot = 0;
  /// Its number in the history, where its events are; 0 for a stage that only waits.
  int64_t test = 0;
  hw::UtcTime started;
  /// False if it is running, or was cut off. Its failures count all the same.
  bool is_whole = false;
  std::optional<Report> report;
};

/// One go at a stage.
struct Attempt {
  /// When the operator said that the unit was ready. The stage's times count from here.
  hw::UtcTime began;
  /// The operator's own words, such as the chamber's reading.
  std::string note;
  std::vector<Run> runs;
};

struct Stage {
  // In English, or in the words of the user's own campaign.
  std::string title;
  std::string clause;
  /// What is done to the unit before the stage begins.
  std::string action;

  std::optional<double> temperature_c;
  std::optional<double> humidity_percent;
  /// From the nominal voltage.
  std::optional<double> supply_percent;
  bool is_extreme = false;

  /// A plan or a worksheet; empty for a stage that only waits.
  std::string plan;
  /// The one case of a receiver's test; empty for all.
  std::string packet_case;
  /// In place of the plan's.
  std::optional<double> duration_s;
  /// When each test is due, in rising order.
  std::vector<double> at_h;
  /// Tests before this are kept and plotted, and not judged.
  double judged_from_h = 0;
  /// With this, a test may be missed so long as no two are further apart.
  std::optional<double> most_gap_h;
  /// It needs no operator, and so begins when the stage before it ends.
  bool follows = false;
  /// Not every unit needs it.
  bool is_optional = false;
  /// It may be run out of its turn.
  bool is_movable = false;
  /// It is run on a second sample, whose identity may differ.
  bool is_other_sample = false;
  /// Checks that its plan does not wait for, and that the stage does.
  std::vector<std::string> must_judge;

  /// Only the last one counts, but the report tells of all.
  std::vector<Attempt> attempts;
  bool is_skipped = false;
  /// The operator's words on the stage as a whole, such as why it was skipped.
  std::vector<std::string> notes;

  bool is_worksheet() const;
  /// The last slot of its last attempt that has a whole run; -1 for none.
  int slots_done() const;
  bool is_done() const { return is_skipped || slots_done() + 1 == std::ssize(at_h); }
  /// Its clock has been started, and goes on whether or not anyone is there.
  bool is_under_way() const { return !attempts.empty() && !is_done() && (plan.empty() || at_h.size() > 1); }
  hw::UtcTime due(int slot) const { return hw::later(attempts.back().began, 3600 * at_h[slot]); }
};

struct Campaign {
  std::string title;
  std::optional<Rules> rules;
  std::vector<Stage> stages;

  /// One that is under way, or else the first that is not done; nothing if all are.
  std::optional<size_t> next_stage() const;
};

/// In the history and in JSON, in the place of a plan's name.
inline constexpr std::string_view kPlanName = "campaign";

}  // namespace bb::campaign
