// A few short runs on the wall clock, which show that the program keeps up with a radio.
#include "hw/host_clock.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

class RealTime : public Chamber {
 protected:
  RealTime() { clock_.reset(); }
};

TEST_F(RealTime, AHackRfHearsTheReferenceBurstAndTakesAsLongAsItListens) {
  const double before_s = hw::host_s();
  const Outcome heard =
      run("decode --json --duration 3.5" + radio("hackrf,play=" + data_path("synthetic/fgb-self-test")));
  EXPECT_GT(hw::host_s() - before_s, 3.5);
  EXPECT_THAT(heard.out, testing::HasSubstr("35FC003E34FFBFF")) << heard.err;
}

TEST_F(RealTime, AB200SendsAnAisMessageThatAnotherReads) {
  const Outcome heard = converse("--preset fgb-epirb --mode self-test" + radio("uhd:b200"),
                                 "decode --json --follow self-test --duration 30" + radio("b200"));
  EXPECT_THAT(heard.out, testing::HasSubstr("\"mmsi\":97400")) << heard.err << sent_.err;
}

TEST_F(RealTime, CtrlCKeysTheTransmitterOff) {
  const Outcome outcome =
      interrupt("emulate --shielded --ais-test carrier --duration 30" + radio("b200" + logged()), "INT", 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("Stopped"));
  EXPECT_LT(keyed_times().back().second.end_s, 2);
}

}  // namespace
}  // namespace bb::test
