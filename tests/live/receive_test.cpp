#include "app/receive/listen.h"
#include "blocks/homer/modulator.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;

class Tester : public Chamber {
 protected:
  static std::string playing(const std::string& name) {
    return ",delay=0.6,play=" + data_path("synthetic/" + name);
  }

  /// From a generator at the radio's input, with 60 dB to come before it.
  void calibrate(const std::string& model, double frequency_hz, int level_dbm) {
    const std::string name = std::to_string(std::lround(frequency_hz));
    const Outcome outcome =
        run("calibrate --carrier-ppm 0.01 --attenuator-db 60:0.3 --carrier " + name + " --level-dbm " +
            std::to_string(level_dbm) + ":0.3" + radio(model + play(name, {carrier(frequency_hz)}, 4)));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }
};

class EachModel : public Tester, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, EachModel, testing::Values("hackrf", "b200", "uhd:b200"),
                         [](const auto& test) { return test.index < 2 ? test.param : "b200_through_uhd"; });

TEST_F(Tester, AUsrpHearsTheHomerAndAisInOneStreamOf56MegasamplesOrSaysThatItCannot) {
  const std::string both = folder_.path("both");
  ASSERT_EQ(run("emulate --preset fgb-epirb --mode self-test --out " + both).status, 0);
  const std::string listen = "decode --json --center 141.75M --rate 56M --duration 4.5";
  const Outcome heard = run(listen + radio("uhd:b200,play=" + both));
  std::multiset<std::string> types;
  for (const json& event : json_lines(heard.out)) types.insert(event["type"]);
  EXPECT_EQ(types, (std::multiset<std::string>{"homer", "ais", "ais"})) << heard.out << heard.err;
  EXPECT_THAT(heard.err, Not(HasSubstr("lost")));
  for (const std::string model : {"x310,link=25e6", "hackrf"}) {
    const Outcome refused = run(listen + radio(model));
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("does not deliver 56 MS/s"));
  }
}

TEST_P(EachModel, CalibratedItPassesAnEmulatorOnAnotherAndItsRecordingSaysTheSame) {
  for (const auto& [frequency_hz, level_dbm] : {std::pair{121.5e6, -43}, {162e6, -30}, {406.04e6, -23}})
    calibrate(GetParam(), frequency_hz, level_dbm);
  const json clock = json::parse(run("calibrate --json" + radio(GetParam())).out)["clocks"][0];
  EXPECT_NEAR(clock["error_ppm"], GetParam() == "hackrf" ? 14 : 1.1, clock["uncertainty_ppm"]);

  // A HackRF's peek at 406 MHz may cut a pulse, and it then asks for another self-test.
  const std::string again = GetParam() == "hackrf" ? " --at 7:self-test" : "";
  const Outcome check = converse(
      "--preset fgb-epirb --mode self-test" + again + radio(GetParam()),
      "check --plan self-test --json --duration 18 --record " + folder_.path("kept") + radio(GetParam()));
  EXPECT_EQ(check.status, 0) << check.out;
  EXPECT_THAT(check.err, HasSubstr("60 dB"));
  const Outcome replay = run("check --plan self-test --json " + folder_.path("kept"));
  EXPECT_EQ(ids_with(replay, "pass"), ids_with(check, "pass"));
  EXPECT_EQ(replay.status, 0);
}

TEST_F(Tester, FollowsTheReferenceSelfTestOnEveryModel) {
  for (const std::string model : {"hackrf", "rtlsdr", "uhd:b200", "x310"}) {
    std::vector<json> events = json_lines(
        run("decode --json --follow self-test --duration 8" + radio(model + playing("fgb-self-test"))).out);
    std::erase_if(events, [](const json& event) { return event["valid"] != true; });
    // One of a HackRF's peeks at 406 MHz may cut a pulse.
    ASSERT_THAT(events.size(), testing::AnyOf(4U, model == "hackrf" ? 3U : 4U)) << model;
    const json& burst = events.back();
    EXPECT_EQ(events[0]["type"], "homer") << model;
    EXPECT_EQ(burst["hex_id"], "35FC003E34FFBFF");
    // An untimed radio finds its time afresh after each hop.
    EXPECT_NEAR(burst["t"].get<double>() - events[1]["t"].get<double>(),
                events[1]["text"] == "EPIRB TEST" ? 0.25 : 0.4, model == "rtlsdr" ? 0.05 : 1e-3);
    EXPECT_NEAR(burst["frequency_hz"], 406040180, burst["measurements"]["frequency_hz"]["uncertainty"]);
    EXPECT_FALSE(burst["measurements"].contains("power_dbm"));
  }
}

TEST_F(Tester, TheChambersFlawsAreOnUnlessTheyAreTurnedOff) {
  REQUIRE_DATA("synthetic/sgb-self-test");
  const auto scatter = [&](const std::string& keys) {
    const json burst = json_lines(run("decode --json --duration 4.2 --rate 2M" +
                                      radio("hackrf" + keys + playing("sgb-self-test")))
                                      .out)
                           .back();
    EXPECT_LT(burst["measurements"]["evm"]["value"].get<double>() -
                  burst["measurements"]["evm"]["uncertainty"].get<double>(),
              0.01)
        << keys;
    return burst["measurements"]["whole_evm"]["value"].get<double>();
  };
  EXPECT_LT(scatter(",ideal=1"), 0.01);
  EXPECT_GT(scatter(""), 0.02);
  EXPECT_GT(scatter(",ideal=1,hand=3"), 0.04);
}

TEST_F(Tester, MergesThreeSelfTestsButDoesNotJudgeTheirOrder) {
  const Outcome check =
      converse("--preset fgb-epirb --mode self-test --at 6:self-test --at 12:self-test" + radio("b200"),
               "check --plan self-test --merge --json --duration 60" + radio("b200"));
  EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"), IsSupersetOf({"self_test.homer_length", "self_test.ais_messages",
                                                     "self_test.burst", "ais.hex_id"}));
  EXPECT_THAT(ids_with(check, "not_observed"), IsSupersetOf({"self_test.order", "fgb.power_dbm"}));
}

TEST_F(Tester, ThreeRadiosFindTheReferenceCollisionAndKeepTheirAlignmentError) {
  REQUIRE_DATA("synthetic/collision");
  const std::string keys = playing("collision");
  const Outcome check = run("check --plan active --json --duration 12 --record " + folder_.path("kept") +
                            radio("uhd:b200" + keys) + radio("hackrf" + keys) + radio("rtlsdr" + keys));
  EXPECT_THAT(ids_with(check, "fail"), Contains("interleave.collision"));
  EXPECT_GT(json::parse(read_file(
                folder_.path("kept/radio3.sigmf-meta")))["captures"][0]["beaconbench:datetime_uncertainty_s"],
            2e-4);
  EXPECT_EQ(ids_with(run("check --plan active --json " + folder_.path("kept")), "fail"),
            ids_with(check, "fail"));
}

TEST_F(Tester, ClippingIsToldWithAdviceAndIsKeptInTheRecording) {
  const Outcome heard = run("decode --json --duration 3.7 --gain 406:VGA=30 --record " +
                            folder_.path("kept") + radio("hackrf" + playing("fgb-self-test")));
  EXPECT_THAT(heard.err, HasSubstr("clips on 406 at AMP=0,LNA=16,VGA=30"));
  for (const std::vector<json>& events : {json_lines(heard.out), decode({folder_.path("kept")})}) {
    const auto burst = std::ranges::find_if(events, [](const json& event) { return event["valid"] == true; });
    ASSERT_NE(burst, events.end());
    EXPECT_EQ((*burst)["clipped"], true);
  }
  EXPECT_THAT(run("decode --record " + folder_.path("kept") + radio("b200")).err, HasSubstr("already holds"));
}

TEST_F(Tester, AnOverflowIsUnheardTime) {
  for (const std::string model : {"hackrf", "rtlsdr", "uhd:b200"}) {
    const std::string kept = folder_.path("kept-" + model);
    EXPECT_THAT(run("decode --duration 1.6 --record " + kept + radio(model + ",overflow=0.7")).err,
                HasSubstr("samples were lost"));
    const Timeline timeline = listen(hw::open_recordings({kept}, {}), {});
    const std::vector<Interval> heard = timeline.coverage.heard(frequencies_of(Band::satellite));
    ASSERT_GE(heard.size(), 2U) << model;
    EXPECT_GT(heard[1].begin_s - heard[0].end_s, 0.05) << model;
  }
}

TEST_F(Tester, ARadioThatIsLostKeepsItsResults) {
  const Outcome check = run("check --plan performance --json --duration 60" +
                            radio("uhd:b200,unplug=4.2" + playing("fgb-self-test")));
  EXPECT_EQ(check.status, 2);
  EXPECT_THAT(check.err, HasSubstr("unplugged"));
  EXPECT_THAT(ids_with(check, "pass"), Contains("fgb.message"));
}

TEST_F(Tester, ARadioThatComesBackIsOpenedAgain) {
  for (const std::string model : {"hackrf,unplug=0.5,replug=1.5", "uhd:b200,stall=0.5"}) {
    const Outcome heard =
        run("decode --json --duration 4 --center 121.5M" +
            radio(model + play("homer", {{homer::modulate(0, 9), 121.5e6, {.offset_hz = 900}}}, 9)));
    EXPECT_EQ(heard.status, 0);
    EXPECT_THAT(heard.err, HasSubstr("It was opened again"));
    EXPECT_GT(json_lines(heard.out).back()["t"], 1.2);
  }
}

TEST_F(Tester, BothBandsOfAWideStreamAreHeardAgainAfterAStall) {
  const std::string both = folder_.path("both");
  ASSERT_EQ(run("emulate --preset fgb-epirb --mode self-test --out " + both).status, 0);
  const Outcome heard = run("decode --json --center 141.75M --rate 56M --duration 8.5" +
                            radio("uhd:b200,stall=0.5,delay=1,play=" + both));
  EXPECT_EQ(heard.status, 0) << heard.err;
  EXPECT_THAT(heard.err, HasSubstr("It was opened again"));
  std::multiset<std::string> types;
  for (const json& event : json_lines(heard.out)) types.insert(event["type"]);
  EXPECT_EQ(types, (std::multiset<std::string>{"homer", "ais", "ais"})) << heard.out << heard.err;
}

TEST_F(Tester, CtrlCGivesTheVerdictSoFar) {
  const Outcome check = interrupt("check --plan active --json" + radio("b200"), "INT", 1.5);
  EXPECT_EQ(check.status, 3);
  EXPECT_THAT(ids_with(check, "pass"), IsEmpty());
}

TEST_F(Tester, CalibrationRefusesWhatIsNoCarrierAndKeepsAFileThatItCannotRead) {
  EXPECT_THAT(run("calibrate --carrier 406.04M --carrier-ppm 0" + radio("b200")).err,
              HasSubstr("no strong, steady and plain carrier"));
  const std::string reference = "calibrate --json --reference-ppm 0.002" + radio("b200,clock=external");
  ASSERT_EQ(run(reference).status, 0);
  EXPECT_EQ(json::parse(run("devices --json" + radio("b200,clock=external")).out)["clock_uncertainty_ppm"],
            0.002);
  EXPECT_EQ(json::parse(run("devices --json" + radio("b200")).out)["clock_uncertainty_ppm"], 2);
  const std::string path =
      folder_.write("data/beaconbench/calibration/chamber-b200.json", R"({"version": 2})");
  EXPECT_THAT(run(reference).err, HasSubstr("newer"));
  EXPECT_EQ(read_file(path), R"({"version": 2})");
}

TEST_F(Tester, TheSweepFindsASpurAndPassesACleanRange) {
  calibrate("x310", 121.5e6, -43);
  calibrate("x310", 162e6, -30);
  const Outcome check =
      run("check --plan spurious --json --duration 4" +
          radio("x310" + play("beacon", {{homer::modulate(0, 9), 121.5e6}, carrier(130.42e6, 0.05)}, 9)));
  EXPECT_EQ(ids_with(check, "fail"), (std::set<std::string>{"spurious.122_137_mhz"})) << check.out;
  EXPECT_EQ(ids_with(check, "pass"), (std::set<std::string>{"spurious.108_121_mhz", "spurious.156_162_mhz"}))
      << check.out;
  EXPECT_NEAR(json::parse(check.out)["checks"][1]["value"], -3, 0.5);
}

TEST_F(Tester, TheSweepTakesNoAliasOrImageOfTheHomerForASpur) {
  for (const std::string model : {"hackrf", "uhd:b200"}) {
    calibrate(model, 121.5e6, -43);
    const Outcome check = run("check --plan spurious --json --duration 4.5" +
                              radio(model + play("beacon", {{homer::modulate(0, 9), 121.5e6}}, 9)));
    EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
    EXPECT_THAT(ids_with(check, "pass"), Contains("spurious.108_121_mhz")) << check.out;
  }
}

TEST_F(Tester, NoDefaultPathOpensANetworkSocket) {
  const std::string library = BEACONBENCH_BUILD "/stand_ins/libstand_in_no_network.so";
  // The guard is shown to work on a socket that is never connected.
  ASSERT_THAT(run_shell("LD_PRELOAD=" + library + " perl -e 'socket(S, 2, 2, 0)' 2>&1").out,
              HasSubstr("SOCKET"));
  // Each must also do its work, or it may have ended before it came to a socket.
  const std::tuple<std::string, int, std::string> commands[] = {
      {"devices", 0, "driver=chamber"},
      {"demo", 0, "Verdict: PASS"},
      {"decode --duration 0.2" + radio("uhd:b200"), 0, "no signal was found"},
      {"emulate --shielded --ais-test 3 --duration 1" + radio("hackrf"), 0, "The transmitter is off"},
      {"decode --device type=b200,serial=none", 2, "no such radio was found"},
      {"decode --device driver=rtlsdr,serial=none", 2, "no such radio was found"}};
  for (const auto& [command, status, words] : commands) {
    const Outcome outcome = run(command, clock_->environment(library));
    EXPECT_EQ(outcome.status, status) << command << '\n' << outcome.err;
    EXPECT_THAT(outcome.out + outcome.err, testing::AllOf(HasSubstr(words), Not(HasSubstr("SOCKET"))))
        << command;
  }
}

TEST_F(Tester, AHackRfOnAReferenceThatWasNotStatedGetsNoCorrection) {
  calibrate("hackrf", 406.04e6, -23);
  const auto uncertainty_ppm = [&](const std::string& keys) {
    return json::parse(run("devices --json" + radio(keys)).out)["clock_uncertainty_ppm"].get<double>();
  };
  EXPECT_LT(uncertainty_ppm("hackrf"), 3);
  EXPECT_EQ(uncertainty_ppm("hackrf,reference=1"), 20);
  EXPECT_THAT(run("calibrate --carrier 406.04M --carrier-ppm 0" + radio("hackrf,reference=1")).err,
              HasSubstr("reports a reference"));
  EXPECT_THAT(run("decode" + radio("hackrf,clock=external")).err, HasSubstr("lock"));
}

}  // namespace
}  // namespace bb::test
