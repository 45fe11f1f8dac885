// One radio that shares its time among an active beacon's three bands.
#include "tests/live/chamber.h"
#include "tests/support/interleave_trial.h"

namespace bb::test {
namespace {

class OneRadio : public Chamber {
 protected:
  Outcome follow(const std::string& model, const ActiveBeacon& beacon, const std::string& options = "") {
    write_for_chamber(beacon.scene, beacon.duration_s, folder_.path("play"));
    return run("check --plan active --json --duration " + std::to_string(beacon.duration_s - 0.2) + options +
               radio(model + ",delay=0.15,play=" + folder_.path("play")));
  }

  void expect_same_verdicts(const Outcome& live, const Outcome& again) const {
    for (const char* verdict : {"pass", "fail", "inconclusive"})
      EXPECT_EQ(ids_with(again, verdict), ids_with(live, verdict)) << verdict;
  }
};

TEST_F(OneRadio, AHackRfFindsTheReferenceCollisionThroughLibhackrf) {
  REQUIRE_DATA("synthetic/collision");
  const Outcome check =
      run("check --plan active --json --duration 11 --device driver=hackrf",
          "LD_LIBRARY_PATH=" BEACONBENCH_BUILD "/stand_ins STAND_IN_CALLS=/dev/null STAND_IN_HACKRF=air=" +
              folder_.path("air") + ",delay=0.15,play=" + data_path("synthetic/collision"));
  EXPECT_THAT(ids_with(check, "fail"), testing::ElementsAre("interleave.collision")) << check.out;
  const json collision = check_of(check, "interleave.collision");
  EXPECT_NEAR(collision["t"], 8.24, 0.03);
  EXPECT_NEAR(collision["value"], 0.024, collision["uncertainty"].get<double>() + 1e-3);
}

TEST_F(OneRadio, AHackRfPassesACleanBeaconAndItsRecordingAndItsHistorySayTheSame) {
  Random random(12);
  const ActiveBeacon beacon = active_beacon(Generation::second, Overlap::none, 2, random);
  const Outcome check = follow("hackrf", beacon, " --save --record " + folder_.path("kept"));
  EXPECT_THAT(check.err, testing::HasSubstr("may miss an overlap of under 10 ms"));
  EXPECT_THAT(ids_with(check, "fail"), testing::IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"),
              testing::IsSupersetOf({"interleave.collision", "ais.sequence", "homer.duty", "homer.off_time",
                                     "homer.sweep_rate_hz", "sgb.message"}))
      << check.out;
  EXPECT_EQ(json::parse(check.out)["hex_id"], beacon.hex_id);
  const json collision = check_of(check, "interleave.collision");
  EXPECT_EQ(collision["burst_starts"], 2);
  // Those that it read were not watched.
  EXPECT_LT(collision["pulses_watched"], collision["pulses"]);
  expect_same_verdicts(check, run("check --plan active --json " + folder_.path("kept")));
  expect_same_verdicts(check, run("history 1 --json --report " + folder_.path("exported.json")));
  expect_same_verdicts(check, run("history --json " + folder_.path("exported.json")));
  EXPECT_THAT(read_file(folder_.path("exported.json")), testing::HasSubstr("\"glimpsed\":\"ais\""));

  // One burst that was read, and no AIS, must not pass for a run that was watched.
  const Outcome brief =
      run("check --plan active --json --duration 6" + radio("hackrf,play=" + folder_.path("play")));
  EXPECT_EQ(check_of(brief, "interleave.collision")["verdict"], "not_observed");
}

TEST_F(OneRadio, AHackRfFindsAHomerThatStopsLateForEachPulse) {
  Random random(9);
  ActiveBeacon beacon = active_beacon(Generation::first, Overlap::homer_at_pulse_start, 2, random);
  beacon.duration_s = beacon.overlaps.at(3).end_s + 1;
  const Outcome check = follow("hackrf", beacon);
  EXPECT_THAT(ids_with(check, "fail"), testing::ElementsAre("interleave.collision")) << check.out;
  EXPECT_THAT(check_of(check, "interleave.collision")["reason"],
              testing::HasSubstr("An AIS pulse and the homer"));
}

TEST_F(OneRadio, AB200FindsAPulseWithinABurstOnceItHasHeardAnAisBurst) {
  Random random(3);
  const ActiveBeacon beacon = active_beacon(Generation::second, Overlap::pulse_in_burst, 4, random);
  const Outcome check = follow("uhd:b200", beacon);
  EXPECT_THAT(check.err, testing::HasSubstr("hears one band at a time"));
  EXPECT_THAT(ids_with(check, "fail"), testing::ElementsAre("interleave.collision")) << check.out;
  EXPECT_NEAR(check_of(check, "interleave.collision")["t"], beacon.overlaps.at(0).begin_s, 0.05);
  // It has seen gaps around pulses, but none around a burst from end to end.
  EXPECT_EQ(check_of(check, "homer.off_time")["verdict"], "not_observed");
}

TEST_F(OneRadio, AB200SeesTheHomerAndAPulseAtOnceUnderOneLo) {
  Random random(9);
  ActiveBeacon beacon = active_beacon(Generation::second, Overlap::homer_at_pulse_end, 2, random);
  beacon.duration_s = beacon.overlaps.at(7).end_s + 1;
  const Outcome check = follow("uhd:b200", beacon);
  EXPECT_THAT(ids_with(check, "fail"), testing::ElementsAre("interleave.collision")) << check.out;
  EXPECT_THAT(check_of(check, "interleave.collision")["reason"],
              testing::HasSubstr("An AIS pulse and the homer"));
}

TEST_F(OneRadio, AnX310WithTwoDaughterboardsHearsAllThreeBandsAtOnceIfItsLinkAllows) {
  REQUIRE_DATA("synthetic/collision");
  const Outcome check = run("check --plan active --json --duration 8.8" +
                            radio("uhd:x310,delay=0.3,play=" + data_path("synthetic/collision")));
  EXPECT_THAT(check.err, testing::HasSubstr("Connect the beacon to both"));
  EXPECT_THAT(ids_with(check, "fail"), testing::ElementsAre("interleave.collision")) << check.out;
  // The pulse and the burst that it lies in were both read.
  const json collision = check_of(check, "interleave.collision");
  EXPECT_NEAR(collision["value"], 0.024, 1e-3);
  EXPECT_LT(collision["uncertainty"], 2e-3);
  EXPECT_THAT(ids_with(check, "pass"), testing::Contains("fgb.length_s"));

  const std::string slow = run("check --plan active --duration 0.2" + radio("x310,link=25e6")).err;
  EXPECT_THAT(slow, testing::AllOf(testing::HasSubstr("only its first daughterboard"),
                                   testing::HasSubstr("one band at a time")));
}

TEST_F(OneRadio, AHackRfWithOldFirmwareHopsByPrediction) {
  EXPECT_THAT(run("check --plan active --duration 0.2" + radio("hackrf,firmware=2021")).err,
              testing::HasSubstr("hears one band at a time"));
}

}  // namespace
}  // namespace bb::test
