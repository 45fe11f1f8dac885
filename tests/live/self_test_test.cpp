// One radio that follows a self-test in any order, on board a ship.
#include "tests/live/chamber.h"
#include "tests/support/self_test_trial.h"

namespace bb::test {
namespace {

using enum SelfTestKind;

class OnBoard : public Chamber {
 protected:
  FollowedSelfTest follow(SelfTestKind kind, uint64_t seed, std::string_view plan, const std::string& model,
                          bool states_fitted = true) {
    Random random(seed);
    const ShipboardSelfTest beacon = shipboard_self_test(kind, random);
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
