// Recordings that we did not make, through the command line.
#include "tests/end_to_end/json_lines.h"

namespace bb::test {
namespace {

using testing::IsEmpty;

TEST(Recordings, GiveTheirMessages) {
  REQUIRE_DATA("recordings");
  struct Known {
    const char* file;
    const char* message;
    const char* hex_id;
    double latitude;
    double longitude;
  };
  for (const Known& known : {Known{"406discri_N42_39_16_E2_57_8.wav", "FFFE2F8E3E0425A72AC0626AE5B716C2DB8E",
                                   "1C7C084B4EFFBFF", 42.654, 2.952},
                             {"ExerciceADRASEC02_30_11_2014.wav", "FFFE2F8E3E0425A8318074FE44B735CD7B46",
                              "1C7C084B50FFBFF", 49.276, 3.276},
                             {"lanester_N47_45_44_W3_18_16.wav", "FFFED08E3F33EBCBEF034F439A7709380E08",
                              "1C7E67D7BF81FE0", 47.762, -3.316},
                             {"trame_257_NAT_Loc_N43_31_56_E1_25_52.wav",
                              "FFFED0901A0A804AE001769AC9B4028AA140", "20341500BF81FE0", 43.532, 1.431},
                             {"trame_257_STANDARD_LocN43_43_56_E0_58_52.wav",
                              "FFFED090127B92922BC02B4968F50450220B", "2024F72524FFBFF", 43.732, 0.981},
                             {"trame_477_USER_LocN43_32_E01_28.wav", "FFFED0DDD6AF7252000C8C236CA570017151",
                              "BBAD5EE4A400191", 43.533, 1.467}}) {
    SCOPED_TRACE(known.file);
    const std::vector<json> events = decode({data_path("recordings/") + known.file});
    ASSERT_EQ(events.size(), 1U);
    EXPECT_EQ(events[0]["message"], known.message);
    EXPECT_EQ(events[0]["hex_id"], known.hex_id);
    EXPECT_EQ(events[0]["corrected_bits"], 0);
    EXPECT_NEAR(events[0]["latitude"], known.latitude, 0.001);
    EXPECT_NEAR(events[0]["longitude"], known.longitude, 0.001);
    EXPECT_EQ(events[0]["measurements"].size(), 1U) << "audio shows the bit rate and no more";
  }
  const std::vector<json> events = decode({data_path("recordings/beacon_signal_V3.iq"), "--rate", "40k"});
  ASSERT_EQ(events.size(), 1U);
  EXPECT_EQ(events[0]["message"], "FFFED08E3301E240298056CF99F61503780B");
}

TEST(Recordings, TheAisOneGivesItsListedFramesAndGpsdecodeReadsThem) {
  REQUIRE_DATA("recordings");
  const std::string path = data_path("recordings/long-beach-160-messages.wav");
  const std::vector<json> events = decode({path});
  const std::vector<std::string> rows = split(read_file(data_path("recordings/long-beach-frames.tsv")), '\n');
  int heard = 0;
  for (const std::string& row : std::span(rows).subspan(1)) {
    const std::vector<std::string> cells = split(row, '\t');
    heard += std::ranges::any_of(events, [&](const json& event) {
      return event["valid"] && event["payload"] == cells[4] && event["mmsi"] == std::stoi(cells[2]) &&
             std::abs(event["t"].get<double>() - std::stod(cells[0])) < 0.06;
    });
  }
  EXPECT_EQ(heard, 113);

  const Folder folder;
  std::vector<json> ours;
  std::vector<json> theirs;
  for (const json& event : events) {
    if (event["valid"]) ours.push_back({event["message_type"], event["mmsi"]});
  }
  for (const json& read : json_lines(
           run_shell("gpsdecode < " + folder.write("nmea", run_cli({"decode", "--nmea", path}).out)).out)) {
    theirs.push_back({read["type"], read["mmsi"]});
  }
  EXPECT_EQ(ours, theirs);
}

struct Synthetic {
  explicit Synthetic(const std::string& name)
      : folder(data_path("synthetic/" + name)), truth(json::parse(read_file(folder + "/truth.json"))) {
    for (const json& event : decode({folder, "--clock-uncertainty-ppm", "0"})) {
      EXPECT_TRUE(event["valid"]) << event;
      events[event["type"]].push_back(event);
    }
  }

  void expect_burst(const std::string& type, double t_s) {
    ASSERT_EQ(events[type].size(), 1U);
    EXPECT_EQ(events[type][0]["message"], truth["message"]);
    EXPECT_EQ(events[type][0]["hex_id"], truth["hex_id"]);
    EXPECT_NEAR(events[type][0]["t"], t_s, 1e-4);
  }

  void expect_pulses() {
    ASSERT_EQ(events["ais"].size(), truth["t_ais"].size());
    for (size_t i = 0; i < events["ais"].size(); ++i) {
      EXPECT_NEAR(events["ais"][i]["t"], truth["t_ais"][i], 5e-6);
      EXPECT_EQ(events["ais"][i]["mmsi"], truth["mmsi"]);
      EXPECT_EQ(events["ais"][i]["station"], "EPIRB");
      if (truth.contains("ais_texts")) EXPECT_EQ(events["ais"][i]["text"], truth["ais_texts"][i]);
    }
  }

  void expect_measurements(const std::string& type) {
    for (const auto& [name, value] : truth[type].items()) {
      const json& measured = events[type].at(0)["measurements"][name];
      EXPECT_NEAR(measured["value"], value, measured["uncertainty"]) << name;
    }
  }

  Outcome check(const std::string& plan) const {
    return run_cli({"check", folder, "--plan", plan, "--json", "--clock-uncertainty-ppm", "0"});
  }

  std::string folder;
  json truth;
  std::map<std::string, std::vector<json>> events;
};

void expect_self_test(const std::string& type, double channel_hz) {
  Synthetic data(type + "-self-test");
  const json& offsets_hz = data.truth["offset_hz"];
  data.expect_burst(type, data.truth["t_406"]);
  data.expect_pulses();
  data.expect_measurements(type);
  data.expect_measurements("homer");
  EXPECT_EQ(data.events.size(), 3U);
  EXPECT_EQ(data.events[type][0]["self_test"], true);
  EXPECT_NEAR(data.events["homer"][0]["t"], data.truth["t_homer"], 1e-3);
  EXPECT_NEAR(data.events[type][0]["frequency_hz"].get<double>() - channel_hz, offsets_hz["406"], 0.01);
  EXPECT_NEAR(data.events["ais"][0]["frequency_hz"].get<double>() - 161.975e6, offsets_hz["ais"], 2);
  EXPECT_NEAR(data.events["homer"][0]["frequency_hz"].get<double>() - 121.5e6, offsets_hz["homer"], 0.05);
  EXPECT_EQ(data.check("quick").status, 0);
  EXPECT_EQ(data.check("self-test").status, 3);
  EXPECT_THAT(ids_with(data.check("self-test"), "fail"), IsEmpty());
  EXPECT_THAT(ids_with(run_cli({"check", data.folder, "--plan", "self-test", "--json"}), "fail"), IsEmpty());
}

TEST(Synthetic, AFirstGenerationSelfTestGivesItsTruthAndFailsNothing) { expect_self_test("fgb", 406.04e6); }

TEST(Synthetic, ASecondGenerationSelfTestGivesItsTruthAndFailsNothing) {
  REQUIRE_DATA("synthetic/sgb-self-test");
  expect_self_test("sgb", 406.05e6);
}

TEST(Synthetic, ASecondGenerationBurstGivesItsTruth) {
  Synthetic data("sgb-burst");
  data.expect_burst("sgb", data.truth["t_406"]);
  data.expect_measurements("sgb");
}

TEST(Synthetic, TheCollisionIsFoundAndIsAllThatFails) {
  REQUIRE_DATA("synthetic/collision");
  Synthetic data("collision");
  data.expect_burst("fgb", data.truth["t_406"][0]);
  data.expect_pulses();
  const Outcome outcome = data.check("active");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(ids_with(outcome, "fail"), std::set<std::string>{"interleave.collision"});
  const json collisions = json::parse(outcome.out)["collisions"];
  ASSERT_EQ(collisions.size(), 1U);
  EXPECT_EQ(collisions[0]["signals"], json({"fgb", "ais"}));
  EXPECT_NEAR(collisions[0]["t"], data.truth["t_collisions"][0], 1e-4);
}

TEST(Synthetic, TheBurstOutOfSpecFailsAsItsTruthImplies) {
  REQUIRE_DATA("synthetic/fgb-out-of-spec");
  Synthetic data("fgb-out-of-spec");
  data.expect_burst("fgb", data.truth["t_406"]);
  EXPECT_EQ(data.events.size(), 1U);
  EXPECT_EQ(data.events["fgb"][0]["corrected_bit_numbers"], data.truth["wrong_bits"]);
  EXPECT_NEAR(data.events["fgb"][0]["longitude"], data.truth["longitude"], 1e-6);
  // The file's 0.07 holds midway between its unequal phases. At 0.1 of each phase, where Figure 2.7 takes
  // the widths, its raised-cosine edges make them 1318.9 and 1096.9 us.
  data.truth["fgb"]["symmetry"] = (1318.9 - 1096.9) / (1318.9 + 1096.9);
  data.expect_measurements("fgb");
  EXPECT_EQ(ids_with(data.check("performance"), "fail"),
            (std::set<std::string>{"fgb.message", "fgb.bit_rate_hz", "fgb.carrier_s", "fgb.phase_pos_rad",
                                   "fgb.rise_s", "fgb.fall_s", "fgb.symmetry"}));
}

}  // namespace
}  // namespace bb::test
