// The commands for the equipment beside the EPIRB.
#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include "app/history/history.h"
#include "tests/end_to_end/json_lines.h"

namespace bb::test {
namespace {

using testing::HasSubstr;

TEST(SmallCraftCall, TheReferenceGivesItsTruth) {
  const std::string folder = data_path("synthetic/small-craft-test-call");
  const std::vector<json> events = decode({folder});
  ASSERT_EQ(events.size(), 1U);
  const json truth = json::parse(read_file(folder + "/truth.json"));
  EXPECT_EQ(events[0]["type"], "small_craft");
  for (const char* key : {"call_type", "station_id", "speed_kn", "course_deg", "spare"})
    EXPECT_EQ(events[0][key], truth[key]) << key;
  for (const char* key : {"latitude", "longitude"}) EXPECT_NEAR(events[0][key], truth[key], 1e-6) << key;
  EXPECT_NEAR(events[0]["measurements"]["modulation_factor"]["value"], truth["modulation_factor"], 0.01);
  EXPECT_EQ(
      run_words("check --plan small-craft --clock-uncertainty-ppm 0 --full-scale-dbm 27=39 " + folder).status,
      0);
}

TEST(OtherPresets, PassTheirPlans) {
  const Folder folder;
  ASSERT_EQ(run_words("emulate --preset small-craft --out " + folder.path("craft")).status, 0);
  EXPECT_TRUE(std::filesystem::exists(folder.path("craft/27.sigmf-meta")));
  EXPECT_EQ(run_words("check --plan small-craft --clock-uncertainty-ppm 0 --full-scale-dbm 27=41 --report " +
                      folder.path("r.html") + " " + folder.path("craft"))
                .status,
            0);
  EXPECT_THAT(read_file(folder.path("r.html")),
              testing::AllOf(HasSubstr("Tokyo"), HasSubstr("Envelope"), testing::Not(HasSubstr("Lanyard"))));
  ASSERT_EQ(run_words("emulate --preset class-b --out " + folder.path("b")).status, 0);
  const Outcome check = run_words(
      "check --plan class-b --json --clock-uncertainty-ppm 0 --full-scale-dbm ais=39 " + folder.path("b"));
  EXPECT_THAT(ids_with(check, "not_observed"), testing::ElementsAre("class_b.start_s"));
  EXPECT_EQ(ids_with(check, "pass").size(), 16U) << check.out;
}

TEST(OtherPresets, ADataCallAt2400BitsASecondComesBack) {
  const Folder folder;
  const std::string head =
      "[small_craft]\nstation_id = \"6001234562\"\ncall_type = \"1001\"\naddressee = \"0100000017\"\n";
  const std::string profile =
      folder.write("p.toml", head +
                                 "data = \"Hi\"\nbit_rate_hz = 2400\nspace_hz = 2400\nchannel_hz = "
                                 "158.09e6\necc_covers_eos = false\n");
  ASSERT_EQ(run_words("emulate --profile " + profile + " --out " + folder.path("out")).status, 0);
  const json call = decode({folder.path("out")}).at(0);
  EXPECT_TRUE(call["addressee"] == "0100000017" && call["data"] == json({'H', 'i'}) &&
              call["ecc_covers_eos"] == false)
      << call;
  EXPECT_THAT(
      run_words("emulate --schedule --profile " + folder.write("q.toml", head + "channel_hz = 27.5e6\n")).err,
      testing::ContainsRegex("line 5.*nearest channel"));
}

TEST(Udp, APlotterGetsWhatDecodePrints) {
  const int plotter = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  if (bind(plotter, reinterpret_cast<sockaddr*>(&address), size) != 0)
    GTEST_SKIP() << "there is no loopback interface";
  getsockname(plotter, reinterpret_cast<sockaddr*>(&address), &size);
  const Folder folder;
  ASSERT_EQ(run_words("demo --out " + folder.path()).status, 0);
  const Outcome printed = run_words(
      "decode --nmea --udp 127.0.0.1:" + std::to_string(ntohs(address.sin_port)) + " " + folder.path());
  const std::vector<std::string> lines = split(printed.out, '\n');
  ASSERT_EQ(lines.size(), 2U);
  std::set<std::string> datagrams;
  std::array<char, 200> bytes{};
  for (ssize_t count = 0; (count = recv(plotter, bytes.data(), bytes.size(), 0)) > 0;)
    datagrams.emplace(bytes.data(), count);
  EXPECT_THAT(datagrams, testing::UnorderedElementsAre(lines[0] + "\r\n", lines[1] + "\r\n"));
  close(plotter);
  EXPECT_THAT(run_words("decode --udp 127.0.0.1 " + folder.path()).err, HasSubstr("HOST:PORT"));

  const Outcome explained = run_cli({"aivdm", "--json", "-"}, printed.out + "!AIVDM,1,1,,A,1,0*00\n");
  EXPECT_EQ(explained.status, 2);
  EXPECT_EQ(json_lines(explained.out).at(1)["text"], "EPIRB TEST");
  EXPECT_THAT(explained.err, HasSubstr("line 3"));
}

TEST(Worksheets, AreResumedFromTheHistoryAndReported) {
  const Folder folder;
  setenv("XDG_DATA_HOME", folder.path("data").c_str(), 1);
  EXPECT_EQ(run_words("worksheet ais-4 --readings -10,-11 --vessel Maru").status, 3);
  EXPECT_THAT(run_words("worksheet ais-4 --resume 1 --readings ,,x").err, HasSubstr("--readings"));
  EXPECT_EQ(run_words("worksheet ais-4 --resume 1 --readings ,,-12,-9 --item battery=no:2020-05 --report " +
                      folder.path("w.html"))
                .status,
            0);
  EXPECT_THAT(read_file(folder.path("w.html")),
              testing::AllOf(HasSubstr("Maru"), HasSubstr("270°"), HasSubstr("24.6 ± 1.6 dBm")));
  EXPECT_EQ(TestHistory(TestHistory::usual_path()).load(1).paperwork.entries.at("battery").note, "2020-05");
  EXPECT_EQ(run_words("worksheet homer-4 --resume 1").status, 2);

  ASSERT_EQ(run_words("emulate --preset fgb-epirb --position 47.001,-8 --fix-at 70 --duration 130 --out " +
                      folder.path("run"))
                .status,
            0);
  const std::string scenario =
      "worksheet gnss-scenarios --json --scenario 25 --switch-on 0 " + folder.path("run");
  const Outcome sheet = run_words(scenario);
  EXPECT_EQ(sheet.status, 3) << sheet.err;
  EXPECT_THAT(json::parse(sheet.out)["worksheet"][25][4].get<std::string>(), testing::StartsWith("123.3"));
  EXPECT_THAT(run_words(scenario + " --resume 2").err, HasSubstr("not repeated"));
}

}  // namespace
}  // namespace bb::test
