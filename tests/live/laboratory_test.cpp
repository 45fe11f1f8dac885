// Campaigns, and the laboratory's plans, with the real program on virtual radios.
#include "blocks/homer/modulator.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace laboratory {

using testing::HasSubstr;

class Laboratory : public Chamber {
 protected:
  /// Gives the keys that play a unit's carrier.
  std::string keyed(double duration_s) const {
    return play("unit", {carrier(161.975e6 + 120, 0.4)}, duration_s);
  }
};

TEST_F(Laboratory, ACampaignOutlivesAKillAndAnUnpluggedRadio) {
  take_long_ticks();
  const std::string file =
      folder_.write("c.toml",
                    "title = \"Drift\"\n[[stage]]\ntitle = \"Warming\"\nplan = \"ais-carrier\"\nduration_s = "
                    "1\nat_h = [0, 0.002, 0.004]\nmost_gap_h = 1\n");
  const std::string settings = " --json --full-scale-dbm ais=39 --clock-uncertainty-ppm 2 ";
  EXPECT_EQ(
      interrupt("campaign " + file + " --ready" + settings + radio("b200" + keyed(3)), "KILL", 5).status,
      137);
  const Outcome halfway = run("campaign --resume 1 --json");
  EXPECT_EQ(halfway.status, 3);
  EXPECT_THAT(ids_with(halfway, "pass"), testing::Contains("ais.frequency_hz"));
  const Outcome resumed = run("campaign --resume 1 --report " + folder_.path("c.pdf") + settings +
                              radio("b200,unplug=1,replug=30" + keyed(3)));
  EXPECT_THAT(resumed.err, HasSubstr("tried again"));
  EXPECT_EQ(resumed.status, 0) << resumed.out << resumed.err;
  EXPECT_THAT(read_file(folder_.path("c.pdf")), testing::StartsWith("%PDF"));
}

TEST_F(Laboratory, ADongleSweepsAUnitsEmissionsAndSaysWhatItCannotReach) {
  take_long_ticks();
  const Outcome check =
      run("check --plan class-b-spurious --json --duration 12" + radio("rtlsdr" + keyed(14)));
  EXPECT_EQ(check.status, 3) << check.out << check.err;
  EXPECT_THAT(check.out, testing::AllOf(HasSubstr("The strongest that was heard is at"),
                                        HasSubstr("The radio did not hear 0.009 to")));
}

TEST_F(Laboratory, OneRadioHearsTheHomersWholeMask) {
  const Outcome check = run("check --plan homer-mask --json --duration 2" +
                            radio("b200" + play("homer", {{homer::modulate(0, 4, {}), 121.5e6}}, 4)));
  EXPECT_EQ(check.status, 0) << check.out << check.err;
}

TEST_F(Laboratory, TheTruePositionIsFedAsSentencesThatGpsdReads) {
  const std::string port = folder_.write("port", "");
  run("check --plan external-position --duration 3 --true-position -33.8568,-151.2153 --feed-nmea " + port +
      radio("b200"));
  EXPECT_THAT(read_file(port), testing::AllOf(HasSubstr("$GPGGA"), HasSubstr("$GPGNS"), HasSubstr("$GPRMC")));
  EXPECT_THAT(run_shell("gpsdecode < " + port).out,
              HasSubstr("\"lat\":-33.856800000,\"lon\":-151.215300000"));
}

}  // namespace laboratory
}  // namespace bb::test
