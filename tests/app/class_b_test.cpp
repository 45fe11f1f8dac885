#include <gmock/gmock.h>

#include "app/checks/interference.h"
#include "app/checks/packet_errors.h"
#include "app/emulator/live_beacon.h"
#include "app/emulator/modulation.h"
#include "app/emulator/test_base_station.h"
#include "app/output/text.h"
#include "blocks/messages/ais_layout.h"
#include "hw/input_error.h"
#include "tests/app/class_b_ids.h"
#include "tests/app/emulated.h"
#include "tests/app/loose_times.h"
#include "tests/app/test_beacon.h"

namespace bb::test {
namespace {

using emulator::Emission;
using testing::IsEmpty;
using Ids = std::set<std::string_view>;

/// The preset before the examiner, each hearing the other a moment late, as through radios.
Timeline examine(uint64_t seed, const std::function<bool(const ais::Message&)>& is_deaf_to = nullptr,
                 double observe_s = 780) {
  constexpr double kLagS = 0.9;
  emulator::Scenario scenario = preset_scenario("class-b");
  scenario.seed = seed;
  const auto unit = make_class_b_station(scenario, 0.011);
  DialogueLog log;
  const auto base = emulator::make_test_base_station({.observe_s = observe_s}, scenario.start, log);
  Timeline timeline{.sources = {{"air"}}};
  double t_s = 0;
  for (size_t told = 0; !base->has_finished() && t_s < 1200; t_s += 0.02) {
    for (const auto* transceiver : {&base, &unit}) {
      for (const Emission& emission : (*transceiver)->take_until(t_s))
        timeline.events.push_back(heard_as(emission));
    }
    for (; told < timeline.events.size() && timeline.events[told].t_s < t_s - kLagS; ++told) {
      base->hear(timeline.events[told]);
      if (!is_deaf_to || !is_deaf_to(*timeline.events[told].ais())) unit->hear(timeline.events[told]);
    }
  }
  std::ranges::stable_sort(timeline.events, {}, &Event::t_s);
  timeline.coverage.add(0, {0, t_s, 162e6, 240e3});
  return timeline;
}

Report judged(const Timeline& timeline) {
  return run_plan(plan_named("class-b"), timeline, {.clock_uncertainty_ppm = 2, .has_transmitter = true});
}

const Ids kOfTheSignal = {"class_b.power_dbm",
                          "class_b.ramp_up_s",
                          "class_b.ramp_down_s",
                          "class_b.mask_margin_db",
                          "class_b.occupied_bandwidth_hz",
                          "class_b.bt",
                          "class_b.modulation_index",
                          "class_b.bit_rate_hz"};

TEST(ClassB, ThePresetPassesItsExaminationAtEverySeed) {
  for (uint64_t seed = 1; seed <= 25; ++seed) {
    const Report report = judged(examine(seed));
    EXPECT_EQ(ids_with(report, Verdict::not_observed), kOfTheSignal) << seed << to_text(report);
    EXPECT_EQ(ids_with(report, Verdict::pass).size() + kOfTheSignal.size(),
              count_of_class_b_plan_limits() + 1)
        << seed << to_text(report);
  }
}

TEST(ClassB, LooseTimesFailNoLawfulUnit) {
  for (const bool has_transmitter : {true, false})
    expect_never_on_loose_benches(Verdict::fail, examine(has_transmitter ? 1 : 2), "class-b",
                                  {.clock_uncertainty_ppm = 2, .has_transmitter = has_transmitter});
}

TEST(ClassB, TheAnswerToAQuestionThatFellInAGapBreaksNoQuietTime) {
  Timeline timeline = examine(1);
  const auto is_question = [](const Event& event) { return event.ais()->type == 15; };
  const double first_s = std::ranges::find_if(timeline.events, is_question)->t_s;
  const double last_s = std::find_if(timeline.events.rbegin(), timeline.events.rend(), is_question)->t_s;
  std::erase_if(timeline.events, is_question);
  const double end_s = std::exchange(timeline.coverage, {}).extent().end_s;
  timeline.coverage.add(0, {0, first_s - 0.01, 162e6, 240e3});
  timeline.coverage.add(0, {first_s + 0.04, last_s - 0.01, 162e6, 240e3});
  timeline.coverage.add(0, {last_s + 0.04, end_s, 162e6, 240e3});
  EXPECT_EQ(check_in(judged(timeline), "class_b.quiet_time").verdict, Verdict::not_observed);
}

bool is_own(const Event& event, int type, int part = 0) {
  return event.ais()->mmsi == ais::kTestVesselMmsi && event.ais()->type == type &&
         ais::Fields(event.ais()->bits).number("part").value_or(0) == part;
}

/// Changes or removes the unit's frames of one kind in its own time; `change` gets their count so far.
Timeline spoilt(int type, int part, const std::function<bool(Event&, int)>& keeps) {
  Timeline timeline = examine(1);
  int count = 0;
  std::vector<Event> kept;
  for (Event& event : timeline.events) {
    if (!is_own(event, type, part) || event.t_s > 780 || keeps(event, count++)) kept.push_back(event);
  }
  std::ranges::stable_sort(kept, {}, &Event::t_s);
  timeline.events = kept;
  return timeline;
}

Timeline deaf_to(int type, const char* with_field = "message_type") {
  return examine(1, [=](const ais::Message& message) {
    return message.type == type && ais::Fields(message.bits).number(with_field) > 0;
  });
}

const std::map<std::string_view, std::function<Timeline()>> kConduct = {
    {"class_b.present",
     [] {
       Timeline timeline = examine(1);
       timeline.events.clear();
       return timeline;
     }},
    {"class_b.message",
     [] {
       return spoilt(18, 0, [](Event& event, int) {
         std::get<ais::Message>(event.content).bits.flip(167);
         return true;
       });
     }},
    {"class_b.start_s",
     [] {
       Timeline timeline = examine(1);
       for (Event& event : timeline.events) event.t_s -= is_own(event, 18) ? ais::kCarrierSenseDelayS : 0;
       return timeline;
     }},
    {"class_b.report_interval",
     [] { return spoilt(18, 0, [](Event&, int count) { return count % 3 == 0; }); }},
    {"class_b.static_interval", [] { return spoilt(24, 0, [](Event&, int count) { return count == 0; }); }},
    {"class_b.static_pair",
     [] {
       return spoilt(24, 1, [](Event& event, int) {
         event.t_s += 60;
         return true;
       });
     }},
    {"class_b.alternation",
     [] {
       return spoilt(18, 0, [](Event& event, int) {
         std::get<ais::Message>(event.content).channel = ais::Channel::b;
         event.measurements[Quantity::frequency_hz].value = ais::kChannelBHz;
         return true;
       });
     }},
    {"class_b.assigned_interval",
     [] {
       return examine(
           1, [](const ais::Message& message) { return ais::Fields(message.bits).number("quiet") == 0; });
     }},
    {"class_b.interrogation", [] { return deaf_to(15); }},
    {"class_b.quiet_time", [] { return deaf_to(23, "quiet"); }},
    {"class_b.channel_change", [] { return deaf_to(22); }},
    {"class_b.reservation", [] { return deaf_to(20); }},
    {"class_b.busy_slot", [] { return deaf_to(1); }}};

TEST(ClassB, EachFaultOfConductFailsItsCheckAlone) {
  for (const auto& [id, make] : kConduct) {
    const Report report = judged(make());
    EXPECT_EQ(ids_with(report, Verdict::fail), Ids{id}) << to_text(report);
  }
}

TEST(ClassB, AUnitThatHearsNothingOrAGapIsNoFailureAndNoPass) {
  EXPECT_THAT(ids_with(judged(examine(1, [](const ais::Message& message) { return message.type != 4; })),
                       Verdict::fail),
              IsEmpty());
  Timeline timeline = examine(1);
  const double end_s = timeline.coverage.extent().end_s;
  // Nothing from just after the interrogation until the quiet time is nearly over.
  std::erase_if(timeline.events,
                [&](const Event& event) { return event.t_s > end_s - 66 && event.t_s < end_s - 20; });
  timeline.coverage = timeline.coverage.before(end_s - 66);
  timeline.coverage.add(0, {end_s - 20, end_s, 162e6, 240e3});
  for (const char* id : {"class_b.interrogation", "class_b.quiet_time"})
    EXPECT_EQ(check_in(judged(timeline), id).verdict, Verdict::not_observed) << id;
}

TEST(ClassB, WhatALawfulUnitMayDoIsNoFailure) {
  Timeline deaf = examine(1, [](const ais::Message&) { return true; });
  for (Event& event : deaf.events) event.t_s -= is_own(event, 18) ? ais::kCarrierSenseDelayS : 0;
  EXPECT_EQ(check_in(judged(deaf), "class_b.start_s").verdict, Verdict::inconclusive);
  EXPECT_THAT(ids_with(judged(deaf), Verdict::fail), IsEmpty());
  // The reservation goes out 5 min 40 s past a quarter hour, when it may be watching DSC.
  const hw::UtcTime start = preset_scenario("class-b").start;
  const std::string utc = hw::format_utc(start);
  const double past_s = 60 * std::stoi(utc.substr(14, 2)) + std::stoi(utc.substr(17, 2));
  const Timeline away = examine(
      1, [](const ais::Message& message) { return message.type == 20; }, 340 - std::fmod(past_s, 900));
  EXPECT_EQ(check_in(judged(away), "class_b.reservation").verdict, Verdict::inconclusive);
  // 2.04 kn is sent as 2.0.
  const Timeline slow = spoilt(18, 0, [](Event& event, int) {
    std::get<ais::Message>(event.content).report->speed_kn = 2;
    return true;
  });
  EXPECT_EQ(check_in(judged(slow), "class_b.report_interval").verdict, Verdict::pass);
}

TEST(ClassB, AUnitThatFallsSilentOrSplitsItsPairDoesNotPass) {
  Timeline silent = examine(1);
  std::erase_if(silent.events, [](const Event& event) { return event.t_s > 500; });
  EXPECT_EQ(check_in(judged(silent), "class_b.report_interval").verdict, Verdict::inconclusive);
  const Timeline split = spoilt(24, 1, [](Event& event, int) {
    std::get<ais::Message>(event.content).channel = ais::Channel::b;
    event.measurements[Quantity::frequency_hz].value = ais::kChannelBHz;
    return true;
  });
  EXPECT_EQ(check_in(judged(split), "class_b.static_pair").verdict, Verdict::fail);
}

TEST(ClassB, TheExaminerStopsOnHearingARealShipBesideTheUnit) {
  DialogueLog log;
  const auto base = emulator::make_test_base_station({}, preset_scenario("class-b").start, log);
  const auto hear = [&](int mmsi) {
    base->hear(event_of(emulator::frame_at(
        1, ais::kChannelAHz,
        ais::encode({{"message_type", 18}, {"mmsi", mmsi}, {"latitude", 1000}, {"longitude", 1000}}, 168))));
  };
  for (const int mmsi : {431000001, 431000001, ais::kTestVesselMmsi}) EXPECT_NO_THROW(hear(mmsi));
  EXPECT_THROW(hear(431000002), InputError);
}

struct Frame {
  ais::Modulation modulation = ais::kCarrierSenseModulation;
  double offset_hz = 0;
  double full_scale_dbm = 39;
  double cn0_dbhz = 125;
  /// Lines this far on both sides of the carrier, and their level.
  std::optional<std::pair<double, double>> spur;
  /// Its carrier stays on for so long after the frame.
  double stuck_s = 0;

  Report judge() const {
    const Bits bits = ais::encode({{"message_type", 18},
                                   {"mmsi", 200000406},
                                   {"carrier_sense", 1},
                                   {"access", 1},
                                   {"sync_state", 3},
                                   {"slot_count", 3}},
                                  168);
    Waveform waveform = ais::modulate(ais::frame_levels(bits), modulation);
    if (spur) {
      waveform.at = [line = *spur, own = waveform.at](double t_s) {
        return own(t_s) +
               std::abs(own(t_s)) * std::sqrt(from_db(line.second)) * 2 * std::cos(kTwoPi * line.first * t_s);
      };
    }
    if (stuck_s > 0) {
      waveform.at = [last_s = waveform.end_s - 1e-3, own = waveform.at](double t_s) {
        return own(std::min(t_s, last_s));
      };
      waveform.end_s += stuck_s;
    }
    Sources sources;
    sources.push_back(make_scene_source({{waveform, ais::kChannelAHz, {.t_s = 0.1, .offset_hz = offset_hz}}},
                                        {"", 162e6, 288e3, 0.3 + 1.2 * stuck_s, 0.25 / from_db(cn0_dbhz)}));
    return run_plan(plan_named("class-b"), listen(sources, {0, false, {{Band::ais, {full_scale_dbm, 0.5}}}}),
                    {.clock_uncertainty_ppm = 0});
  }
};

const std::map<std::string_view, Frame> kSignals = {
    {"class_b.frequency_hz", {.offset_hz = 560}},
    {"class_b.power_dbm", {.full_scale_dbm = 36.5}},
    {"class_b.ramp_up_s",
     {{.full_power_s = 6.75 * ais::kBitS, .ramp_s = 5 * ais::kBitS, .tail_s = -4.5 * ais::kBitS}}},
    {"class_b.ramp_down_s",
     {{.full_power_s = 6.75 * ais::kBitS, .ramp_s = 1.3 * ais::kBitS, .tail_s = 2.5 * ais::kBitS}}},
    {"class_b.mask_margin_db", {.spur = {{-35e3, -55}}}},
    {"class_b.occupied_bandwidth_hz", {.spur = {{11e3, -18}}}}};

TEST(ClassB, EachFaultOfTheSignalFailsItsCheck) {
  const Report good = Frame{}.judge();
  for (const auto& [id, frame] : kSignals) {
    EXPECT_EQ(check_in(good, id).verdict, Verdict::pass) << to_text(good);
    const Report report = frame.judge();
    EXPECT_EQ(check_in(report, id).verdict, Verdict::fail) << id << to_text(report);
  }
  // test_signals_test.cpp fails the three on its modulation.
  EXPECT_EQ(kSignals.size() + kConduct.size() + 3, count_of_class_b_plan_limits());
}

TEST(ClassB, AStuckCarrierIsTimedThroughTheReceivers) {
  for (const auto& [stuck_s, verdict] :
       {std::pair{0.7, Verdict::pass}, {1.3, Verdict::fail}, {9.0, Verdict::fail}}) {
    const Report report = Frame{.cn0_dbhz = 90, .stuck_s = stuck_s}.judge();
    EXPECT_EQ(check_in(report, "class_b.cut_off").verdict, verdict) << to_text(report);
  }
}

TEST(ClassB, RampsHoldTheTruthAndAreOpenWhereNoiseHidesTheirFoot) {
  // A raised cosine in power: 10 to 90 % is 0.59 of it, and -3 dB is its middle.
  const double whole_s = 1.3 * ais::kBitS / 0.5903;
  for (const double cn0_dbhz : {75, 90, 100, 105, 110, 130}) {
    const Report report = Frame{.cn0_dbhz = cn0_dbhz}.judge();
    for (const auto& [id, truth_s] : {std::pair{"class_b.ramp_up_s", whole_s / 2},
                                      {"class_b.ramp_down_s", 0.3 * ais::kBitS + 0.795 * whole_s}}) {
      const Check& check = check_in(report, id);
      EXPECT_NEAR(check.value->value, truth_s, check.value->uncertainty) << id << cn0_dbhz;
      if (cn0_dbhz < 95 || cn0_dbhz > 107)
        EXPECT_EQ(check.verdict, cn0_dbhz < 95 ? Verdict::inconclusive : Verdict::pass) << id << cn0_dbhz;
    }
  }
}

TEST(ClassB, ThePresetAnswersInAGrantedSlotAndKeepsToOneChannelWhenTold) {
  const emulator::Scenario scenario = preset_scenario("class-b");
  const auto unit = make_class_b_station(scenario, 0);
  unit->take_until(100);
  const auto tell = [&](FieldValues values, int size) {
    values["mmsi"] = ais::kTestBaseMmsi;
    unit->hear(event_of(emulator::frame_at(3750 * ais::kSlotS, ais::kChannelBHz, ais::encode(values, size))));
  };
  tell({{"message_type", 15}, {"mmsi_1", ais::kTestVesselMmsi}, {"type_1_1", 19}, {"offset_1_1", 40}}, 88);
  tell({{"message_type", 22},
        {"mode", 1},
        {"east", 140 * 600},
        {"west", 139 * 600},
        {"north", 35 * 600},
        {"south", 34 * 600}},
       168);
  const std::vector<Emission> sent = unit->take_until(300);
  ASSERT_GT(sent.size(), 6U);
  EXPECT_EQ(std::get<ais::Message>(sent[0].message).type, 19);
  // M.1371 Annex 7, Table 40: the training sequence begins 2,396 us into the slot.
  EXPECT_NEAR(sent[0].slot.time.begin_s + 8 * ais::kBitS, 3790 * ais::kSlotS + 2396e-6, 1e-6);
  EXPECT_EQ(sent[0].frequency_hz, ais::kChannelBHz);
  for (const Emission& emission : std::span(sent).subspan(1))
    EXPECT_EQ(emission.frequency_hz, ais::kChannelAHz);
}

TEST(PacketErrors, EachCaseIsJudgedByItsIntervalAndOnlyWhenTheUnitIsRead) {
  constexpr PacketCount kPilots = {6, 6};
  for (const PacketCase& which : kPacketCases) {
    EXPECT_EQ(judge_packets(which, {{200, 200}, {200, 200}, kPilots}, -90).verdict, Verdict::pass)
        << which.name;
    EXPECT_EQ(judge_packets(which, {{200, 130}, {200, 140}, kPilots}, -90).verdict, Verdict::fail)
        << which.name;
    EXPECT_EQ(judge_packets(which, {{200, 100}, {200, 200}, kPilots}, -90).verdict, Verdict::inconclusive)
        << which.name;
    EXPECT_EQ(judge_packets(which, {{200, 0}, {200, 0}, {6, 0}}, -90).verdict, Verdict::not_observed)
        << which.name;
    EXPECT_EQ(judge_packets(which, {{200, 0}, {200, 0}, kPilots}, -55).verdict,
              which.name == "adjacent" ? Verdict::inconclusive : Verdict::fail);
  }
  // One bad channel is not hidden by a good one.
  EXPECT_EQ(judge_channels(kPacketCases[0],
                           {{{{200, 200}, {200, 200}, kPilots}, {{200, 140}, {200, 140}, {6, 0}}}}, -90)
                .verdict,
            Verdict::fail);
  EXPECT_EQ(std::size(kPacketCases) + std::size(kInterferenceCases), limit_ids("packet_error.").size());
  // Wilson's interval for 10 of 100, as the textbooks give it.
  const Measurement lost = judge_packets(kPacketCases[0], {{100, 90}, {100, 90}, kPilots}, -90).value.value();
  EXPECT_NEAR(lost.low(), 0.0552, 1e-4);
  EXPECT_NEAR(lost.high(), 0.1744, 1e-4);
}

}  // namespace
}  // namespace bb::test
