// A plan: all that makes one kind of test, in one entry. No code elsewhere knows a plan by its name.
#pragma once

#include "app/checks/report.h"
#include "app/checks/unit_emissions.h"
#include "app/emulator/base_script.h"
#include "app/emulator/beacon_model.h"
#include "app/emulator/profile.h"

namespace bb {

/// What a plan picks out of all that was heard.
enum class Subject {
  /// A 406 MHz beacon in any state.
  beacon,
  /// One that is active, without any self-test before or after.
  active_beacon,
  /// A beacon's first self-test.
  self_test,
  /// What an EPIRB sends outside its bands.
  emissions,
  /// Whatever a unit sends on a cable in its test mode, which has no identity.
  test_mode,
  /// An AIS-SART or a man-overboard device.
  locator,
  class_b,
  homer,
  small_craft,
};

/// How a radio that has several bands to hear follows a self-test through them.
struct Following {
  /// Its limits need every pulse, and a transmission of each kind from before its start.
  bool needs_whole = false;
  int ais_pulses = 2;
  bool hops_to_homer = true;
  /// It waits on the first band for the whole duration, not only for the press of a button.
  bool is_patient = false;
  /// The quiet after a burst, or after the homer, that shows that no AIS comes.
  double last_quiet_s = 3;
  /// Otherwise the test ends when the radio on 406 MHz has finished.
  bool awaits_every_radio = false;
  /// The beacon may be active instead, and is then waited for.
  bool may_be_active = false;
};

/// Where radios listen, and for how long.
struct ListeningPlan {
  /// In the order in which radios take them.
  std::span<const Band> bands;
  /// Unless the operator says otherwise.
  double duration_s = 0;
  /// Without it, each radio stays on the first of its bands.
  std::optional<Following> following;
  /// One radio steps through the ranges of spurious emissions, and nothing is decoded.
  bool sweeps = false;
  /// Whether it ends with this distress burst, which is the last of so many.
  bool (*ends_at)(const BeaconMessage& burst, int count) = nullptr;
  /// A radio that is alone goes from 406 MHz to the homer for a moment after each distress burst.
  bool visits_homer = false;
  /// A radio that is alone shares its time among the bands by the beacon's schedule.
  bool interleaves = false;
  /// What a sweep searches for, unless it is an EPIRB's. The test gives it its channel.
  std::optional<EmissionSearch> search;
  /// The radio's whole stream is kept, for what lies far from the signal.
  bool is_wide = false;
};

struct Plan {
  /// What tells the checks when the beacon was switched on.
  enum class SwitchOn { unused, operator_marks_it, start_of_test };
  /// What a transmitter does for it.
  enum class Sending { nothing, commands_if_given, packets_only };
  /// What an emulated, test-coded device does to show it.
  struct Demo {
    /// Empty for an EPIRB of the generation that is chosen.
    std::string_view preset;
    emulator::Action action;
    double duration_s;
    double speed = 1;
  };

  /// In options, JSON and the history, and so never changed.
  std::string_view name;
  std::string_view title;
  Subject subject;
  ListeningPlan listening;
  void (&add_checks)(const Evidence&, Report&);
  /// What the operator is to do once the radios are listening.
  std::string_view prompt;
  SwitchOn switch_on = SwitchOn::unused;
  Sending sending = Sending::nothing;
  std::optional<Demo> demo;
  /// How much of a running test the timeline shows.
  double view_s = 60;
  /// What its transmitter does as a base station.
  emulator::BaseScript script = emulator::BaseScript::commands;
  /// The operator is asked to change the unit's static data, once the old has been heard.
  bool asks_for_change = false;

  /// Somebody must be there while it runs, to vouch for the shield or to take a step.
  bool needs_operator() const { return sending != Sending::nothing || asks_for_change; }

  /// Whether the annual check list belongs to it.
  bool is_of_epirb() const {
    return subject == Subject::beacon || subject == Subject::active_beacon || subject == Subject::self_test ||
           subject == Subject::emissions;
  }
  bool listens() const { return sending != Sending::packets_only; }
  /// Whether any timeline of events can be judged by it.
  bool judges_events() const { return listens() && !listening.sweeps; }
};

/// In the order of the window's list.
std::span<const Plan> all_plans();
/// Null if there is none, as for a worksheet.
const Plan* find_plan(std::string_view name);
/// Throws std::invalid_argument if there is none.
const Plan& plan_named(std::string_view name);
/// Of those that `is_wanted` accepts, or of all.
std::vector<std::string> plan_names(bool (*is_wanted)(const Plan&) = nullptr);

// The plans that other features build on.
/// For signals of which nothing is known yet.
const Plan& first_look_plan();
/// For a beacon or a station that is simply left on.
const Plan& running_plan(const emulator::Profile& profile);
/// For one run of the GNSS worksheet.
const Plan& scenario_plan();

/// For listening without a plan.
const ListeningPlan& survey_listening();

/// With the channel that the operator has stated; nothing unless the plan is such a search.
std::optional<EmissionSearch> search_of(const Plan& plan, const CheckOptions& options);

Evidence evidence_for(const Plan& plan, const Timeline& timeline, const CheckOptions& options);
Report run_plan(const Plan& plan, const Timeline& timeline, const CheckOptions& options);

}  // namespace bb
