// Every plan's entry, and the checks that it runs.
#include <algorithm>

#include "app/checks/activation.h"
#include "app/checks/ais_checks.h"
#include "app/checks/approval.h"
#include "app/checks/burst_series.h"
#include "app/checks/class_b.h"
#include "app/checks/glimpses.h"
#include "app/checks/homer_timing.h"
#include "app/checks/identity.h"
#include "app/checks/interference.h"
#include "app/checks/maintenance.h"
#include "app/checks/masks.h"
#include "app/checks/message_series.h"
#include "app/checks/packet_errors.h"
#include "app/checks/position.h"
#include "app/checks/presence.h"
#include "app/checks/self_test.h"
#include "app/checks/self_test_bounds.h"
#include "app/checks/signal_checks.h"
#include "app/checks/small_craft.h"
#include "app/checks/spurious.h"
#include "app/checks/test_signals.h"
#include "app/plans/plans.h"

namespace bb {
namespace {

void add_beacon(const Evidence& evidence, Occasion occasion, Checks& checks) {
  checks.insert(checks.end(),
                {check_presence(evidence, Band::satellite, occasion), check_identity(evidence)});
  add_burst_basics(evidence, checks);
  add_message_series_checks(evidence, checks);
  add_position_checks(evidence, checks);
}

void add_locating_signals(const Evidence& evidence, Occasion occasion, Checks& checks) {
  checks.insert(checks.end(), {check_presence(evidence, Band::homer, occasion),
                               check_presence(evidence, Band::ais, occasion)});
  if (evidence.outfit.homer_243 == Fit::fitted)
    checks.push_back(check_presence(evidence, Band::homer_243, occasion));
  add_coding_agreement(evidence, checks);
  add_if_any(check_repeat_indicator(evidence), checks);
}

/// A self-test need not be heard on all bands at once, but signals that are seen to overlap count.
void add_any_collision(const Evidence& evidence, Report& report) {
  const Check check = check_collisions(evidence, report.collisions);
  if (!report.collisions.empty()) report.checks.push_back(check);
}

/// A plain self-test that gives a position is at fault, so there must be another sign.
bool is_gnss_self_test(const Evidence& evidence) {
  return evidence.is_in_self_test() && evidence.beacon()->position &&
         (evidence.stretches.empty() || evidence.pulses.size() > 2 || evidence.options.true_position);
}

void excuse_homers(Checks& checks) {
  for (Check& check : checks) {
    if (check.verdict == Verdict::fail &&
        (check.limit.id == "homer.present" || check.limit.id == "homer_243.present"))
      check = not_observed(
          check.limit,
          phrase("This is a GNSS self-test, which need send no homer; run a plain self-test too."));
  }
}

void quick(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::either, checks);
  add_locating_signals(evidence, Occasion::either, checks);
  if (is_gnss_self_test(evidence)) excuse_homers(checks);
  add_if_any(check_mode(evidence), checks);
  // The plan does not ask for the Hex ID over AIS, but one that came must be right.
  if (const Check id = check_ais_hex_id(evidence); id.verdict != Verdict::not_observed) checks.push_back(id);
}

void self_test(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::self_test, checks);
  add_locating_signals(evidence, Occasion::self_test, checks);
  add_self_test_checks(evidence, checks);
  add_any_collision(evidence, report);
  add_burst_limits(evidence, checks);
  add_pulse_limits(evidence, checks);
  add_homer_limits(evidence, checks);
}

void gnss_self_test(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::self_test, checks);
  if (Check& presence = checks.front(); presence.verdict == Verdict::fail && evidence.pulses.empty()) {
    presence = found(presence.limit, Verdict::inconclusive,
                     phrase("Nothing was sent, as is lawful without a fix; repeat with a view of the sky."));
  }
  // Without a fix it sends the default position in both fields, and so no operator (T.001 4.5.4).
  std::erase_if(checks, [](const Check& check) { return check.limit.id == "fgb.operator"; });
  add_gnss_self_test_checks(evidence, checks);
  add_coding_agreement(evidence, checks);
  add_if_any(check_repeat_indicator(evidence), checks);
  add_any_collision(evidence, report);
  add_burst_limits(evidence, checks);
  add_pulse_limits(evidence, checks);
}

/// The rest are judged where this radio can settle them.
void require_only(std::initializer_list<std::string_view> ids, Checks& checks) {
  for (Check& check : checks) check.is_required = std::ranges::count(ids, check.limit.id) > 0;
}

void annual(const Evidence& evidence, Report& report) {
  if (is_gnss_self_test(evidence)) {
    gnss_self_test(evidence, report);
    for (const Band band : {Band::homer, Band::homer_243, Band::ais}) {
      if (band == Band::homer_243 && evidence.outfit.homer_243 != Fit::fitted) continue;
      report.checks.push_back(check_presence(evidence, band, Occasion::self_test));
    }
    excuse_homers(report.checks);
    add_homer_limits(evidence, report.checks);
  } else {
    self_test(evidence, report);
  }
  require_only({"beacon.present", "homer.present", "homer_243.present", "ais.present", "beacon.identity",
                "fgb.message", "sgb.message"},
               report.checks);
}

void shore_maintenance(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  Evidence active = evidence;
  leave_out_self_tests(active);
  // Only a self-test's homer may be a plain carrier.
  for (Events* stretches : {&active.stretches, &active.stretches_243}) {
    if (std::ranges::none_of(*stretches, &Event::valid)) stretches->clear();
  }
  add_beacon(evidence, Occasion::active, checks);
  add_maintenance_checks(evidence, checks);
  add_locating_signals(active, Occasion::active, checks);
  add_if_any(check_mode(evidence), checks);
  add_burst_limits(active, checks);
  add_pulse_limits(active, checks);
  add_homer_limits(active, checks);
  require_only(
      {"beacon.present", "homer.present", "homer_243.present", "beacon.identity", "beacon.position_error_m",
       "fgb.message", "sgb.message", "fgb.frequency_hz", "sgb.frequency_hz", "fgb.power_dbm", "sgb.power_dbm",
       "maintenance.self_tests", "maintenance.held_switch", "maintenance.position"},
      checks);
}

void performance(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  add_beacon(evidence, Occasion::active, checks);
  add_burst_limits(evidence, checks);
  checks.push_back(check_burst_count(evidence));
  add_if_any(check_mode(evidence), checks);
  add_schedule_checks(evidence, checks);
  add_stability_checks(evidence, checks);
}

void active(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  checks.insert(checks.end(), {check_collisions(evidence, report.collisions), check_duration(evidence)});
  add_beacon(evidence, Occasion::active, checks);
  add_locating_signals(evidence, Occasion::active, checks);
  add_burst_limits(evidence, checks);
  const Evidence timed = with_glimpses(evidence);
  // Glimpses of 406 MHz may be all that there is.
  add_schedule_checks(evidence.bursts.empty() ? evidence : timed, checks);
  checks.insert(checks.end(),
                {check_ais_sequence(timed), check_ais_hex_id(evidence), check_ais_position(evidence),
                 check_position_update(evidence), check_slot_timing(evidence),
                 check_start(timed, evidence.limit("ais.start"), Band::ais)});
  for (const auto& check :
       {check_no_fix(evidence), check_first_fix(evidence), check_mode(evidence), check_protocol(evidence),
        check_burst_position_update(evidence), check_cancellation_signals(evidence)})
    add_if_any(check, checks);
  add_pulse_limits(evidence, checks);
  add_homer_limits(evidence, checks);
  add_homer_timing(evidence, checks);
  add_morse_checks(evidence, checks);
  checks.push_back(check_start(timed, evidence.limit("homer.start"), Band::homer));
}

void gnss_scenario(const Evidence& evidence, Report& report) {
  add_beacon(evidence, Occasion::active, report.checks);
}

void sart(const Evidence& evidence, Report& report) {
  Checks& checks = report.checks;
  checks.insert(checks.end(), {check_presence(evidence, Band::ais, Occasion::active), check_mmsi(evidence)});
  const bool is_active = std::ranges::any_of(evidence.pulses, [](const Event* pulse) {
    return pulse->ais()->report ? pulse->ais()->report->status == ais::kStatusActive
                                : pulse->ais()->text.value_or("").find("ACTIVE") != std::string::npos;
  });
  if (!evidence.pulses.empty())
    checks.push_back(is_active ? check_ais_sequence(evidence) : check_test_burst(evidence));
  if (const Events signals = ais_test_signals(evidence); evidence.pulses.empty() && !signals.empty())
    return add_ais_carrier_checks(evidence, signals, checks);
  checks.push_back(check_slot_timing(evidence));
  add_pulse_limits(evidence, checks);
}

/// Each frequency on which one sweeps is judged, and the worse decides.
void homer_alone(const Evidence& evidence, Report& report) {
  Evidence either = evidence;
  std::ranges::copy(evidence.stretches_243, std::back_inserter(either.stretches));
  std::ranges::copy(evidence.other_carriers_243, std::back_inserter(either.other_carriers));
  report.checks.push_back(check_presence(either, Band::homer, Occasion::active));
  add_homer_limits(evidence, report.checks);
  for (const Band band : {Band::homer, Band::homer_243}) {
    if (!evidence.own(band).empty())
      report.notes.push_back(phrase("The homer on {} was judged.", info(band).name));
  }
}

void class_b(const Evidence& evidence, Report& report) { add_class_b_checks(evidence, report.checks); }

void class_b_dialogue(const Evidence& evidence, Report& report) {
  add_dialogue_checks(evidence, report.checks);
}

void carrier_sense(const Evidence& evidence, Report& report) { add_sensing_checks(evidence, report.checks); }

void static_change(const Evidence& evidence, Report& report) {
  add_static_change_checks(evidence, report.checks);
}

void small_craft(const Evidence& evidence, Report& report) {
  report.station_id = add_small_craft_checks(evidence, report.checks);
}

void warm_performance(const Evidence& evidence, Report& report) {
  performance(evidence, report);
  std::erase_if(report.checks, [](const Check& check) { return check.limit.id.ends_with(".first_burst"); });
}

void radiated_performance(const Evidence& evidence, Report& report) {
  warm_performance(evidence, report);
  std::erase_if(report.checks,
                [](const Check& check) { return check.limit.quantity == Quantity::power_dbm; });
}

void performance_check(const Evidence& evidence, Report& report) {
  quick(evidence, report);
  report.checks.push_back(check_activation(evidence));
}

void warm_active(const Evidence& evidence, Report& report) {
  active(evidence, report);
  std::erase_if(report.checks, [](const Check& check) {
    return check.limit.id.ends_with(".first_burst") || check.limit.id.ends_with(".start") ||
           check.limit.id == "ais.first_fix";
  });
}

void approval_coding(const Evidence& evidence, Report& report) {
  quick(evidence, report);
  add_if_any(check_protocol(evidence), report.checks);
  add_test_coding_checks(evidence, report.checks);
}

void activation(const Evidence& evidence, Report& report) {
  report.checks.push_back(check_activation(evidence));
}
void silence(const Evidence& evidence, Report& report) { report.checks.push_back(check_silence(evidence)); }
void no_fix_silence(const Evidence& evidence, Report& report) {
  report.checks.push_back(check_no_fix_silence(evidence));
}

void external_position(const Evidence& evidence, Report& report) {
  report.checks.push_back(check_identity(evidence));
  add_external_position_checks(evidence, report.checks);
}

void homer_mask(const Evidence& evidence, Report& report) {
  Events swept = evidence.stretches;
  std::erase_if(swept,
                [](const Event* stretch) { return stretch->homer()->time_s(homer::Sound::sweep) < 0.5; });
  report.checks = {check_presence(evidence, Band::homer, Occasion::active),
                   check_mask(evidence, swept, "homer.mask_margin_db")};
  report.checks.back().is_required = true;
}

/// For a unit in its test mode.
template <Events (*kFind)(const Evidence&), void (*kAdd)(const Evidence&, const Events&, Checks&)>
void carrier(const Evidence& evidence, Report& report) {
  const Events signals = kFind(evidence);
  report.checks.push_back(check_test_signal_present(signals));
  if (!signals.empty()) kAdd(evidence, signals, report.checks);
}

void coast_carrier(const Evidence& evidence, Report& report) {
  Evidence ashore = evidence;
  ashore.is_coast_station = true;
  carrier<craft_test_signals, add_small_craft_carrier_checks>(ashore, report);
}

void unit_emission(const Evidence& evidence, Report& report) {
  add_emission_checks(evidence, search_of(plan_named(report.plan), evidence.options).value(), report.checks);
}

bool has_position(const BeaconMessage& burst, int /*count*/) { return burst.position.has_value(); }
bool is_any_burst(const BeaconMessage& /*burst*/, int /*count*/) { return true; }
/// One more than the performance test needs, in case the first was cut.
bool has_enough_bursts(const BeaconMessage& burst, int count) {
  return count > (burst.generation == Generation::first ? 18 : 35);
}

void spurious(const Evidence& evidence, Report& report) {
  add_spurious_checks(evidence.timeline.sweep, report.checks);
}

void packet_error(const Evidence& evidence, Report& report) {
  const std::optional<PacketReadings>& readings = evidence.timeline.packets;
  if (!readings) {
    for (const PacketCase& which : kPacketCases) report.checks.push_back(judge_packets(which, {}, 0));
    return;
  }
  add_packet_checks(*readings, report.checks);
  add_interference_checks(*readings, report.checks);
  report.notes.push_back(phrase("Sent by {}, whose full scale was stated as {} ± {} dBm at the unit.",
                                readings->radio, readings->output_dbm.value,
                                readings->output_dbm.uncertainty));
}

using emulator::Action;

constexpr Band kEpirbBands[] = {Band::satellite, Band::ais, Band::homer};
constexpr Band kAisBand[] = {Band::ais};
constexpr Band kHomerBands[] = {Band::homer, Band::homer_243};
constexpr Band kCraftBands[] = {Band::craft_27, Band::craft_40, Band::craft_150};

constexpr Plan::Demo kSelfTestDemo = {"", Action::self_test, 7};
constexpr Plan::Demo kActiveDemo = {"", Action::on, 1020, 20};
constexpr const char* kSwitchItOn = N_("Switch the beacon on, in its chamber or on its cable.");

constexpr Band kSatelliteBand[] = {Band::satellite};
constexpr Band kHomerBand[] = {Band::homer};
constexpr const char* kKeyIt =
    N_("Key the unit in its test mode, on a cable with an attenuator that is rated for its power.");
constexpr const char* kLetItListen =
    N_("Leave the unit on, with its transmitter disabled, on a cable with no attenuator.");

constexpr ListeningPlan search_for(EmissionSearch::Unit unit, EmissionSearch::Part part) {
  return {.bands = unit == EmissionSearch::Unit::class_b ? std::span<const Band>(kAisBand)
                                                         : std::span<const Band>(kCraftBands),
          .duration_s = 3600,
          .sweeps = true,
          .search = EmissionSearch{unit, part}};
}

constexpr Plan kPlans[] = {
    {.name = "self-test",
     .title = N_("Self-test"),
     .subject = Subject::self_test,
     .listening = {kEpirbBands, 120, Following{.needs_whole = true}},
     .add_checks = self_test,
     .demo = kSelfTestDemo,
     .view_s = 12},
    {.name = "annual",
     .title = N_("Annual test"),
     .subject = Subject::self_test,
     .listening = {kEpirbBands, 120, Following{}},
     .add_checks = annual,
     .demo = kSelfTestDemo,
     .view_s = 12},
    {.name = "shore-maintenance",
     .title = N_("Shore maintenance"),
     .subject = Subject::beacon,
     .listening = {.bands = kEpirbBands, .duration_s = 900, .visits_homer = true},
     .add_checks = shore_maintenance,
     .prompt = N_("In a shielded room, hold the test switch for a minute. Then switch the beacon on for 5 "
                  "minutes, switch it off, run a self-test, and stop.")},
    {.name = "quick",
     .title = N_("Quick check"),
     .subject = Subject::beacon,
     .listening = {kEpirbBands, 360, Following{.awaits_every_radio = true, .may_be_active = true}},
     .add_checks = quick,
     .demo = kSelfTestDemo},
    {.name = "gnss-self-test",
     .title = N_("GNSS self-test"),
     .subject = Subject::self_test,
     // It may send its AIS after its burst.
     .listening = {kEpirbBands, 360,
                   Following{.needs_whole = true,
                             .ais_pulses = 8,
                             .hops_to_homer = false,
                             .is_patient = true,
                             .last_quiet_s = 17}},
     .add_checks = gnss_self_test,
     .demo = Plan::Demo{"", Action::gnss_self_test, 21}},
    {.name = "performance",
     .title = N_("Performance, 17 min"),
     .subject = Subject::active_beacon,
     // A second-generation beacon's 35 bursts, or 18 of the first after a minute's wait.
     .listening = {kEpirbBands, 1020},
     .add_checks = performance,
     .prompt = kSwitchItOn,
     .switch_on = Plan::SwitchOn::operator_marks_it,
     .demo = kActiveDemo},
    {.name = "active",
     .title = N_("Active interleave, 16 min"),
     .subject = Subject::active_beacon,
     .listening = {.bands = kEpirbBands, .duration_s = 960, .interleaves = true},
     .add_checks = active,
     .prompt = kSwitchItOn,
     .switch_on = Plan::SwitchOn::operator_marks_it,
     .demo = kActiveDemo},
    {.name = "spurious",
     .title = N_("Spurious emissions"),
     .subject = Subject::emissions,
     .listening = {.bands = kEpirbBands, .duration_s = 360, .sweeps = true},
     .add_checks = spurious,
     .prompt = kSwitchItOn},
    {.name = "gnss-scenario",
     .title = N_("One GNSS scenario"),
     .subject = Subject::beacon,
     .listening = {.bands = kEpirbBands, .duration_s = 790, .ends_at = has_position},
     .add_checks = gnss_scenario,
     .prompt = N_("Start the scenario, and switch the beacon on now."),
     .switch_on = Plan::SwitchOn::start_of_test},
    {.name = "homer",
     .title = N_("Homer on 121.5 or 243 MHz"),
     .subject = Subject::homer,
     .listening = {kHomerBands, 30},
     .add_checks = homer_alone,
     .demo = kSelfTestDemo},
    {.name = "sart",
     .title = N_("AIS-SART or man overboard"),
     .subject = Subject::locator,
     .listening = {kAisBand, 120},
     .add_checks = sart},
    {.name = "class-b",
     .title = N_("Class B AIS"),
     .subject = Subject::class_b,
     .listening = {kAisBand, 790},
     .add_checks = class_b,
     .sending = Plan::Sending::commands_if_given,
     .demo = Plan::Demo{"class-b", Action::on, 520, 20}},
    {.name = "class-b-dialogue",
     .title = N_("Class B dialogue"),
     .subject = Subject::class_b,
     // It ends sooner, unless it must wait for the unit to watch DSC.
     .listening = {kAisBand, 1600},
     .add_checks = class_b_dialogue,
     .sending = Plan::Sending::commands_if_given,
     .script = emulator::BaseScript::dialogue},
    {.name = "carrier-sense",
     .title = N_("Class B carrier sense"),
     .subject = Subject::class_b,
     .listening = {kAisBand, 500},
     .add_checks = carrier_sense,
     .sending = Plan::Sending::commands_if_given,
     .script = emulator::BaseScript::sensing},
    {.name = "static-change",
     .title = N_("Class B change of static data"),
     .subject = Subject::class_b,
     // One message 24 before the change, and up to three after it.
     .listening = {kAisBand, 1500},
     .add_checks = static_change,
     .prompt =
         N_("Leave the unit as it is until its static data has been heard, which takes up to 7 minutes."),
     .asks_for_change = true},
    {.name = "packet-error",
     .title = N_("Class B receiver"),
     .subject = Subject::class_b,
     // It lasts as long as its packets do.
     .listening = {kAisBand},
     .add_checks = packet_error,
     .sending = Plan::Sending::packets_only},
    {.name = "small-craft",
     .title = N_("Small-craft call"),
     .subject = Subject::small_craft,
     .listening = {kCraftBands, 30},
     .add_checks = small_craft,
     .demo = Plan::Demo{"small-craft", Action::on, 8}},
    {.name = "warm-performance",
     .title = N_("Performance of a beacon that is on"),
     .subject = Subject::active_beacon,
     // A second-generation beacon slows to a burst in 2 minutes.
     .listening = {.bands = kEpirbBands, .duration_s = 4600, .ends_at = has_enough_bursts},
     .add_checks = warm_performance},
    {.name = "radiated-performance",
     .title = N_("Performance of a beacon that is on, without its power"),
     .subject = Subject::active_beacon,
     .listening = {.bands = kEpirbBands, .duration_s = 4600, .ends_at = has_enough_bursts},
     .add_checks = radiated_performance},
    {.name = "warm-active",
     .title = N_("Interleave of a beacon that is on"),
     .subject = Subject::active_beacon,
     .listening = {.bands = kEpirbBands, .duration_s = 1020, .interleaves = true},
     .add_checks = warm_active},
    {.name = "performance-check",
     .title = N_("Quick check of a beacon that is on"),
     .subject = Subject::beacon,
     .listening = {kEpirbBands, 360, Following{.awaits_every_radio = true, .may_be_active = true}},
     .add_checks = performance_check},
    {.name = "approval-coding",
     .title = N_("Coding for type approval"),
     .subject = Subject::beacon,
     .listening = {kEpirbBands, 360, Following{.awaits_every_radio = true, .may_be_active = true}},
     .add_checks = approval_coding},
    {.name = "activation",
     .title = N_("Activation"),
     .subject = Subject::active_beacon,
     .listening = {.bands = kSatelliteBand, .duration_s = 135, .ends_at = is_any_burst},
     .add_checks = activation},
    {.name = "silence",
     .title = N_("Silence"),
     .subject = Subject::beacon,
     .listening = {.bands = kEpirbBands, .duration_s = 135},
     .add_checks = silence},
    {.name = "no-fix-silence",
     .title = N_("GNSS self-test without a fix"),
     .subject = Subject::beacon,
     .listening = {kAisBand, 340},
     .add_checks = no_fix_silence,
     .prompt = N_("Start a GNSS self-test now, with no view of the sky.")},
    {.name = "external-position",
     .title = N_("Position from the navigation input"),
     .subject = Subject::active_beacon,
     .listening = {.bands = kSatelliteBand, .duration_s = 135, .ends_at = has_position},
     .add_checks = external_position,
     .prompt = N_("Switch the beacon on now, with its navigation input fed and no view of the sky."),
     .switch_on = Plan::SwitchOn::start_of_test},
    {.name = "homer-mask",
     .title = N_("Homer's spectrum"),
     .subject = Subject::homer,
     .listening = {.bands = kHomerBand, .duration_s = 10, .is_wide = true},
     .add_checks = homer_mask},
    {.name = "ais-carrier",
     .title = N_("Beacon's AIS carrier and test signals"),
     .subject = Subject::test_mode,
     .listening = {kAisBand, 20},
     .add_checks = carrier<ais_test_signals, add_ais_carrier_checks>,
     .prompt = kKeyIt},
    {.name = "class-b-carrier",
     .title = N_("Class B carrier and test signals"),
     .subject = Subject::test_mode,
     .listening = {kAisBand, 20},
     .add_checks = carrier<ais_test_signals, add_class_b_carrier_checks>,
     .prompt = kKeyIt},
    {.name = "class-b-spurious",
     .title = N_("Class B spurious emissions"),
     .subject = Subject::test_mode,
     .listening = search_for(EmissionSearch::Unit::class_b, EmissionSearch::Part::transmitter),
     .add_checks = unit_emission,
     .prompt = kKeyIt},
    {.name = "class-b-receiver-emissions",
     .title = N_("Class B receiver's emissions"),
     .subject = Subject::test_mode,
     .listening = search_for(EmissionSearch::Unit::class_b, EmissionSearch::Part::receiver),
     .add_checks = unit_emission,
     .prompt = kLetItListen},
    {.name = "small-craft-carrier",
     .title = N_("Small-craft carrier and test signal"),
     .subject = Subject::test_mode,
     .listening = {kCraftBands, 20},
     .add_checks = carrier<craft_test_signals, add_small_craft_carrier_checks>,
     .prompt = kKeyIt},
    {.name = "coast-station-carrier",
     .title = N_("Coast station's carrier and test signal"),
     .subject = Subject::test_mode,
     .listening = {kCraftBands, 20},
     .add_checks = coast_carrier,
     .prompt = kKeyIt},
    {.name = "small-craft-spurious",
     .title = N_("Small-craft spurious emissions"),
     .subject = Subject::test_mode,
     .listening = search_for(EmissionSearch::Unit::small_craft, EmissionSearch::Part::transmitter),
     .add_checks = unit_emission,
     .prompt = kKeyIt},
    {.name = "small-craft-receiver-emissions",
     .title = N_("Small-craft receiver's emissions"),
     .subject = Subject::test_mode,
     .listening = search_for(EmissionSearch::Unit::small_craft, EmissionSearch::Part::receiver),
     .add_checks = unit_emission,
     .prompt = kLetItListen},
};

static_assert(std::ranges::all_of(kPlans,
                                  [](const Plan& plan) {
                                    return !plan.title.empty() && !plan.listening.bands.empty() &&
                                           (plan.listening.duration_s > 0 ||
                                            plan.sending == Plan::Sending::packets_only);
                                  }),
              "a plan states its title, bands and duration");

}  // namespace

std::span<const Plan> all_plans() { return kPlans; }

const Plan& first_look_plan() { return plan_named("quick"); }

const Plan& running_plan(const emulator::Profile& profile) {
  return plan_named(profile.class_b ? "class-b" : profile.small_craft ? "small-craft" : "active");
}

const Plan& scenario_plan() { return plan_named("gnss-scenario"); }

const ListeningPlan& survey_listening() {
  static constexpr ListeningPlan kSurvey = {kEpirbBands, 60};
  return kSurvey;
}

}  // namespace bb
