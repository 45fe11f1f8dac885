// Calibrating a virtual radio with no signal generator, and finding its gain.
#include "tests/live/chamber.h"
#include "tests/support/ships.h"

namespace bb::test {
namespace {

class Calibrating : public Chamber {
 protected:
  static std::string self_test() { return ",delay=0.6,play=" + data_path("synthetic/fgb-self-test"); }
};

TEST_F(Calibrating, ShipsGiveADonglesClockWhichThenSettlesThe406Frequency) {
  take_long_ticks();
  Random random(1);
  std::vector<Ship> ships = honest_ships(5, random);
  for (Ship& ship : ships) ship.interval_s = 2;
  hw::copy(*make_scene_source(reports_of(ships, 20, random), {"", 162e6, 96e3, 20}),
           *hw::create_sigmf(folder_.path("ships/ais"), {.rate_hz = 96e3, .start = hw::kSimulationStart}));
  const std::string dongle = "rtlsdr,ppm=93";
  const std::string check =
      "check --plan self-test --json --duration 4 --center 406.05M --rate 1M" + radio(dongle + self_test());
  EXPECT_EQ(check_of(run(check), "fgb.frequency_hz")["verdict"], "inconclusive");
  const Outcome outcome = run("calibrate --against ais --json --duration 20 --rate 1M" +
                              radio(dongle + ",play=" + folder_.path("ships")));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(json::parse(outcome.out)["error_ppm"], 93.1, json::parse(outcome.out)["uncertainty_ppm"]);
  const json frequency = check_of(run(check), "fgb.frequency_hz");
  EXPECT_EQ(frequency["verdict"], "pass");
  EXPECT_NEAR(frequency["value"], 406040180, frequency["uncertainty"]);
}

TEST_F(Calibrating, TheComputersClockCountsOnlyWhileItIsSynchronisedAndItsErrorCountsToo) {
  const std::string command =
      "calibrate --against computer --json --duration 120 --rate 250k" + radio("rtlsdr,ppm=-71,ideal=1");
  EXPECT_THAT(run(command).err, testing::HasSubstr("not synchronised"));
  const Outcome outcome = run(command, "DRIVEN_CLOCK_ERROR_S=0.001");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const json found = json::parse(outcome.out);
  EXPECT_NEAR(found["error_ppm"], -71, found["uncertainty_ppm"]);
  EXPECT_GT(found["uncertainty_ppm"], 16);
  EXPECT_EQ(found["clocks"][0]["error_ppm"], found["error_ppm"]);
  EXPECT_EQ(json::parse(run(command, "DRIVEN_CLOCK_ERROR_S=0.002").out)["clocks"], found["clocks"]);
  EXPECT_THAT(run(command, "DRIVEN_CLOCK_ERROR_S=0.1").err, testing::HasSubstr("was not stored"));
}

TEST_F(Calibrating, AKnownBeaconGivesTheLevelAtAGainFoundFromItsFirstSelfTest) {
  // Each opening of the radio plays the self-test again. It clips at the usual gain.
  const std::string strong = radio("b200,loss=-12" + self_test());
  EXPECT_THAT(run("calibrate --against beacon --beacon-dbm 406=5" + strong).err,
              testing::HasSubstr("5 W is 37 dBm"));
  const Outcome outcome =
      run("calibrate --against beacon --beacon-dbm 406=37:0.3,ais=30,homer=17 --duration 8 --json" + strong);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, testing::HasSubstr("once more"));
  EXPECT_EQ(json::parse(outcome.out)["powers"][2]["gains"], "PGA=10");
  const Outcome same = run("check --plan self-test --json --duration 8" + strong);
  EXPECT_THAT(same.err, testing::Not(testing::HasSubstr("once more")));
  EXPECT_EQ(check_of(same, "fgb.power_dbm")["verdict"], "pass");
  const Outcome weak =
      run("check --plan self-test --json --duration 8 --gain 16" + radio("b200,loss=-5" + self_test()));
  EXPECT_EQ(check_of(weak, "fgb.power_dbm")["verdict"], "fail");
  EXPECT_NEAR(check_of(weak, "fgb.power_dbm")["value"], 30, 0.2);
  EXPECT_THAT(weak.err, testing::HasSubstr("adds ±1.0 dB"));
}

TEST_F(Calibrating, AnotherBeaconsSelfTestDoesNotTakeTheFirstOnesPlace) {
  auto sending = std::async(std::launch::async, [&] {
    const std::string send = "emulate --shielded --mode self-test" + radio("b200") + "--preset ";
    return run(send + "fgb-epirb", "", "; sleep 3; " BEACONBENCH_PROGRAM " " + send + "sgb-epirb 2>&1");
  });
  const Outcome check = run("check --plan annual --json --duration 12" + radio("b200,loss=-12"));
  EXPECT_THAT(check.out, testing::HasSubstr("was set aside"));
  EXPECT_THAT(ids_with(check, "pass"), testing::Contains("fgb.message")) << check.out;
  EXPECT_EQ(sending.get().status, 0);
}

TEST_F(Calibrating, AFirstSelfTestStandsIfNoSecondComes) {
  const Outcome check = converse("--preset fgb-epirb --mode self-test" + radio("b200"),
                                 "check --plan annual --json --duration 7" + radio("b200,loss=-12"));
  EXPECT_THAT(check.err, testing::HasSubstr("once more"));
  EXPECT_THAT(ids_with(check, "pass"), testing::Contains("beacon.present"));
  EXPECT_THAT(ids_with(check, "fail"), testing::IsEmpty());
}

}  // namespace
}  // namespace bb::test
