// What leaves a transmitter, as the chamber received it.
#include <poll.h>

#include "app/transmit/duplex_link.h"
#include "blocks/fgb/codec.h"
#include "hw/host_clock.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;

class Interlock : public Chamber {
 protected:
  void expect_refusal(const std::string& arguments, const std::string& cause) {
    for (const char* model : {"hackrf", "uhd:b200"}) {
      const Outcome outcome = run("emulate " + arguments + radio(model + logged()));
      EXPECT_EQ(outcome.status, 2) << arguments;
      EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("interlock"), HasSubstr(cause))) << arguments;
      EXPECT_FALSE(has_sent()) << arguments;
    }
  }
};

const std::string kOperational =
    "FFFE2F" + fgb::encode({{{"country", 431}, {"protocol_code", 6}}}).hex().substr(6);

TEST_F(Interlock, NothingLeavesWithoutTheOperatorsWordAndItIsNotRemembered) {
  ASSERT_EQ(run("emulate --shielded --ais-test carrier --duration 1" + radio("b200" + logged())).status, 0);
  ASSERT_TRUE(has_sent());
  std::filesystem::remove_all(folder_.path("log"));
  for (const char* what : {"--preset fgb-epirb --mode self-test",
                           "--preset sgb-epirb --training-frequency 433.9M", "--ais-test carrier"})
    expect_refusal(what, "--shielded");
}

TEST_F(Interlock, NoOperationalAlertLeavesByAnyRoute) {
  const std::string first =
      folder_.write("1.toml", "generation = 1\n[message]\ncountry = 431\nprotocol_code = 6\n");
  const std::string second = folder_.write("2.toml", "generation = 2\n[message]\ncountry = 431\n");
  const std::string station =
      folder_.write("3.toml", "generation = 2\n[message]\ntest_protocol = true\n[ais]\nmmsi = 974010001\n");
  // Its raw bits say "test", but BCH-1 turns them back.
  Bits disguised = Bits::from_hex(kOperational);
  disguised.flip(37);
  for (const std::string& route :
       {"--profile " + first, "--duration 2 --profile " + first, "--profile " + second,
        "--mode self-test --at 20:on --profile " + second, "--preset fgb-epirb --message " + kOperational,
        "--preset fgb-epirb --message " + disguised.hex(), "--training-frequency 433.9M --profile " + first})
    expect_refusal("--shielded " + route, "real alert");
  expect_refusal("--shielded --preset fgb-epirb --fault bit-errors=9", "real alert");
  expect_refusal("--shielded --preset sgb-epirb --fault bit-errors=12", "real alert");
  expect_refusal("--shielded --mode self-test --profile " + station, "97400");
  expect_refusal("--shielded --preset fgb-epirb --training-frequency 243M", "243 MHz");
}

TEST_F(Interlock, AnActiveHomerOn243IsSentByTheRadioThatIsGivenThatBand) {
  take_long_ticks();
  const Outcome outcome = run("emulate --shielded --preset fgb-elt --duration 54" + radio("b200") +
                              radio("b200,band=243,instance=b" + logged()));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, testing::Not(HasSubstr("band=243")));
  EXPECT_NEAR(keyed_times().at(0).first, 243e6, 1e6);
}

TEST_F(Interlock, NoByProductOfATrainingFrequencyFallsOnADistressFrequency) {
  const std::string beacon = "--shielded --ais-test carrier --duration 1 --training-frequency ";
  expect_refusal(beacon + "135.35M", "third harmonic, 406.05 MHz");
  // The LO stands 500 kHz above the signal at 2 MS/s, but a B2xx's stays at 142.8 MHz over VHF.
  for (const auto& [arguments, model, cause] :
       {std::tuple{"134.85M --rate 2M", "x310", "LO at 135.35 MHz, the LO's third harmonic"},
        {"80.5M", "uhd:b200", "of 243 MHz"},
        {"128.8M", "uhd:b200", "LO at 142.80 MHz, the mirror image falls on 156.80"}}) {
    const Outcome outcome = run("emulate " + beacon + arguments + radio(model + logged()));
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("interlock"), HasSubstr(cause)));
    EXPECT_FALSE(has_sent()) << arguments;
  }
  EXPECT_EQ(run("emulate " + beacon + "134.85M" + radio("uhd:b200")).status, 0);
}

TEST_F(Interlock, AnOperationalBeaconsSelfTestLeavesAsASelfTest) {
  ASSERT_EQ(run("emulate --shielded --preset fgb-epirb --mode self-test --fault bit-errors --message " +
                kOperational + radio("uhd:b200" + logged()))
                .status,
            0);
  const json burst = decode({folder_.path("log")}).back();
  EXPECT_TRUE(burst["self_test"] == true && burst["test_protocol"] == false && burst["corrected_bits"] == 2)
      << burst;
}

TEST_F(Interlock, TheWatchdogEndsAStuckCarrier) {
  for (const char* model : {"hackrf", "uhd:b200"}) {
    const Outcome outcome =
        run("emulate --shielded --preset fgb-epirb --mode self-test --fault stuck-carrier=50" +
            radio(model + logged()));
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("watchdog"));
    EXPECT_NEAR(keyed_times().back().first, 406e6, 1e6);
    EXPECT_LT(keyed_times().back().second.end_s, 2.5 + 5.6) << model;
  }
}

TEST_F(Interlock, CtrlCAndItsKinKeyTheTransmitterOff) {
  for (const auto& [model, name] :
       {std::pair{"hackrf", "INT"}, {"uhd:b200", "INT"}, {"b200", "HUP"}, {"hackrf", "TSTP"}}) {
    const Outcome outcome =
        interrupt("emulate --shielded --ais-test carrier --duration 30" + radio(model + logged()), name, 2.5);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("Stopped"));
    EXPECT_LT(keyed_times().back().second.end_s, 1.9) << model;
  }
}

TEST_F(Interlock, AnErrorInAConversationKeysOffAtOnce) {
  struct Failing : emulator::Transceiver {
    void hear(const Event& /*frame*/) override {}
    std::vector<emulator::Emission> take_until(double /*t_s*/) override {
      throw InputError("shield", "it leaks");
    }
  } transceiver;
  live::Interlock interlock({true, {{"driver=chamber,model=b200,air=" + folder_.path("air")}}}, {}, 60,
                            [](const live::Mishap&) {});
  const double zero_s = hw::host_s();
  interlock.start(zero_s);
  ASSERT_FALSE(interlock.is_stopped());
  EXPECT_THROW(live::DuplexLink().run(transceiver, interlock, zero_s, 60, nullptr, {}), InputError);
  EXPECT_TRUE(interlock.is_stopped());
}

TEST_F(Interlock, AnErrorOnOneRadioKeysOffTheOthers) {
  for (const char* mishap : {"unplug=0.5", "stall=0.5"}) {
    // Its homer lasts 2.9 s from 2 s, and 406 MHz would follow.
    const std::string profile = folder_.write(
        "p.toml", "generation = 1\n[message]\nprotocol_code = 14\n[homer]\nsweep_rate_hz = 1\n[ais]\n");
    const Outcome outcome = run("emulate --shielded --mode self-test --profile " + profile +
                                radio(std::string("b200,") + mishap) + radio("hackrf" + logged()));
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("plugged"));
    EXPECT_FALSE(has_sent());
  }
}

TEST_F(Interlock, ARadioThatStallsInABurstIsKeyedOffAndWhatWasLostIsTold) {
  for (const char* model : {"uhd:b200,stall=3.2", "hackrf,stall=3.2"}) {
    const Outcome outcome = run("emulate --shielded --ais-test carrier --duration 9" + radio(model));
    EXPECT_EQ(outcome.status, 2) << model;
    EXPECT_THAT(outcome.err, testing::ContainsRegex("from 0.[0-9]+ s on was cut short")) << model;
  }
}

using Sending = Chamber;

TEST_F(Sending, IsKeyedOffBetweenBurstsWithTheLoOffTheChannel) {
  for (const char* model : {"hackrf", "uhd:x310"}) {
    converse("--preset fgb-epirb --mode self-test" + radio(model + logged()), "devices" + radio("rtlsdr"));
    double keyed_s = 0;
    for (const auto& [lo_hz, time] : keyed_times()) {
      keyed_s += time.length_s();
      for (const Band band : kBands) EXPECT_GT(std::abs(lo_hz - info(band).center_hz), 200e3);
    }
    // Of 2.9 s, 1.53 s are signal.
    EXPECT_NEAR(keyed_s, 1.75, 0.25) << model;
  }
}

TEST_F(Sending, ALateOrSplitBurstIsReported) {
  for (const char* model : {"hackrf", "b200", "uhd:b200"}) {
    EXPECT_THAT(run("emulate --shielded --ais-test carrier --duration 2" +
                    radio(model + std::string(",overflow=1.7")))
                    .err,
                HasSubstr("split"))
        << model;
    EXPECT_THAT(
        run("emulate --shielded --ais-test 1 --duration 2" + radio(model + std::string(",overflow=1.5"))).err,
        HasSubstr("late"))
        << model;
  }
}

TEST_F(Sending, ARadioSaysBeforeItStartsWhatItCannotKeep) {
  const std::string beacon = "emulate --shielded --preset fgb-epirb --duration 1";
  // A change of gain needs a new stream.
  EXPECT_THAT(run(beacon + " --gain ais:6" + radio("hackrf")).err,
              testing::ContainsRegex("where 50 are allowed.*ON AIR"));
  for (const char* model : {"hackrf", "uhd:b200"})
    EXPECT_THAT(run(beacon + radio(model)).err,
                testing::AllOf(HasSubstr("ON AIR"), Not(HasSubstr("allowed"))));
  EXPECT_THAT(run(beacon + radio("rtlsdr")).err, HasSubstr("cannot transmit"));
  EXPECT_THAT(run(beacon + " --fault collision" + radio("b200")).err, HasSubstr("one signal at a time"));
}

TEST_F(Sending, ATrainingFrequencyCarriesAllThreeSignals) {
  std::set<std::string> types;
  const Outcome heard = converse(
      "--preset fgb-epirb --mode self-test --training-frequency 433.9M" + radio("uhd:b200" + logged()),
      "decode --json --center 433.9M --duration 7" + radio("b200"));
  for (const json& event : json_lines(heard.out))
    types.insert(event["valid"] == true ? event["type"].get<std::string>() : "");
  EXPECT_THAT(types, IsSupersetOf({"homer", "ais", "fgb"}));
  for (const auto& [lo_hz, time] : keyed_times()) EXPECT_NEAR(lo_hz, 433.9e6, 1e6);
}

TEST_F(Sending, OneB200KeepsTheWholeInterleaveBeforeThreeRadios) {
  take_long_ticks();
  const std::string tester = radio("uhd:x310,clock=gpsdo,time=gpsdo");
  const Outcome check =
      converse("--preset sgb-epirb --position 35,139 --duration 62 --seed 4" + radio("uhd:b200"),
               "check --plan active --json --duration 60" + tester + tester + tester);
  EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"),
              IsSupersetOf({"interleave.collision", "homer.off_time", "homer.sweep_continuity",
                            "ais.sequence", "ais.slot_time_s"}))
      << check.out;
}

/// Our back end, and the search of Debian's SoapyHackRF, over the stand-in libhackrf.
class RealHackRfModule : public Chamber {
 protected:
  std::string stand_in(const std::string& keys = "") const {
    return "LD_LIBRARY_PATH=" BEACONBENCH_BUILD "/stand_ins STAND_IN_CALLS=" + folder_.path("calls") +
           " STAND_IN_HACKRF=air=" + folder_.path("air") + keys;
  }
  std::vector<std::string> calls() const { return split(read_file(folder_.path("calls")), '\n'); }
};

TEST_F(RealHackRfModule, IsListedAndCarriesASelfTestBothWays) {
  EXPECT_THAT(run("devices", stand_in()).out,
              HasSubstr("driver=hackrf,serial=00000000000000000000000000000406"));
  const Outcome check =
      converse("--preset fgb-epirb --mode self-test --at 7:self-test --device driver=hackrf",
               "check --plan self-test --json --duration 18 --clock-uncertainty-ppm 0 --device driver=hackrf "
               "--full-scale-dbm 406=43,ais=36,homer=23",
               stand_in());
  EXPECT_EQ(check.status, 0) << check.out;
  EXPECT_THAT(calls(), Not(Contains("amp 1")));
  EXPECT_EQ(std::ranges::count(calls(), "key on"), std::ranges::count(calls(), "key off"));
  EXPECT_GE(std::ranges::count(calls(), "key on"), 3);
}

TEST_F(RealHackRfModule, TheAmplifierIsOnOnlyWhenItIsNamed) {
  const std::string send =
      "emulate --shielded --ais-test carrier --duration 1 --device driver=hackrf --gain ";
  ASSERT_EQ(run(send + "40", stand_in()).status, 0);
  EXPECT_THAT((std::vector{calls().at(0), calls().at(1)}), testing::ElementsAre("amp 0", "tx gain 0"));
  EXPECT_THAT(calls(), testing::AllOf(Contains("tx gain 40"), Not(Contains("amp 1"))));
  ASSERT_EQ(run(send + "AMP=14", stand_in()).status, 0);
  EXPECT_THAT(calls(), Contains("amp 1"));
}

TEST_F(RealHackRfModule, ATuningErrorStopsTheRun) {
  const Outcome outcome = run("emulate --shielded --ais-test carrier --duration 1 --device driver=hackrf",
                              stand_in() + " STAND_IN_NO_TUNING=1");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("hackrf_set_freq"));
  EXPECT_THAT(calls(), Not(Contains("key on")));
}

TEST_F(RealHackRfModule, AKilledProgramLeavesItOffTheAir) {
  std::filesystem::create_directory(folder_.path("firmware"));
  const Outcome outcome =
      run("emulate --shielded --ais-test carrier --duration 30 --rate 2M --device driver=hackrf",
          stand_in() + " STAND_IN_FIRMWARE=" + folder_.path("firmware"),
          " >/dev/null & sleep 2; cat " + folder_.path("firmware/keyed") + "; kill -s KILL $!; wait $!");
  EXPECT_EQ(outcome.out, "2097152") << outcome.err;
  EXPECT_THAT(calls(), Not(Contains("key off")));
  // The keeper is an orphan now, for which the driven clock does not wait.
  const auto is_keyed = [&] { return std::filesystem::exists(folder_.path("firmware/keyed")); };
  for (int tries = 0; tries < 3000 && is_keyed(); ++tries) poll(nullptr, 0, 10);
  EXPECT_FALSE(is_keyed());
  EXPECT_EQ(read_file(folder_.path("firmware/limit")), "0");
}

TEST_F(RealHackRfModule, FirmwareWithoutAnUnderrunLimitListensButDoesNotSend) {
  const std::string old = stand_in() + " STAND_IN_OLD_FIRMWARE=1";
  for (const std::string device : {"driver=hackrf", "type=soapy,driver=hackrf"}) {
    const Outcome outcome = run("emulate --shielded --ais-test carrier --duration 1 --device " + device, old);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("2022.09.1"));
  }
  EXPECT_EQ(run("decode --duration 0.1 --rate 2M --device driver=hackrf", old).status, 0);
  EXPECT_THAT(calls(), Not(Contains("key on")));
}

TEST_F(RealHackRfModule, OneThatFallsSilentIsNoticed) {
  EXPECT_THAT(run("decode --duration 4 --device driver=hackrf", stand_in(",unplug=1")).err,
              HasSubstr("stopped giving samples"));
}

}  // namespace
}  // namespace bb::test
