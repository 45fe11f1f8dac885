// What the judge makes of doubt: unheard time, a poor clock, other transmitters.
#include <gmock/gmock.h>

#include "app/model/number_text.h"
#include "app/output/text.h"
#include "tests/app/test_beacon.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using enum Verdict;

Verdict verdict_of(const TestBeacon& beacon, std::string_view id) {
  return check_in(beacon.judge(), id).verdict;
}

TEST(Judge, NeedsTheWholeUncertaintyOnOneSide) {
  const Limit& limit = limit_for("fgb.bit_rate_hz");
  EXPECT_EQ(judge(limit, {403, 1}).verdict, pass);
  EXPECT_EQ(judge(limit, {403.5, 1}).verdict, inconclusive);
  EXPECT_EQ(judge(limit, {404.5, 1}).verdict, inconclusive);
  EXPECT_EQ(judge(limit, {400, 5}).verdict, inconclusive);
  EXPECT_EQ(judge(limit, {394, 1}).verdict, fail);
  EXPECT_EQ(judge(limit, {std::nan(""), 1}).verdict, inconclusive);
}

TEST(Judge, OneStrayAmongManyIsNoFailureUnlessItIsFarOut) {
  const Limit& limit = limit_for("fgb.bit_rate_hz");
  Checks findings(40, judge(limit, {403.9, 1}));
  findings.push_back(judge(limit, {405.1, 1}));
  EXPECT_EQ(worst_of_many(findings).verdict, inconclusive);
  findings.push_back(judge(limit, {406, 1}));
  EXPECT_EQ(worst_of_many(findings).verdict, fail);
}

TEST(Quantity, ShowsAsManyDigitsAsTheUncertaintyWarrants) {
  EXPECT_EQ(to_string(Measurement{150.23e-6, 2.51e-6}, "s"), "150.2 ± 2.6 µs");
  EXPECT_EQ(to_string(Measurement{406040180.3, 8121}, "Hz"), "406.0402 ± 0.0082 MHz");
  EXPECT_EQ(english(limit_text(limit_for("fgb.rise_s"))), "50 to 250 µs");
}

TEST(Limits, FollowTheBeaconsKindChannelAndAge) {
  TestBeacon beacon = self_test(Generation::first);
  beacon.deaf = {{Band::ais, {0, 4}}, {Band::homer, {0, 4}}};
  beacon.bursts[0].first = {.bit_rate_hz = 401, .rise_s = 200e-6, .power_rise_s = 3e-3};
  beacon.bursts[0].offset_hz = 1400;
  EXPECT_THAT(ids_with(beacon.judge(), fail), IsEmpty());
  beacon.bursts[0].fields = {
      {"country", 431}, {"protocol_code", 13}, {"beacon_type", 3}, {"tac", 1}, {"serial", 1}};
  EXPECT_EQ(ids_with(beacon.judge(), fail), (std::set<std::string_view>{"fgb.bit_rate_hz"}));
  beacon.bursts[0].fields = {{"country", 431}, {"protocol_code", 9}, {"freshness", 0}};
  beacon.options.is_new = true;
  EXPECT_EQ(
      ids_with(beacon.judge(), fail),
      (std::set<std::string_view>{"fgb.bit_rate_hz", "fgb.rise_s", "fgb.power_rise_s", "fgb.frequency_hz"}));
  beacon.bursts[0].fields = self_test(Generation::first).bursts[0].fields;
  beacon.bursts[0].offset_hz = 406.0268e6 - 406.04e6;
  EXPECT_EQ(verdict_of(beacon, "fgb.frequency_hz"), pass);
  beacon.options = {.channel_hz = 406.028e6, .clock_uncertainty_ppm = 0};
  beacon.bursts[0].offset_hz = 406.0302e6 - 406.04e6;
  EXPECT_EQ(verdict_of(beacon, "fgb.frequency_hz"), fail);
}

TEST(Undated, RecordingsFailACountOnlyWithRoomAroundIt) {
  const auto verdict = [](const TestBeacon& beacon) {
    Timeline timeline = beacon.hear();
    timeline.sources.assign(3, {.placed = false});
    return check_in(run_plan(plan_named(beacon.plan), timeline, beacon.options), "self_test.ais_messages")
        .verdict;
  };
  TestBeacon beacon = self_test(Generation::first);
  beacon.through_receivers = false;
  beacon.begin_s = -5;
  beacon.end_s = 10;
  EXPECT_EQ(verdict(beacon), pass);
  beacon.pulses.pop_back();
  EXPECT_EQ(verdict(beacon), fail);
  beacon.deaf = {{Band::ais, {beacon.pulses[0].t_s + 0.1, 10}}};
  EXPECT_EQ(verdict(beacon), Verdict::not_observed);
}

TEST(Reference, AnUnknownClockSettlesNeitherFrequencyNorStability) {
  TestBeacon beacon = performance_run();
  beacon.options.clock_uncertainty_ppm = 20;
  for (TestBeacon::Burst& burst : beacon.bursts) burst.offset_hz = 0.02 * burst.t_s;
  EXPECT_EQ(ids_with(beacon.judge(), inconclusive),
            (std::set<std::string_view>{"fgb.frequency_hz", "fgb.short_term", "fgb.slope", "fgb.residual"}));
  beacon.options.clock_stability_ppb = 0.5;
  EXPECT_EQ(verdict_of(beacon, "fgb.slope"), fail);
  beacon.options.switch_on_s = -60;
  EXPECT_EQ(verdict_of(beacon, "fgb.slope"), not_observed);
}

TEST(Coverage, ABandLeftOutIsNeitherPassedNorFailed) {
  for (const auto& [band, prefix] :
       {std::pair{Band::homer, "homer."}, {Band::ais, "ais."}, {Band::satellite, "fgb."}}) {
    for (TestBeacon beacon :
         {self_test(Generation::first), active_run(Generation::first), gnss_self_test()}) {
      beacon.deaf.insert({band, {0, beacon.end_s}});
      const Report report = beacon.judge();
      EXPECT_THAT(ids_with(report, fail), IsEmpty()) << to_text(report);
      for (const Check& check : report.checks) {
        if (check.limit.id.starts_with(prefix) || check.limit.id == "self_test.order" ||
            check.limit.id.starts_with("interleave")) {
          EXPECT_EQ(check.verdict, not_observed) << check.limit.id << " without " << prefix;
        }
      }
    }
  }
}

TEST(Coverage, NoGapAnywhereMakesAGoodBeaconFail) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    TestBeacon beacon = trial % 3 == 2
                            ? gnss_self_test()
                            : active_run(trial % 3 == 0 ? Generation::first : Generation::second, 500);
    const double from_s = random.between(0, beacon.end_s);
    const Band band = random.one_of({Band::ais, Band::satellite});
    beacon.deaf.insert({band, {from_s, from_s + random.one_of({0.5, 3.0, 20.0, 130.0})}});
    const Report report = beacon.judge();
    ASSERT_THAT(ids_with(report, fail), IsEmpty()) << trial << " " << from_s << "\n" << to_text(report);
  }
}

TEST(Coverage, AGapLeavesOpenTheChecksThatItTouches) {
  const auto open_with = [](TestBeacon beacon, Band band, Interval gap) {
    beacon.deaf.insert({band, gap});
    const Report report = beacon.judge();
    EXPECT_THAT(ids_with(report, fail), IsEmpty()) << to_text(report);
    return ids_with(report, not_observed);
  };
  EXPECT_THAT(open_with(active_moment(), Band::homer, {9.5, 12.5}),
              IsSupersetOf({"homer.duty", "homer.off_time", "homer.on_time", "interleave.collision"}));
  EXPECT_THAT(open_with(active_moment(), Band::ais, {8.5, 9.5}),
              IsSupersetOf({"ais.sequence", "interleave.collision"}));
  const TestBeacon test = self_test(Generation::first);
  EXPECT_THAT(open_with(test, Band::ais, {1.95, 2.1}), IsSupersetOf({"self_test.ais_messages"}));
  EXPECT_THAT(open_with(test, Band::ais, {1.7, 2.1}), IsSupersetOf({"ais.present"}));
  EXPECT_THAT(open_with(test, Band::homer, {0.2, 1.3}), IsSupersetOf({"homer.present"}));
  EXPECT_THAT(open_with(test, Band::homer, {1, 1.5}), IsSupersetOf({"self_test.homer_length"}));
  EXPECT_THAT(open_with(test, Band::satellite, {2.2, 2.9}), IsSupersetOf({"beacon.present"}));
  EXPECT_THAT(open_with(test, Band::satellite, {2.76, 3}), IsSupersetOf({"fgb.length_s", "fgb.message"}));
}

TEST(Coverage, TheLongPlansCountWhatWasHeard) {
  TestBeacon beacon = active_run(Generation::first);
  EXPECT_EQ(verdict_of(beacon, "active.duration"), pass);
  EXPECT_EQ(verdict_of(active_run(Generation::first, 800), "active.duration"), not_observed);
  beacon.plan = "performance";
  EXPECT_EQ(verdict_of(beacon, "performance.bursts"), pass);
  beacon.bursts.resize(17);
  EXPECT_THAT(ids_with(beacon.judge(), not_observed), IsSupersetOf({"performance.bursts", "fgb.period"}));
}

TEST(Coverage, AnActiveBeaconHasFiveMinutesToStartItsOtherSignals) {
  for (const auto& [duration_s, verdict] : {std::pair{250, not_observed}, {500, fail}}) {
    TestBeacon beacon = active_run(Generation::first, duration_s);
    beacon.plan = "quick";
    beacon.options.fitted = Fitted{.ais = true};
    beacon.pulses.clear();
    beacon.stretches.clear();
    EXPECT_EQ(verdict_of(beacon, "ais.present"), verdict);
    EXPECT_EQ(verdict_of(beacon, "homer.present"), verdict);
  }
}

TEST(Period, ABurstMissingFromHeardTimeFailsAndFromUnheardTimeDoesNot) {
  TestBeacon beacon = active_run(Generation::first, 2000);
  const double t_s = beacon.bursts[5].t_s;
  beacon.bursts.erase(beacon.bursts.begin() + 5);
  EXPECT_EQ(verdict_of(beacon, "fgb.period"), fail);
  beacon.deaf.insert({Band::satellite, {t_s - 5, t_s + 5}});
  EXPECT_EQ(verdict_of(beacon, "fgb.period"), pass);
}

TEST(Period, MustBeRandom) {
  TestBeacon beacon = active_run(Generation::first);
  for (size_t i = 0; i < beacon.bursts.size(); ++i) beacon.bursts[i].t_s = 52 + 50.0 * i;
  const Check check = check_in(beacon.judge(), "fgb.period");
  EXPECT_EQ(check.verdict, fail);
  EXPECT_THAT(english(check.reason), HasSubstr("too steady"));
}

TEST(Period, ASecondGenerationBeaconThatMissesTheExtremesIsInconclusive) {
  TestBeacon beacon = active_run(Generation::second, 1900);
  beacon.bursts.resize(65, beacon.bursts.back());
  for (size_t i = 6; i < beacon.bursts.size(); ++i)
    beacon.bursts[i].t_s = beacon.bursts[i - 1].t_s + (i % 2 == 0 ? 26 : 34);
  EXPECT_EQ(verdict_of(beacon, "sgb.period"), inconclusive);
  beacon.bursts.erase(beacon.bursts.begin());
  beacon.options.switch_on_s = 5;
  EXPECT_EQ(verdict_of(beacon, "sgb.period"), fail);
}

TEST(Period, AnEltDtHasItsOwnStagesAndMayNameItsOperatorBetween) {
  TestBeacon beacon = active_run(Generation::first, 1000);
  beacon.plan = "performance";
  TestBeacon::Burst burst = {3, {{"country", 431}, {"protocol_code", 9}}};
  beacon.bursts.clear();
  for (int number = 1; number <= 62; ++number) {
    burst.fields["freshness"] = number <= 24 && number % 4 == 2 ? 0 : 1;
    beacon.bursts.push_back(burst);
    if (number == 25 || number == 31 || number == 37 || number == 58) {
      beacon.bursts.push_back(
          {burst.t_s + (number == 58 ? 15 : 5), {{"country", 431}, {"protocol_code", 9}, {"freshness", 0}}});
    }
    burst.t_s += number < 24 ? 4.9 : number < 42 ? 9.9 : 27.1 + 0.7 * (number % 5);
  }
  const Report report = beacon.judge();
  EXPECT_EQ(check_in(report, "fgb.period").verdict, pass) << check_in(report, "fgb.period").reason;
  EXPECT_EQ(check_in(report, "fgb.first_burst").verdict, pass);
}

TEST(Interleave, SaysWhichSignalsCollidedWhenAndForHowLong) {
  TestBeacon beacon = active_moment();
  beacon.stretches[0].end_s = 1.25;
  const Report report = beacon.judge();
  ASSERT_EQ(report.collisions.size(), 1U);
  const Collision& collision = report.collisions[0];
  EXPECT_EQ(std::pair(collision.first, collision.second), std::pair(EventType::fgb, EventType::homer));
  EXPECT_NEAR(collision.t_s, 1, 1e-3);
  EXPECT_NEAR(collision.duration_s.value, 0.25, collision.duration_s.uncertainty);
}

TEST(Interleave, TellsAPulseLeftOutFromAMissingOrADamagedOne) {
  for (size_t place = 0; place < 8; ++place) {
    TestBeacon beacon = active_run(Generation::first, 200);
    const TestBeacon::Pulse pulse = beacon.pulses[8 + place];
    beacon.pulses[8 + place].damaged = true;
    EXPECT_EQ(verdict_of(beacon, "ais.sequence"), inconclusive) << place;
    beacon.pulses.erase(beacon.pulses.begin() + 8 + static_cast<long>(place));
    EXPECT_EQ(verdict_of(beacon, "ais.sequence"), fail) << place;
    beacon.bursts[1].t_s = pulse.t_s - 0.2;
    const Check check = check_in(beacon.judge(), "ais.sequence");
    EXPECT_EQ(check.verdict, pass) << place;
    EXPECT_THAT(english(check.reason), HasSubstr("lawfully left out"));
  }
}

TEST(Interleave, AnUnreadBurstUnderThe243MhzHomerIsNoPass) {
  TestBeacon beacon = active_run(Generation::first, 200);
  const double t_s = beacon.bursts[2].t_s;
  beacon.bursts[2].wrong_bits = {30, 35, 41, 52, 58, 66, 71};
  beacon.stretches.push_back({.begin_s = t_s - 3, .end_s = t_s - 1, .band = Band::homer_243});
  EXPECT_EQ(verdict_of(beacon, "interleave.collision"), pass);
  beacon.stretches.back().end_s = t_s + 0.2;
  EXPECT_EQ(verdict_of(beacon, "interleave.collision"), inconclusive);
}

TEST(AisSequence, HoldsEveryRowOfTheCycle) {
  const std::vector<void (*)(TestBeacon&)> spoilers = {
      [](TestBeacon& b) { b.pulses[3].channel = ais::Channel::a; },
      [](TestBeacon& b) { b.pulses[4].text = "EPIRB TEST"; },
      [](TestBeacon& b) { b.pulses[36].text = "EPIRB ACTIVE"; },
      [](TestBeacon& b) { b.pulses[12].text = "EPIRB ACTIVE"; },
      [](TestBeacon& b) { b.pulses[9].report.status = 15; },
      [](TestBeacon& b) { b.pulses[10].report.comm_state->sub_message += 1; },
      [](TestBeacon& b) { b.pulses[17].report.comm_state->sub_message = 1; },
      [](TestBeacon& b) { b.pulses[57].report.comm_state->sub_message = 2500; },
      [](TestBeacon& b) { b.pulses.erase(b.pulses.begin() + 16, b.pulses.begin() + 24); },
      [](TestBeacon& b) { b.pulses.resize(24); },
      [](TestBeacon& b) {
        for (size_t i = 64; i < b.pulses.size(); ++i) b.pulses[i].t_s += 2 * ais::kSlotS;
      }};
  for (size_t i = 0; i < spoilers.size(); ++i) {
    TestBeacon beacon = active_run(Generation::first);
    spoilers[i](beacon);
    EXPECT_EQ(verdict_of(beacon, "ais.sequence"), fail) << i;
  }
}

TEST(AisSequence, AnUnknownSuffixIsOnlyAWarning) {
  TestBeacon beacon = active_run(Generation::first);
  beacon.pulses[4].text = "EPIRB ACTIVE 7";
  const Check check = check_in(beacon.judge(), "ais.sequence");
  EXPECT_EQ(check.verdict, pass);
  EXPECT_THAT(english(check.reason), HasSubstr("unknown \" 7\""));
}

TEST(GnssSelfTest, WithoutAFixSilenceOnAisIsRight) {
  TestBeacon beacon = gnss_self_test();
  beacon.options.fitted = Fitted{.ais = true};
  beacon.pulses.clear();
  EXPECT_EQ(verdict_of(beacon, "gnss_self_test.ais_messages"), fail);
  beacon.bursts[0].position.reset();
  EXPECT_EQ(verdict_of(beacon, "gnss_self_test.ais_messages"), pass);
  EXPECT_THAT(ids_with(beacon.judge(), fail), IsEmpty());
}

TEST(Identity, ShipsAndASartBesideTheBeaconChangeNothing) {
  TestBeacon beacon = self_test(Generation::first);
  beacon.pulses.push_back({.t_s = 0.5, .offset_hz = 900, .mmsi = 431000123});
  beacon.pulses.push_back({.t_s = 3.2, .text = "SART TEST", .mmsi = 970001234});
  const Report report = beacon.judge();
  EXPECT_EQ(report.verdict, pass) << to_text(report);
}

TEST(Identity, TheLabelPicksOneOfTwoBeacons) {
  TestBeacon beacon = self_test(Generation::first);
  const Bits other = fgb::encode({{{"country", 227}, {"protocol_code", 14}}, std::nullopt, true});
  const std::string other_id = fgb::decode(other).hex_id;
  beacon.others.push_back({fgb::modulate(other, {.bit_rate_hz = 406, .tail_s = 0.005}),
                           406.028e6,
                           {.t_s = 0.5, .amplitude = 0.4}});
  beacon.pulses.push_back({.t_s = 0.2, .text = "T" + other_id, .offset_hz = 900, .mmsi = 974000001});
  EXPECT_EQ(verdict_of(beacon, "beacon.identity"), inconclusive);
  beacon.options.expected_id = beacon.hex_id();
  const Report own = beacon.judge();
  EXPECT_THAT(ids_with(own, fail), IsEmpty()) << to_text(own);
  EXPECT_THAT(ids_with(own, pass),
              IsSupersetOf({"beacon.identity", "ais.hex_id", "fgb.bit_rate_hz", "ais.frequency_hz"}));
  beacon.options.expected_id = other_id;
  EXPECT_THAT(ids_with(beacon.judge(), fail), IsSupersetOf({"fgb.bit_rate_hz", "ais.frequency_hz"}));
}

TEST(Report, PutsFailuresFirstWithValueLimitAndClause) {
  TestBeacon beacon = self_test(Generation::first);
  beacon.bursts[0].first.bit_rate_hz = 405;
  beacon.full_scale_dbm.clear();
  const std::string text = to_text(beacon.judge());
  EXPECT_THAT(
      text,
      testing::ContainsRegex(
          "FAIL \\(1\\)\n  406 MHz: Bit rate +40[45]\\.[0-9]+ ± [0-9.]+ Hz +396 to 404 Hz +T.001 2.2.4"));
  ASSERT_THAT(text, testing::AllOf(HasSubstr("NOT OBSERVED"), HasSubstr("PASS")));
  EXPECT_LT(text.find("FAIL"), text.find("NOT OBSERVED"));
  EXPECT_LT(text.find("give --full-scale-dbm"), text.find("PASS"));
}

TEST(Energy, ACarrierWithNoMessageIsNotOverlooked) {
  for (const auto& [amplitude, verdict] : {std::pair{0.5, fail}, {0.2, inconclusive}, {0.005, pass}}) {
    TestBeacon beacon = self_test(Generation::first);
    beacon.others.push_back(
        {{0, 0.52, [](double) { return Complex(1); }}, 406.04e6, {.t_s = 1.27, .amplitude = amplitude}});
    EXPECT_EQ(verdict_of(beacon, "fgb.message"), verdict) << amplitude;
  }
}

TEST(Position, EveryReportMustAgreeWithSomeBurst) {
  TestBeacon test = gnss_self_test();
  test.pulses[3].report.position = {36, 139.7};
  EXPECT_EQ(verdict_of(test, "ais.position"), fail);
  for (const auto& [pulse, verdict] : {std::pair{9, fail}, {120, inconclusive}}) {
    TestBeacon beacon = active_run(Generation::first);
    beacon.pulses[pulse].report.position = {36, 139.7};
    EXPECT_EQ(verdict_of(beacon, "ais.position"), verdict);
  }
}

TEST(Homer, ThatDiesAfterTheLastBurstFails) {
  TestBeacon beacon = active_run(Generation::first, 200);
  beacon.bursts.resize(3);
  std::erase_if(beacon.stretches, [](const auto& stretch) { return stretch.begin_s > 176; });
  EXPECT_EQ(verdict_of(beacon, "homer.off_time"), fail);
}

TEST(Homer, ASecondOneFarAwayLeavesItsChecksOpen) {
  TestBeacon beacon = self_test(Generation::first);
  beacon.others.push_back({homer::modulate(2, 3.5), 121.5e6, {.offset_hz = -2000, .amplitude = 0.01}});
  EXPECT_THAT(ids_with(beacon.judge(), fail), IsEmpty());
  EXPECT_EQ(verdict_of(beacon, "self_test.homer_length"), inconclusive);
}

TEST(SelfTest, FailsIfItsSignalsOverlap) {
  TestBeacon beacon = gnss_self_test();
  beacon.bursts[0].t_s = beacon.pulses[7].t_s - 0.2;
  EXPECT_EQ(verdict_of(beacon, "interleave.collision"), fail);
}

TEST(SelfTest, FailsIfItLeavesTheBeaconActiveOnAnyBand) {
  TestBeacon beacon = self_test(Generation::first);
  beacon.through_receivers = false;
  beacon.end_s = 90;
  beacon.stretches.push_back({40, 40.95});
  EXPECT_THAT(ids_with(beacon.judge(), fail), IsEmpty());
  beacon.stretches.push_back({60, 90});
  beacon.add_ais_burst(1, 45);
  EXPECT_THAT(ids_with(beacon.judge(), fail),
              IsSupersetOf({"self_test.homer_length", "self_test.ais_messages"}));
}

TEST(AisSequence, SlotsMustHoldFromBurstToBurst) {
  TestBeacon beacon = active_run(Generation::first, 400);
  for (size_t i = 24; i < 32; ++i) {
    beacon.pulses[i].t_s += 0.004;
    beacon.pulses[i].report.comm_state->sub_message += 9;
  }
  EXPECT_THAT(ids_with(beacon.judge(), fail), IsSupersetOf({"ais.sequence", "ais.slot_time_s"}));
}

TEST(AisSequence, ADamagedBurstIsNotAMissingOne) {
  TestBeacon beacon = active_run(Generation::first, 400);
  for (size_t i = 16; i < 24; ++i) beacon.pulses[i].damaged = true;
  EXPECT_EQ(verdict_of(beacon, "ais.sequence"), inconclusive);
}

TEST(Period, ADropoutTooShortToHoldABurstExcusesNone) {
  TestBeacon beacon = active_run(Generation::first, 2000);
  const double t_s = beacon.bursts[5].t_s;
  beacon.bursts.erase(beacon.bursts.begin() + 5);
  beacon.deaf.insert({Band::satellite, {t_s, t_s + 0.01}});
  EXPECT_EQ(verdict_of(beacon, "fgb.period"), fail);
}

TEST(Period, SecondGenerationBurstsInSeparateCapturesAreJudgedInEveryStage) {
  for (const auto& [late_s, verdict] : {std::pair{0, pass}, {11, fail}}) {
    TestBeacon beacon = active_run(Generation::second, 1200);
    for (size_t i = 20; i < beacon.bursts.size(); ++i) beacon.bursts[i].t_s += late_s;
    for (size_t i = 1; i < beacon.bursts.size(); ++i)
      beacon.deaf.insert({Band::satellite, {beacon.bursts[i - 1].t_s + 1.3, beacon.bursts[i].t_s - 0.3}});
    EXPECT_EQ(verdict_of(beacon, "sgb.period"), verdict);
  }
}

}  // namespace
}  // namespace bb::test
