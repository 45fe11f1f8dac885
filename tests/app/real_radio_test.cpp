// Verdicts through imperfect radios, and with clocks that are further off than is assumed.
#include <gmock/gmock.h>

#include "app/model/slot_grid.h"
#include "app/radios/gain.h"
#include "tests/app/test_beacon.h"
#include "tests/support/self_tests.h"
#include "tests/support/ships.h"

namespace bb::test {
namespace {

// Short runs of the benchmark, which docs/measurements.md gives in full.
TEST(ModelledRadios, FailNoGoodBeaconAndPassItsAnnualTest) {
  for (const Generation generation : {Generation::first, Generation::second}) {
    for (const std::string_view model : kModels) {
      // With a moving hand.
      const Verdicts verdicts = judge_good_beacon(generation, model, 3);
      EXPECT_THAT(ids_with(verdicts.self_test, Verdict::fail), testing::IsEmpty()) << model;
      EXPECT_EQ(verdicts.annual, Verdict::pass) << model;
    }
  }
}

TEST(ModelledRadios, ASpurBesideASignalFailsNothingAndIsNoSecondBeacon) {
  // Here one lies on the 406 MHz carrier, two beside the homer, and two pass for the carrier of
  // another burst.
  for (const auto& [model, seed] :
       {std::pair{"hackrf", 34}, {"rtlsdr", 136}, {"rtlsdr", 792}, {"b200", 32}, {"b200", 542}}) {
    const Verdicts verdicts = judge_good_beacon(Generation::first, model, seed);
    EXPECT_THAT(ids_with(verdicts.self_test, Verdict::fail), testing::IsEmpty()) << model;
    EXPECT_EQ(verdicts.annual, Verdict::pass) << model;
  }
}

TEST(ModelledRadios, ABurstBetweenTheUsualSearchAndTheWideOneIsRead) {
  EXPECT_EQ(judge_good_beacon(Generation::second, "rtlsdr", 682).annual, Verdict::pass);
}

TEST(ModelledRadios, StillPassANominalBeaconAndFailOneThatIsATenthOut) {
  EXPECT_THAT(ids_with(judge_first_generation("", "hackrf", 1), Verdict::pass),
              testing::IsSupersetOf({"fgb.phase_pos_rad", "fgb.phase_neg_rad", "fgb.symmetry"}));
  uint64_t seed = 0;
  for (const std::string_view id : kSpoilable)
    EXPECT_EQ(check_in(judge_first_generation(id, "hackrf", ++seed), id).verdict, Verdict::fail) << id;
}

/// As a radio whose clock nobody has stated would hear it, with each band so many ppm high.
Report judge_on_unknown_clock(TestBeacon beacon, double homer_ppm, double ais_ppm, double burst_ppm,
                              bool is_assumed = true) {
  for (TestBeacon::Stretch& stretch : beacon.stretches) stretch.offset_hz += 121.5 * homer_ppm;
  for (TestBeacon::Pulse& pulse : beacon.pulses) pulse.offset_hz += 162 * ais_ppm;
  for (TestBeacon::Burst& burst : beacon.bursts) {
    burst.offset_hz += 406.05 * burst_ppm;
    burst.second.chip_rate_hz *= 1 + 1e-6 * burst_ppm;
  }
  beacon.options.clock_uncertainty_ppm = 20;
  Timeline timeline = beacon.hear();
  timeline.clock_is_assumed = is_assumed;
  return run_plan(plan_named(beacon.plan), timeline, beacon.options);
}

TEST(SuspectClock, OneErrorOnAllBandsIsInconclusiveAndAnyOtherFails) {
  const TestBeacon beacon = self_test(Generation::second);
  const Report suspect = judge_on_unknown_clock(beacon, 85, 85, 85);
  EXPECT_EQ(suspect.verdict, Verdict::inconclusive);
  EXPECT_THAT(english(check_in(suspect, "ais.frequency_hz").reason),
              testing::HasSubstr("calibrate the radio"));
  EXPECT_THAT(ids_with(judge_on_unknown_clock(beacon, 85, 85, 85, false), Verdict::fail),
              testing::IsSupersetOf(
                  {"homer.frequency_hz", "ais.frequency_hz", "sgb.frequency_hz", "sgb.chip_rate_hz"}));
  EXPECT_THAT(ids_with(judge_on_unknown_clock(beacon, 0, 60, 0), Verdict::fail),
              testing::ElementsAre("ais.frequency_hz"));
}

TEST(SuspectClock, TheIntervalsHoldTheTruthWhereWideTolerancesHideMostOfTheError) {
  TestBeacon beacon = self_test(Generation::first);
  beacon.pulses.clear();
  const Measurement homer_hz =
      check_in(judge_on_unknown_clock(beacon, 80, 80, 80), "homer.frequency_hz").value.value();
  EXPECT_NEAR(homer_hz.value, 121.5e6, homer_hz.uncertainty);
}

TEST(SuspectClock, NothingIsAbsentOutsideTheRangeThatWasSearched) {
  const auto presence = [](double rate_hz, double clock_ppm, bool is_assumed) {
    Timeline timeline{
        .sources = {{"silence"}}, .clock_uncertainty_ppm = clock_ppm, .clock_is_assumed = is_assumed};
    timeline.coverage.add(0, {0, 30, 406.05e6, rate_hz});
    return check_in(run_plan(plan_named("self-test"), timeline, {.clock_uncertainty_ppm = clock_ppm}),
                    "beacon.present")
        .verdict;
  };
  EXPECT_EQ(presence(250e3, 20, true), Verdict::fail);
  EXPECT_EQ(presence(96e3, 20, false), Verdict::fail);
  EXPECT_EQ(presence(96e3, 20, true), Verdict::not_observed);
  EXPECT_EQ(presence(2e6, 150, false), Verdict::not_observed);
}

TEST(Scatter, ThatIsSlowFailsOnlyWithACableAndAReferenceVouchedFor) {
  Timeline timeline = self_test(Generation::second).hear();
  Measurements& measured = timeline.events.back().measurements;
  measured.at(Quantity::evm) = Measurement::between(0, 0.06);
  measured.at(Quantity::whole_evm) = {0.058, 0.002};
  const auto verdict = [&](std::optional<double> stability_ppb, bool is_cabled) {
    return check_in(run_plan(plan_named("self-test"), timeline,
                             {.clock_stability_ppb = stability_ppb, .is_cabled = is_cabled}),
                    "sgb.evm")
        .verdict;
  };
  EXPECT_EQ(verdict(0.5, true), Verdict::fail);
  EXPECT_EQ(verdict(0.5, false), Verdict::inconclusive);
  EXPECT_EQ(verdict(std::nullopt, true), Verdict::inconclusive);
}

/// With exact times, on a clock that is so fast.
std::vector<Event> frames_of(const std::vector<Ship>& ships, double duration_s, double clock_ppm,
                             Random& random, std::optional<Position> position = std::nullopt) {
  std::vector<Event> events;
  for (const Ship& ship : ships) {
    const Bits bits = ais::encode_position_report(
        ship.mmsi, {.position = position, .comm_state = ais::CommState{ship.sync_state, 2, 1234}});
    for (const Transmission& report : reports_of({ship}, duration_s, random)) {
      const double t_s = report.placement.t_s * (1 + 1e-6 * clock_ppm);
      events.push_back({.content = ais::decode(bits),
                        .t_s = t_s,
                        .duration_s = 0.024,
                        .measurements = {{Quantity::slot_time_s, {t_s, 5e-6}}}});
    }
  }
  std::ranges::sort(events, {}, &Event::t_s);
  return events;
}

SlotSurvey survey_of(const std::vector<Ship>& ships, double clock_ppm) {
  Random random(7);
  const std::vector<Event> events = frames_of(ships, 180, clock_ppm, random);
  Events frames;
  for (const Event& event : events) frames.push_back(&event);
  return survey_slots(frames);
}

TEST(ShipsSlots, GiveTheClockAndLeaveOutWhoDoesNotKeepUtcOrDisagrees) {
  Random random(1);
  std::vector<Ship> ships = honest_ships(5, random);
  ships.insert(ships.end(), {{11, 3, 0, 30, 2}, {12, 0, 5e-3, 0, 2}, {13, 0, 0, 25}, {14, 0, -0.25e-3, 3}});
  for (const double clock_ppm : {-100, 0, 37, 100}) {
    const SlotSurvey survey = survey_of(ships, clock_ppm);
    ASSERT_TRUE(survey.grid) << clock_ppm;
    EXPECT_NEAR(survey.grid->error_ppm.value, clock_ppm, survey.grid->error_ppm.uncertainty);
    EXPECT_LT(survey.grid->error_ppm.uncertainty, 0.5);
    EXPECT_THAT(survey.unsynchronised, testing::ElementsAre(11));
    EXPECT_THAT(survey.dissenting, testing::UnorderedElementsAre(12, 13, 14));
  }
}

TEST(ShipsSlots, AreRefusedWithoutAMajorityOfAtLeastTwo) {
  EXPECT_FALSE(survey_of({}, 0).grid);
  EXPECT_FALSE(survey_of({{1}}, 0).grid);
  EXPECT_FALSE(survey_of({{1, 3}, {2, 3}, {3, 2}}, 0).grid);
  EXPECT_FALSE(survey_of({{1}, {2, 0, 0, 9}}, 0).grid);
  EXPECT_FALSE(survey_of({{1}, {2}, {3, 0, 4e-3, 20}, {4, 0, 4e-3, 20}}, 0).grid);
  EXPECT_TRUE(survey_of({{1}, {2}}, 0).grid);
}

TEST(ShipsSlots, GiveUtcToTheBeaconsSlotTiming) {
  const auto slot_timing = [](double late_s, int ship_count, bool has_positions = true) {
    Random random(2);
    const TestBeacon beacon = active_run(Generation::first, 200);
    Timeline timeline = beacon.hear();
    std::vector<Ship> ships = honest_ships(ship_count, random);
    for (Ship& ship : ships) ship.offset_s += std::remainder(beacon.pulses[0].t_s, ais::kSlotS) - late_s;
    std::ranges::copy(
        frames_of(ships, 200, 0, random, has_positions ? beacon.pulses[0].report.position : std::nullopt),
        std::back_inserter(timeline.events));
    std::ranges::stable_sort(timeline.events, {}, &Event::t_s);
    return check_in(run_plan(plan_named("active"), timeline, beacon.options), "ais.slot_time_s");
  };
  EXPECT_EQ(slot_timing(1e-3, 0).verdict, Verdict::pass);
  const Check late = slot_timing(1e-3, 5);
  EXPECT_EQ(late.verdict, Verdict::fail);
  EXPECT_NEAR(late.value->value, 1e-3, late.value->uncertainty);
  // Ships that may be far away make a lawful beacon seem early.
  EXPECT_EQ(slot_timing(-0.5e-3, 5, false).verdict, Verdict::pass);
  const Check punctual = slot_timing(0, 5);
  EXPECT_EQ(punctual.verdict, Verdict::pass);
  EXPECT_THAT(english(punctual.reason), testing::HasSubstr("as 5 ships keep it"));
}

TEST(Gain, ALevelFollowsNamedStepsWithMoreUncertaintyButNotAnAmplifier) {
  const hw::Calibration calibration{.powers = {{"406", "AMP=0,LNA=16,VGA=16", {-17, 0.5}, 60}}};
  const auto at = [&](const hw::Gains& gains, const char* band = "406") {
    return live::level_at(calibration, band, gains);
  };
  EXPECT_EQ(at({{"AMP", 0}, {"LNA", 16}, {"VGA", 16}})->full_scale.uncertainty_db, 0.5);
  const auto lower = at({{"AMP", 0}, {"LNA", 16}, {"VGA", 6}});
  EXPECT_EQ(lower->full_scale.dbm, 53);
  EXPECT_NEAR(lower->full_scale.uncertainty_db, 1.39, 0.01);
  EXPECT_FALSE(at({{"AMP", 14}, {"LNA", 16}, {"VGA", 16}}));
  EXPECT_FALSE(at({{"TUNER", 16}}));
  EXPECT_FALSE(at({{"AMP", 0}, {"LNA", 16}, {"VGA", 16}}, "ais"));
}

}  // namespace
}  // namespace bb::test
