// One radio that follows a self-test in any order, on board a ship.
#include "tests/live/chamber.h"
#include "tests/support/self_test_trial.h"

namespace bb::test {
namespace {

using enum SelfTestKind;

class OnBoard : public Chamber {
 protected:
  FollowedSelfTest follow(SelfTestKind kind, uint64_t seed, std::string_view plan, const std::string& model,
                          bool states_fitted = true, void (*change)(ShipboardSelfTest&) = nullptr) {
    Random random(seed);
    ShipboardSelfTest beacon = shipboard_self_test(kind, random);
    if (change != nullptr) change(beacon);
    FollowedSelfTest result =
        follow_self_test(beacon, plan, model, states_fitted, folder_.path(std::to_string(++runs_)));
    EXPECT_EQ(result.report.beacon.value_or(BeaconMessage{}).hex_id, beacon.hex_id);
    return result;
  }

  static std::set<std::string> ids(const Report& report, Verdict verdict) {
    std::set<std::string> all;
    for (const Check& check : report.checks) {
      if (check.verdict == verdict) all.emplace(check.limit.id);
    }
    return all;
  }

  int runs_ = 0;
};

class EachWatchfulRadio : public OnBoard, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, EachWatchfulRadio, testing::Values("hackrf", "uhd:b200", "x310,boards=1"),
                         [](const auto& test) {
                           return test.index == 0   ? "hackrf"
                                  : test.index == 1 ? "b200"
                                                    : "x310_with_one_board";
                         });

TEST_P(EachWatchfulRadio, CatchesTheBurstAndTheHomerOfOneSelfTestInEitherOrderWithNothingStated) {
  for (const SelfTestKind kind : {homer_then_burst, burst_then_homer, plain_carrier}) {
    const FollowedSelfTest result = follow(kind, 9, "annual", GetParam(), false);
    EXPECT_TRUE(result.caught_burst_in_first && result.caught_homer_in_first) << static_cast<int>(kind);
    EXPECT_EQ(result.repeats, 0);
    EXPECT_THAT(ids(result.report, Verdict::fail), testing::IsEmpty());
    EXPECT_THAT(ids(result.report, Verdict::pass), testing::Contains("homer.present"));
  }
}

TEST_F(OnBoard, ASecondSelfTestGivesTheStartOfABurstThatCameFirstAndIsNoSecondBurst) {
  const FollowedSelfTest result = follow(burst_then_homer, 10, "self-test", "b200");
  EXPECT_EQ(result.repeats, 1);
  EXPECT_THAT(ids(result.report, Verdict::fail), testing::IsEmpty());
  EXPECT_THAT(
      ids(result.report, Verdict::pass),
      testing::IsSupersetOf({"self_test.burst", "fgb.length_s", "fgb.carrier_s", "homer.sweep_rate_hz"}));
}

TEST_F(OnBoard, OneBurstIsNotPassedByARadioThatLeftStraightAfterIt) {
  const Report report = follow(burst_then_homer, 9, "annual", "b200").report;
  EXPECT_EQ(report.verdict, Verdict::pass);
  EXPECT_THAT(ids(report, Verdict::not_observed), testing::Contains("self_test.burst"));
}

TEST_F(OnBoard, AHomerOn243ThatCameWhileTheRadioWasOnItsTwinIsNotAbsent) {
  const auto add_twin = [](ShipboardSelfTest& beacon) {
    beacon.fitted.homer_243 = true;
    // Only the first self-test, with its burst long after both homers.
    Transmission twin = beacon.scene[0];
    twin.frequency_hz *= 2;
    beacon.scene = {beacon.scene[0], twin, beacon.scene[1]};
    beacon.scene[2].placement.t_s = twin.end_s() + 3.5;
  };
  const Report report = follow(homer_then_burst, 9, "annual", "x310,boards=1", true, add_twin).report;
  EXPECT_THAT(ids(report, Verdict::fail), testing::IsEmpty());
}

TEST_F(OnBoard, AnOperatorWhoTakesAMinuteIsNotAskedForAnotherSelfTest) {
  const auto delay = [](ShipboardSelfTest& beacon) {
    constexpr double kLateS = 56;
    beacon.scene.resize(2);
    for (Transmission& each : beacon.scene) each.placement.t_s += kLateS;
    for (Interval* time : {&beacon.burst, &*beacon.homer})
      *time = {time->begin_s + kLateS, time->end_s + kLateS};
    beacon.duration_s += kLateS;
  };
  const FollowedSelfTest result = follow(homer_then_burst, 9, "annual", "b200", true, delay);
  EXPECT_TRUE(result.caught_burst_in_first && result.caught_homer_in_first);
  EXPECT_EQ(result.repeats, 0);
}

TEST_F(OnBoard, EachBoardOfAnX310KeepsToItsOwnBandsWhenTheGainIsFound) {
  const FollowedSelfTest result = follow(epirb_with_ais, 9, "annual", "x310,loss=-15");
  EXPECT_EQ(result.repeats, 1);
  EXPECT_EQ(result.report.verdict, Verdict::pass);
}

TEST_F(OnBoard, DeadAisFailsAndShipsDoNotStandInForIt) {
  const FollowedSelfTest result = follow(dead_ais, 7, "annual", "b200");
  EXPECT_EQ(result.repeats, 1);
  EXPECT_THAT(ids(result.report, Verdict::fail), testing::ElementsAre("ais.present"));
}

TEST_F(OnBoard, SpeechDoesNotStandInForADeadHomer) {
  // Each has a voice that the peeks cut into pieces, of which some sweep and some are plain.
  for (const uint64_t seed : {6, 46}) {
    const Report report = follow(dead_homer, seed, "annual", "hackrf").report;
    EXPECT_THAT(ids(report, Verdict::inconclusive), testing::Contains("homer.present")) << seed;
    EXPECT_THAT(ids(report, Verdict::fail), testing::IsEmpty()) << seed;
  }
}

TEST_F(OnBoard, ThePauseBeforeAPilotSpeaksIsNoPlainHomer) {
  const Report report = follow(dead_homer, 1014, "annual", "x310,boards=1").report;
  EXPECT_THAT(ids(report, Verdict::inconclusive), testing::Contains("homer.present"));
  EXPECT_THAT(ids(report, Verdict::fail), testing::IsEmpty());
}

TEST_F(OnBoard, AnEpirbInTheWrongOrderFailsThoughItsAisIsHeardOnlyInTheSecondSelfTest) {
  const FollowedSelfTest result = follow(ais_out_of_order, 29, "self-test", "b200");
  EXPECT_EQ(result.repeats, 1);
  EXPECT_THAT(ids(result.report, Verdict::fail), testing::ElementsAre("self_test.order"));
}

TEST_F(OnBoard, AnRtlSdrAsksForOneMoreToHearABurstThatCameFirst) {
  const FollowedSelfTest result = follow(burst_then_homer, 2, "annual", "rtlsdr");
  EXPECT_EQ(result.repeats, 1);
  EXPECT_EQ(result.report.verdict, Verdict::pass);
}

}  // namespace
}  // namespace bb::test
