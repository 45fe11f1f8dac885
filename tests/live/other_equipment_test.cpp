// Class B and small craft, on virtual radios.
#include "app/bench/broadcast.h"
#include "hw/host_clock.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;

class OtherEquipment : public Chamber {
 protected:
  /// The preset, without its first minute of listening.
  std::string unit(const std::string& keys = "") const {
    return "--profile " +
           folder_.write("b.toml", "[class_b]\nlistening_s = 0\n" + keys +
                                       "[position]\nlatitude = 34.6\nlongitude = 139.9\nspeed_kn = 6\n");
  }
  std::string transmitter(const std::string& model) const {
    return radio(model).replace(0, 9, " --transmitter");
  }
};

TEST_F(OtherEquipment, ThePresetAnswersEveryCommandOfTheExaminer) {
  take_long_ticks();
  // It ends once the interrogation has been answered; the end of the quiet time is left to the quick tests.
  const Outcome check = converse(unit() + " --duration 152" + radio("uhd:b200"),
                                 "check --plan class-b --json --observe 0 --duration 152 --shielded" +
                                     transmitter("uhd:b200") + radio("b200"));
  EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"),
              IsSupersetOf({"class_b.start_s", "class_b.assigned_interval", "class_b.busy_slot",
                            "class_b.reservation", "class_b.channel_change", "class_b.interrogation"}))
      << check.out;
}

TEST_F(OtherEquipment, BothEndsSendOnTimeWithOneUsrpEachOnAPulsePerSecond) {
  take_long_ticks();
  const std::string usrp = "uhd:b200,clock=gpsdo,time=gpsdo";
  const auto first_sent = [&](const std::string& log) {
    return *hw::open_sigmf(folder_.path(log + "/sent.sigmf-meta"), {})->info().start;
  };
  auto examining = std::async(std::launch::async, [&] {
    return run("check --plan class-b --json --observe 0 --duration 9 --shielded" +
               transmitter(usrp + logged()) + radio(usrp + logged()));
  });
  const std::string profile = unit().substr(std::strlen("--profile "));
  const std::string device = "type=soapy,driver=chamber,clock=gpsdo,time=gpsdo,air=" + folder_.path("air") +
                             ",log=" + folder_.path("unit");
  hw::UtcTime start;
  std::vector<double> due_s;
  live::broadcast(
      {.profile = emulator::parse_profile(read_file(profile), profile), .duration_s = 8}, {true, {{device}}},
      {[&](const Phrases&, hw::UtcTime zero) { start = zero; },
       [&](const emulator::Emission& emission) { due_s.push_back(emission.slot.time.begin_s); },
       [](const live::Mishap& mishap) { ADD_FAILURE() << english(describe(mishap)); }, [](double) {}},
      {});
  const Outcome check = examining.get();
  ASSERT_FALSE(due_s.empty());
  EXPECT_NEAR(hw::seconds_between(start, first_sent("unit")), due_s[0], 0.005);
  // The base station answers as soon as it has heard the unit.
  ASSERT_TRUE(has_sent()) << check.err;
  EXPECT_NEAR(hw::seconds_between(first_sent("unit"), first_sent("log")), 1, 0.8) << check.err;
}

TEST_F(OtherEquipment, PacketsAreCountedInTheUnitsOutput) {
  take_long_ticks();
  const std::string port = folder_.write("unit.nmea", "");
  const auto test = [&](const std::string& loss) {
    // The preset only listens for a minute, so no report of its own hides a packet.
    return converse("--preset class-b --duration 10 --nmea-out " + port + radio("b200,loss=" + loss),
                    "check --plan packet-error --json --shielded --packets 16 --case co_channel --output-dbm "
                    "-72:0.5 --unit-nmea " +
                        port + transmitter("b200"));
  };
  const Outcome good = test("0");
  EXPECT_EQ(good.status, 0) << good.out;
  // A deaf receiver still hears the strong pilots.
  const Outcome deaf = test("52");
  EXPECT_EQ(deaf.status, 1) << deaf.out;
}

TEST_F(OtherEquipment, ThePresetAnswersADscCallFromAnotherChannel) {
  take_long_ticks();
  // A little before the first time at which a unit watches channel 70.
  hw::sleep_for(std::fmod(900 + 308 - std::fmod(hw::time_of_day_s(hw::utc_at(hw::host_s())), 900), 900));
  const std::string port = folder_.write("unit.nmea", "");
  const Outcome check =
      converse(unit("dsc = true\n") + " --duration 44 --nmea-out " + port + radio("b200"),
               "check --plan class-b-dialogue --json --duration 44 --shielded --unit-nmea " + port +
                   transmitter("b200") + radio("b200"));
  EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"), testing::Contains("class_b.dsc"))
      << check.out << check.err << sent_.out;
  EXPECT_THAT(check.out, HasSubstr("not sent often enough: 1, 2, 3, 5,"));
}

TEST_F(OtherEquipment, TheOperatorIsAskedForAChangeOfStaticDataAndItIsTimed) {
  take_long_ticks();
  const Outcome check = converse(
      unit("renamed_at_s = 43\nnew_name = \"NEW\"\n") + " --duration 76" + radio("b200"),
      "check --plan static-change --json --duration 76" + radio("b200") + "<" + folder_.write("keys", "\n"));
  EXPECT_THAT(check.err, HasSubstr("new ship's name"));
  EXPECT_THAT(ids_with(check, "pass"), testing::Contains("class_b.static_change")) << check.out;
}

TEST_F(OtherEquipment, TheCarrierThatTriesCarrierSenseKeepsAHackRfKeyedThroughout) {
  const Outcome check =
      converse(unit() + " --duration 13" + radio("b200"),
               "check --plan carrier-sense --json --duration 13 --shielded --output-dbm -80" +
                   transmitter("hackrf" + logged()) + radio("b200"));
  EXPECT_THAT(ids_with(check, "not_observed"),
              testing::ElementsAre("class_b.sense_threshold", "class_b.sense_window"));
  ASSERT_EQ(keyed_times().size(), 1U) << check.err;
  EXPECT_GT(keyed_times()[0].second.length_s(), 4);
}

TEST_F(OtherEquipment, ASecondRadioInterferesWhereItShouldAndAGeneratorNeedsItsOperator) {
  const std::string port = folder_.write("unit.nmea", "");
  const std::string test =
      "check --plan packet-error --json --shielded --packets 16 --output-dbm -72:0.5 "
      "--case spurious_response --unit-nmea " +
      port + transmitter("b200");
  const Outcome check = converse("--preset class-b --duration 22 --nmea-out " + port + radio("b200"),
                                 test + "--responses 161.475M --interferer-dbm -8:0.5" +
                                     radio("hackrf" + logged()).replace(0, 9, " --interferer"));
  EXPECT_EQ(check.status, 0) << check.out << check.err;
  // The log holds the last step. At its usual distance, the LO's leak would lie on AIS 1.
  const auto [lo_hz, time] = keyed_times().at(0);
  EXPECT_NEAR(lo_hz, 161.907e6, 5e3);
  EXPECT_GT(time.length_s(), 32 * 3 * ais::kSlotS);
  const std::string guided = test + "--generator --responses 121.5M,119.175M";
  const Outcome alone = run(guided + " </dev/null");
  EXPECT_THAT(ids_with(alone, "not_observed"), testing::ElementsAre("packet_error.spurious_response"));
  EXPECT_THAT(alone.out, HasSubstr("Nobody confirmed"));
  const Outcome led = converse("--preset class-b --duration 22 --nmea-out " + port + radio("b200"),
                               guided + " <" + folder_.write("keys", "\n\n\n\n"));
  EXPECT_THAT(led.err, testing::AllOf(HasSubstr("119.1750 MHz, FM"), testing::Not(HasSubstr("121.5"))));
  EXPECT_THAT(led.out, testing::AllOf(HasSubstr("121.5000 MHz was left out"), HasSubstr("passed at 2 of 4")));
}

TEST_F(OtherEquipment, ASmallCraftsTestCallCrossesTheChamber) {
  const Outcome check = converse("--preset small-craft" + radio("hackrf"),
                                 "check --plan small-craft --json --duration 9" + radio("x310"));
  EXPECT_THAT(ids_with(check, "pass"), IsSupersetOf({"small_craft.format", "small_craft.modulation_factor",
                                                     "small_craft.lead_tone_hz"}))
      << check.out;
}

TEST_F(OtherEquipment, TheInterlockStandsBeforeThemAll) {
  const auto craft = [&](const std::string& keys) {
    return "emulate --shielded --profile " +
           folder_.write("c.toml", "[small_craft]\nstation_id = \"1921234560\"\n" + keys);
  };
  const auto expect_refusal = [&](const std::string& arguments, const std::string& cause) {
    const Outcome outcome = run(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("interlock"), HasSubstr(cause))) << arguments;
    EXPECT_FALSE(has_sent()) << arguments;
  };
  const std::string sender = "x310" + logged();
  expect_refusal(craft("call_type = \"0199\"\n") + radio(sender), "0399");
  expect_refusal(craft("call_type = \"0299\"\n") + " --mode self-test --at 9:on" + radio(sender), "0399");
  expect_refusal(craft("call_type = \"1001\"\naddressee = \"0100000017\"\n") + radio(sender), "0399");
  expect_refusal("emulate --shielded --duration 5 --profile " +
                     folder_.write("m.toml", "[class_b]\nmmsi = 431000001\n") + radio(sender),
                 "200xxxxxx");
  expect_refusal("emulate --preset class-b" + radio(sender), "--shielded");
  expect_refusal("check --plan class-b" + transmitter(sender) + radio("b200"), "--shielded");
  expect_refusal("check --plan class-b-dialogue" + transmitter(sender) + radio("b200"), "--shielded");
  expect_refusal("check --plan carrier-sense --output-dbm -80" + transmitter(sender) + radio("b200"),
                 "--shielded");
  expect_refusal("check --plan packet-error --output-dbm -72 --unit-nmea /dev/null" + transmitter(sender),
                 "--shielded");
}

}  // namespace
}  // namespace bb::test
