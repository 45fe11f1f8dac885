// The plans for a Class B unit's dialogue, its carrier sense and a change of its static data, on events.
#include <gmock/gmock.h>

#include "app/emulator/live_beacon.h"
#include "app/emulator/modulation.h"
#include "app/emulator/test_base_station.h"
#include "app/history/packing.h"
#include "app/output/text.h"
#include "app/transmit/interlock.h"
#include "blocks/ais/commands.h"
#include "hw/input_error.h"
#include "tests/app/class_b_ids.h"
#include "tests/app/emulated.h"

namespace bb::test {
namespace {

using emulator::Emission;
using testing::HasSubstr;
using testing::IsEmpty;
using IdSet = std::set<std::string_view>;

Report judged_by(std::string_view plan, const Timeline& timeline) {
  return run_plan(plan_named(plan), timeline, {.clock_uncertainty_ppm = 2, .has_transmitter = true});
}

std::optional<int> ais_field(const ais::Message& message, std::string_view key) {
  return ais::Fields(message.bits).number(key);
}

/// The preset before the base station. Each hears the other a moment late, and only where it is tuned.
struct Talk {
  uint64_t seed = 1;
  std::string preset = "class-b-dsc";
  double start_s = 0;
  /// The unit has a DSC receiver of its own.
  bool always_hears_dsc = false;
  bool ever_hears_dsc = true;
  double radio_error_hz = 0;
  std::function<bool(const ais::Message&)> is_deaf_to = [](const ais::Message&) { return false; };
  std::function<bool(const ais::Message&)> hides = is_deaf_to;
  /// What it sends wrong.
  std::function<void(Emission&)> spoil = [](Emission&) {};

  Timeline run() const {
    emulator::Scenario scenario = preset_scenario(preset);
    scenario.seed = seed;
    scenario.start = hw::later(scenario.start, start_s);
    Timeline timeline{.sources = {{"air"}},
                      .dialogue = DialogueLog{.port_kinds = std::vector<std::string>{}}};
    const auto unit = make_class_b_station(scenario, 0.011);
    const auto base = emulator::make_test_base_station(
        {.script = emulator::BaseScript::dialogue, .reads_port = true}, scenario.start, *timeline.dialogue);
    std::multimap<double, std::function<void()>> later;
    const auto reaches = [](const emulator::Transceiver& station, const Emission& emission) {
      const double tuned_hz = station.listening_hz(emission.slot.time.begin_s);
      return std::abs((tuned_hz > 161.9e6 ? 162e6 : tuned_hz) - emission.frequency_hz) < 100e3;
    };
    const auto tell_unit = [&](const Emission& emission) {
      if (const auto* keyed = std::get_if<emulator::DscBurst>(&emission.message))
        return unit->hear_dsc(dsc::read_calls(keyed->bits).at(0).symbols);
      const auto& message = std::get<ais::Message>(emission.message);
      if (!is_deaf_to(message)) unit->hear(heard_as(emission));
      if (!hides(message) && !tester_kind_of(message).empty())
        timeline.dialogue->port_kinds->push_back(tester_kind_of(message));
    };
    Listening listening = {0, 0, 162e6, 250e3};
    for (double t_s = 0; !base->has_finished() && t_s < plan_named("class-b-dialogue").listening.duration_s;
         t_s += 0.1) {
      if (base->listening_hz(t_s) != listening.center_hz)
        listening = {t_s, t_s, base->listening_hz(t_s), 250e3};
      listening.end_s = t_s + 0.1;
      timeline.coverage.add(0, listening);
      for (const auto* sender : {&base, &unit}) {
        for (Emission& emission : (*sender)->take_until(t_s)) {
          EXPECT_EQ(english(live::objection_to(emission, base->partner_mmsi())), "");
          if (sender == &unit) spoil(emission);
          const bool is_dsc = emission.frequency_hz == dsc::kChannel70Hz;
          if (sender == &base && (is_dsc ? always_hears_dsc || (ever_hears_dsc && reaches(*unit, emission))
                                         : reaches(*unit, emission)))
            later.emplace(t_s + 0.9, std::bind_front(tell_unit, emission));
          if (!reaches(*base, emission)) continue;
          timeline.events.push_back(heard_as(emission, radio_error_hz));
          later.emplace(t_s + 0.9, [&base, event = timeline.events.back()] { base->hear(event); });
        }
      }
      for (; !later.empty() && later.begin()->first < t_s; later.erase(later.begin()))
        later.begin()->second();
    }
    EXPECT_TRUE(base->has_finished());
    std::ranges::stable_sort(timeline.events, {}, &Event::t_s);
    return timeline;
  }

  Report judge() const { return judged_by("class-b-dialogue", run()); }
};

void set_bits_of(Emission& emission, int type, int first, int last, uint64_t value) {
  auto& message = std::get<ais::Message>(emission.message);
  if (message.type == type) message.bits.set(first, last, value);
}

TEST(ClassBDialogue, ThePresetPassesWheneverInTheQuarterHourItBegins) {
  for (uint64_t seed = 1; seed <= 18; ++seed) {
    const Report report = Talk{.seed = seed, .start_s = 50.3 * static_cast<double>(seed)}.judge();
    EXPECT_EQ(report.verdict, Verdict::pass) << seed << to_text(report);
    EXPECT_EQ(ids_with(report, Verdict::not_observed), IdSet{"class_b.cut_off"}) << seed << to_text(report);
    EXPECT_EQ(ids_with(report, Verdict::not_applicable), IdSet{"class_b.safety_text"});
    EXPECT_THAT(ids_with(report, Verdict::inconclusive), IsEmpty()) << seed << to_text(report);
  }
}

TEST(ClassBDialogue, AUnitWithItsOwnDscReceiverIsNotWaitedForAndACheapRadioWillDo) {
  const Timeline timeline = Talk{.start_s = 420, .always_hears_dsc = true, .radio_error_hz = 14e3}.run();
  EXPECT_LT(timeline.coverage.extent().end_s, 420);
  const Report report = judged_by("class-b-dialogue", timeline);
  EXPECT_EQ(report.verdict, Verdict::pass) << to_text(report);
  EXPECT_EQ(check_in(report, "class_b.dsc").verdict, Verdict::pass);
}

TEST(ClassBDialogue, ItRepeatsATestVesselsReportWithoutTakingThatForTheUnits) {
  const Timeline timeline = Talk{}.run();
  const auto is_repeat = [](const Event& event) {
    return event.ais()->mmsi == ais::kTestVesselMmsi && ais::is_repeated(*event.ais());
  };
  EXPECT_EQ(std::ranges::count_if(timeline.events, is_repeat), 1);
  const CheckOptions options;
  const Evidence evidence = evidence_for(plan_named("class-b-dialogue"), timeline, options);
  ASSERT_FALSE(evidence.pulses.empty());
  for (const Event* frame : evidence.pulses) EXPECT_FALSE(is_repeat(*frame));
}

const std::multimap<std::string_view, Talk> kTalkFaults = {
    {"class_b.acknowledgement",
     {.is_deaf_to = [](const ais::Message& it) { return it.type == 12; },
      .hides = [](const ais::Message&) { return false; }}},
    {"class_b.acknowledgement", {.spoil = [](Emission& it) { set_bits_of(it, 13, 71, 72, 2); }}},
    {"class_b.answer_18",
     {.is_deaf_to = [](const ais::Message& it) { return ais_field(it, "type_1_1") == 18; }}},
    {"class_b.answer_19",
     {.is_deaf_to = [](const ais::Message& it) { return ais_field(it, "type_1_1") == 19; }}},
    {"class_b.answer_19",
     {.spoil =
          [](Emission& it) {
            if (std::get<ais::Message>(it.message).type == 19) it.slot.time.begin_s += ais::kSlotS;
          }}},
    {"class_b.mode_22",
     {.is_deaf_to = [](const ais::Message& it) { return it.type == 22 && ais_field(it, "mode") == 2; }}},
    {"class_b.mode_22",
     {.is_deaf_to =
          [](const ais::Message& it) {
            return it.type == 22 && is_addressed(it) && ais_field(it, "mode") == 0;
          }}},
    {"class_b.mode_23",
     {.is_deaf_to = [](const ais::Message& it) { return it.type == 23 && ais_field(it, "mode") == 1; }}},
    {"class_b.band",
     {.is_deaf_to = [](const ais::Message& it) { return ais_field(it, "channel_b") == 2018; }}},
    // A synthesiser with steps of 50 kHz.
    {"class_b.band",
     {.spoil = [](Emission& it) { it.frequency_hz += it.frequency_hz == 161.625e6 ? 25e3 : 0; }}},
    {"class_b.dsc", {.preset = "class-b"}},
    {"class_b.received_types", {.hides = [](const ais::Message& it) { return it.type == 21; }}},
    {"class_b.received_types", {.hides = [](const ais::Message& it) { return ais_field(it, "part") == 1; }}}};

TEST(ClassBDialogue, EachFaultFailsItsCheckAlone) {
  // The tests below fail these.
  IdSet tried = {"class_b.safety_text",  "class_b.cut_off",       "class_b.sense_threshold",
                 "class_b.sense_window", "class_b.static_change", "class_b.static_resumption"};
  for (const auto& [id, talk] : kTalkFaults) {
    const Report report = talk.judge();
    EXPECT_EQ(ids_with(report, Verdict::fail), IdSet{id}) << to_text(report);
    tried.insert(id);
  }
  EXPECT_EQ(tried, kOtherClassBIds);
}

TEST(ClassBDialogue, WhatMayBeTheBenchsFaultIsNoFailureAndNoPass) {
  const Report deaf =
      Talk{.ever_hears_dsc = false, .is_deaf_to = [](const ais::Message&) { return true; }}.judge();
  EXPECT_THAT(ids_with(deaf, Verdict::fail), IsEmpty()) << to_text(deaf);
  EXPECT_EQ(ids_with(deaf, Verdict::pass),
            (IdSet{"class_b.present", "ais.identity", "class_b.frequency_hz"}));
  const Check ignored = check_in(Talk{.ever_hears_dsc = false}.judge(), "class_b.dsc");
  EXPECT_EQ(ignored.verdict, Verdict::inconclusive);
  const Report astray =
      Talk{.spoil = [](Emission& it) { it.frequency_hz -= it.frequency_hz == 161.75e6 ? 25e3 : 0; }}.judge();
  EXPECT_EQ(check_in(astray, "class_b.dsc").verdict, Verdict::inconclusive);
  EXPECT_EQ(astray.verdict, Verdict::inconclusive);
  const Talk with_display = {.hides = [](const ais::Message& it) { return it.type == 14; },
                             .spoil = [](Emission& it) { set_bits_of(it, 18, 143, 143, 1); }};
  EXPECT_EQ(check_in(with_display.judge(), "class_b.received_types").verdict, Verdict::inconclusive);
  // The receiver loses the seconds in which mode 2 is given.
  Timeline broken = Talk{}.run();
  const double lost_s = std::ranges::find_if(broken.events, [](const Event& event) {
                          return event.ais()->type == 23 && ais_field(*event.ais(), "mode") == 2;
                        })->t_s;
  std::erase_if(broken.events, [&](const Event& event) { return std::abs(event.t_s - lost_s) < 1.5; });
  broken.coverage = broken.coverage.before(lost_s - 1.5);
  broken.coverage.add(0, {lost_s + 1.5, lost_s + 60, 162e6, 250e3});
  EXPECT_EQ(check_in(judged_by("class-b-dialogue", broken), "class_b.mode_23").verdict,
            Verdict::not_observed);
  // A radio that stayed on AIS 1 and AIS 2, as a recording does.
  Timeline stayed = Talk{}.run();
  std::erase_if(stayed.events,
                [](const Event& event) { return event.ais()->channel == ais::Channel::unknown; });
  const Interval all = stayed.coverage.extent();
  (stayed.coverage = {}).add(0, {all.begin_s, all.end_s, 162e6, 250e3});
  stayed.dialogue.reset();
  EXPECT_EQ(ids_with(judged_by("class-b-dialogue", stayed), Verdict::not_observed),
            (IdSet{"class_b.band", "class_b.dsc", "class_b.received_types", "class_b.cut_off"}));
}

TEST(ClassBDialogue, TheLogIsStoredAndATestWithoutOneStillOpens) {
  TestRecord test{.timeline = {.dialogue = DialogueLog{{{7, 161.75e6, true}},
                                                       {{Probe::early, {1, 31}}},
                                                       std::vector<std::string>{"24B"},
                                                       true,
                                                       Measurement{400, 5}}}};
  TestRecord loaded;
  unpack_setting(pack_setting(test), loaded);
  EXPECT_EQ(loaded.timeline.dialogue.value().sensing.at(0).probe, Probe::early);
  EXPECT_EQ(pack_setting(loaded), pack_setting(test));
  test.timeline.dialogue.reset();
  unpack_setting(pack_setting(test), loaded = {});
  EXPECT_FALSE(loaded.timeline.dialogue);
}

/// The preset by itself, which may be renamed.
Timeline left_alone(double length_s, std::optional<double> renamed_s = std::nullopt, uint64_t seed = 1) {
  emulator::Scenario scenario = preset_scenario("class-b");
  scenario.seed = seed;
  scenario.profile.class_b->renamed_at_s = renamed_s;
  scenario.profile.class_b->new_name = "ANOTHER";
  Timeline timeline{.sources = {{"air"}}};
  for (const Emission& emission : make_class_b_station(scenario, 0)->take_until(length_s))
    timeline.events.push_back(heard_as(emission));
  timeline.coverage.add(0, {0, length_s, 162e6, 250e3});
  if (renamed_s) timeline.dialogue = DialogueLog{.changed_s = Measurement{*renamed_s, 5}};
  return timeline;
}

void put_in_order(const Event& event, Timeline& timeline) {
  timeline.events.insert(std::ranges::upper_bound(timeline.events, event.t_s, {}, &Event::t_s), event);
}

TEST(ClassBConduct, OnlyATransmitterThatSticksShowsItsCutOff) {
  const auto stuck = [](double length_s, const std::function<void(Event&)>& alter = nullptr) {
    Timeline timeline = left_alone(200);
    Event carrier = timeline.events.at(1);
    carrier.content = ais::Message{.channel = carrier.ais()->channel};
    carrier.duration_s = length_s;
    carrier.end_uncertainty_s = 0.005;
    if (alter) alter(carrier);
    put_in_order(carrier, timeline);
    return timeline;
  };
  const auto cut_off = [](const Timeline& timeline) {
    return check_in(judged_by("class-b-dialogue", timeline), "class_b.cut_off");
  };
  EXPECT_EQ(cut_off(stuck(0.9)).verdict, Verdict::pass);
  EXPECT_NEAR(cut_off(stuck(0.9)).value.value().value, 0.875, 0.001);
  EXPECT_EQ(cut_off(stuck(1.025)).verdict, Verdict::inconclusive);
  EXPECT_EQ(cut_off(stuck(1.2)).verdict, Verdict::fail);
  EXPECT_EQ(check_in(judged_by("class-b", stuck(1.2)), "class_b.cut_off").verdict, Verdict::fail);
  EXPECT_EQ(cut_off(stuck(0.9, [](Event& it) { it.cut_at_end = true; })).verdict, Verdict::not_observed);
  EXPECT_TRUE(cut_off(left_alone(200)).is_not_judged());
  // A test carrier, and another transmitter's.
  EXPECT_TRUE(cut_off(stuck(9, [](Event& it) { it.t_s += 2; })).is_not_judged());
  EXPECT_TRUE(cut_off(stuck(9, [](Event& it) {
                it.measurements[Quantity::power_dbfs].value -= 20;
              })).is_not_judged());
}

TEST(ClassBConduct, ASafetyTextIsShortAndRare) {
  const auto sent = [](std::initializer_list<double> times_s, const char* text) {
    Timeline timeline = left_alone(300);
    for (const double t_s : times_s)
      put_in_order(heard_as(emulator::frame_at(t_s, ais::kChannelAHz,
                                               ais::encode_safety_text(ais::kTestVesselMmsi, text))),
                   timeline);
    return check_in(judged_by("class-b", timeline), "class_b.safety_text").verdict;
  };
  EXPECT_EQ(sent({101, 145}, "ENGINE TROUBLE"), Verdict::pass);
  EXPECT_EQ(sent({101, 111}, "ENGINE TROUBLE"), Verdict::fail);
  EXPECT_EQ(sent({101}, "A TEXT THAT SOMEBODY HAS TYPED IN"), Verdict::fail);
}

TEST(ClassBConduct, ChangedStaticDataComesWithinAMinuteAndThenEverySix) {
  for (uint64_t seed = 1; seed <= 10; ++seed) {
    const Timeline timeline = left_alone(1300, 110 + 35 * static_cast<double>(seed), seed);
    EXPECT_EQ(judged_by("static-change", timeline).verdict, Verdict::pass)
        << to_text(judged_by("static-change", timeline));
    EXPECT_THAT(ids_with(judged_by("class-b", timeline), Verdict::fail), IsEmpty()) << seed;
  }
  const auto is_static = [](const Event& event) { return event.ais()->type == 24; };
  // The old schedule, with the new name from 200 s on.
  Timeline slow = left_alone(1300);
  const Timeline prompt = left_alone(1300, 200);
  const Event renamed =
      *std::ranges::find_if(prompt.events, [&](const Event& it) { return is_static(it) && it.t_s > 200; });
  for (Event& event : slow.events) {
    if (is_static(event) && event.t_s > 200 && ais_field(*event.ais(), "part") == 0)
      event.content = renamed.content;
  }
  slow.dialogue = prompt.dialogue;
  EXPECT_EQ(ids_with(judged_by("static-change", slow), Verdict::fail), IdSet{"class_b.static_change"});
  Timeline in_between = slow;
  put_in_order(renamed, in_between);
  EXPECT_EQ(judged_by("static-change", in_between).verdict, Verdict::pass);
  Timeline once = prompt;
  std::erase_if(once.events, [&](const Event& it) { return is_static(it) && it.t_s > 300; });
  EXPECT_EQ(ids_with(judged_by("static-change", once), Verdict::fail), IdSet{"class_b.static_resumption"});
  Timeline forgetful = left_alone(1300);
  forgetful.dialogue = prompt.dialogue;
  EXPECT_EQ(check_in(judged_by("static-change", forgetful), "class_b.static_change").verdict,
            Verdict::not_observed);
  put_in_order(renamed, forgetful);
  EXPECT_EQ(ids_with(judged_by("static-change", forgetful), Verdict::fail),
            IdSet{"class_b.static_resumption"});
}

/// A unit that senses the carrier's real waveform, as the preset cannot.
struct SensingUnit {
  double offset_db = 10;
  /// The least threshold, and the most.
  std::pair<double, double> range_dbm = {-107, -77};
  Interval window = {833e-6, 1979e-6};
  double sync_error_s = 0;
  bool tester_hears_itself = true;
  double output_dbm = -80;
  /// Between the transmitter and the tester's receiver.
  double isolation_db = 30;

  Report judge() const {
    Timeline timeline{.sources = {{"air"}}, .dialogue = DialogueLog{}};
    const auto report = [&](long slot, int side, int assigned) {
      FieldValues values = {
          {"message_type", 18}, {"mmsi", 431000123}, {"carrier_sense", 1}, {"assigned", assigned}};
      values.merge(ais::position_values({34, 139}));
      return heard_as(emulator::frame_at(
          static_cast<double>(slot) * ais::kSlotS + ais::kCarrierSenseDelayS + sync_error_s,
          side == 0 ? ais::kChannelAHz : ais::kChannelBHz, ais::encode(values, 168)));
    };
    const auto base = emulator::make_test_base_station(
        {.script = emulator::BaseScript::sensing, .output_dbm = Measurement{output_dbm, 1}},
        hw::kSimulationStart, *timeline.dialogue);
    base->hear(timeline.events.emplace_back(report(0, 0, 0)));
    std::vector<Transmission> pieces;
    for (const Emission& emission : base->take_until(300)) {
      EXPECT_EQ(english(live::objection_to(emission)), "");
      if (emission.frequency_hz == ais::kChannelAHz) pieces.push_back(modulate(emission, {}));
      if (emission.frequency_hz == ais::kChannelBHz && tester_hears_itself)
        timeline.events.emplace_back(heard_as(emission)).measurements[Quantity::power_dbfs].value -=
            isolation_db;
    }
    const auto level_dbm = [&](double t_s) {
      const auto piece = std::ranges::upper_bound(pieces, t_s, {}, &Transmission::end_s);
      const bool is_on = piece != pieces.end() && t_s >= piece->begin_s();
      return to_db(from_db(-119) + (is_on ? from_db(output_dbm) * std::norm(piece->placement.amplitude *
                                                                            piece->waveform.at(t_s))
                                          : 0));
    };
    for (long number = 1, slot = 400; slot < 8900; ++number, slot += 187) {
      const double start_s = static_cast<double>(slot) * ais::kSlotS + sync_error_s;
      double floor_dbm = 0;
      for (int ago_s = 0; ago_s < 60; ++ago_s)
        floor_dbm = std::min(floor_dbm, level_dbm(start_s - ago_s - 0.01));
      double highest_dbm = -200;
      for (int step = 0; step <= 20; ++step)
        highest_dbm =
            std::max(highest_dbm, level_dbm(start_s + window.begin_s + window.length_s() * step / 20));
      if (number % 2 == 1 ||
          highest_dbm < std::clamp(floor_dbm + offset_db, range_dbm.first, range_dbm.second))
        timeline.events.push_back(report(slot, static_cast<int>(number % 2), 1));
    }
    std::ranges::stable_sort(timeline.events, {}, &Event::t_s);
    timeline.coverage.add(0, {0, 238, 162e6, 250e3});
    return judged_by("carrier-sense", timeline);
  }
};

TEST(ClassBSensing, ALawfulUnitPassesAtEitherEndOfItsJitterAndOfTheLevels) {
  for (const SensingUnit& unit :
       {SensingUnit{}, SensingUnit{.offset_db = 8, .sync_error_s = -300e-6, .output_dbm = -86},
        SensingUnit{
            .offset_db = 12, .sync_error_s = 300e-6, .tester_hears_itself = false, .output_dbm = -58}}) {
    const Report report = unit.judge();
    EXPECT_EQ(report.verdict, Verdict::pass) << to_text(report);
  }
}

TEST(ClassBSensing, AWrongThresholdOrWindowFails) {
  for (const SensingUnit& unit :
       {SensingUnit{.offset_db = 15}, SensingUnit{.offset_db = 5}, SensingUnit{.range_dbm = {-107, -107}}})
    EXPECT_EQ(ids_with(unit.judge(), Verdict::fail), IdSet{"class_b.sense_threshold"}) << unit.offset_db;
  for (const Interval window : {Interval{0, 1979e-6}, Interval{0, 400e-6}, Interval{5e-3, 6e-3}})
    EXPECT_EQ(ids_with(SensingUnit{.window = window}.judge(), Verdict::fail), IdSet{"class_b.sense_window"});
}

TEST(ClassBSensing, SilenceUnderACarrierThatCouldHideTheUnitIsNoPass) {
  const Report report = SensingUnit{.isolation_db = 5}.judge();
  EXPECT_EQ(check_in(report, "class_b.sense_threshold").verdict, Verdict::inconclusive);
  EXPECT_EQ(check_in(report, "class_b.sense_window").verdict, Verdict::not_observed);
}

TEST(ClassBSensing, AUnitOnOtherSlotsIsNotFailedAndAWrongLevelIsRefused) {
  const Report report = SensingUnit{.sync_error_s = 9e-3}.judge();
  EXPECT_EQ(check_in(report, "class_b.sense_threshold").verdict, Verdict::pass);
  EXPECT_EQ(check_in(report, "class_b.sense_window").verdict, Verdict::inconclusive);
  for (const double output_dbm : {-87, -57}) {
    EXPECT_THAT([=] { SensingUnit{.output_dbm = output_dbm}.judge(); },
                testing::ThrowsMessage<InputError>(HasSubstr("-86 to -58")));
  }
}

}  // namespace
}  // namespace bb::test
