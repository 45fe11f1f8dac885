#include <sys/resource.h>

#include "app/cli/progress.h"
#include "blocks/fgb/modulator.h"
#include "tests/end_to_end/json_lines.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using testing::HasSubstr;

const std::string kMessage = "FFFE2F8E3E0425A72AC0626AE5B716C2DB8E";

json hex(const std::string& text) { return json::parse(run_cli({"hex", "--json", text}).out); }

Signal burst(double rate_hz) {
  return record({{fgb::modulate(Bits::from_hex(kMessage)), 406.037e6, {.t_s = 0.3}}},
                {"", 406.04e6, rate_hz, 1.2, noise_for(70)});
}

TEST(Hex, ReadsEveryLengthHoweverItIsTyped) {
  for (const std::string& text :
       {kMessage, kMessage.substr(0, 28), kMessage.substr(6), kMessage.substr(6, 22),
        std::string("1c7c0 84b4e ffbff"), "0x" + kMessage, " " + kMessage + "\t"}) {
    EXPECT_EQ(hex(text)["hex_id"], "1C7C084B4EFFBFF") << text;
    EXPECT_EQ(hex(text)["country_name"], "France") << text;
  }
  EXPECT_EQ(json::parse(run_cli({"--json", "hex", "1C7C0", "84B4E", "FFBFF"}).out)["hex_id"],
            "1C7C084B4EFFBFF");
  const std::string second = "89C3D9216BEBF83E07FFC1F2000D903B2427FFF003FFFFFFE50E580BDCF0803";
  for (const std::string& text : {second, second.substr(0, 51)}) {
    EXPECT_EQ(hex(text)["message"], second);
    EXPECT_EQ(hex(text)["self_test"], true);
  }
  for (const char* id : {"B5F49C3D92190006C81D921", "B5F49C3D9219000"}) {
    EXPECT_EQ(hex(id)["type"], "sgb");
    EXPECT_EQ(hex(id)["hex_id"], id);
  }
  EXPECT_EQ(hex("00000000000000000000000")["valid"], false);
}

TEST(Hex, ExplainsEachFieldWithItsRangeBitsAndMeaning) {
  EXPECT_THAT(run_cli({"hex", kMessage}).out,
              testing::ContainsRegex("27-36 +Country +0011100011 +227 France"));
  EXPECT_EQ(
      hex(kMessage)["fields"][4],
      json::parse(
          R"({"name": "country", "first_bit": 27, "last_bit": 36, "bits": "0011100011", "value": 227, "meaning": "227 France"})"));
}

TEST(Hex, AnswersEveryLineAndPutsAnErrorInPlaceOfABadOne) {
  const Outcome outcome = run_cli({"hex", "-", "--json"},
                                  "\xEF\xBB\xBF" + kMessage + "\r\n\r\n12\\\x01\xFF\r\nABC\r\n" + kMessage);
  const std::vector<json> answers = json_lines(outcome.out);
  ASSERT_EQ(answers.size(), 5U);
  for (const int line : {1, 2, 3}) EXPECT_TRUE(answers[line].contains("error"));
  EXPECT_EQ(answers[0], answers[4]);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("line 4: 3 digits"));
}

TEST(Cli, RefusesABadOptionByName) {
  for (const std::vector<std::string>& more : {std::vector<std::string>{"--rate", "fast"},
                                               {"--center", "-1"},
                                               {"--center", "406.04"},
                                               {"--format", "mp3"},
                                               {"--clock-uncertainty-ppm", "nan"},
                                               {"--expect-id", "123"},
                                               {"--full-scale-dbm", "uhf=3"},
                                               {"--bogus"}}) {
    std::vector<std::string> arguments = {"check", "x.wav", "--plan", "quick"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    const Outcome outcome = run_cli(arguments);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(more[0]));
  }
  EXPECT_THAT(run_cli({"decode", "missing.wav"}).err, HasSubstr("missing.wav: No such file"));
  EXPECT_EQ(run_cli({"check", "x.wav", "--plan", "slow"}).status, 2);
  EXPECT_EQ(run_cli({}).status, 2);
  EXPECT_EQ(run_cli({"--help"}).status, 0);
}

TEST(Demo, PassesInBothGenerationsDirectlyAndFromItsFiles) {
  for (const char* generation : {"1", "2"}) {
    const Folder folder;
    EXPECT_EQ(run_cli({"demo", "--generation", generation}).status, 0);
    ASSERT_EQ(run_cli({"demo", "--generation", generation, "--out", folder.path()}).status, 0);
    EXPECT_EQ(run_cli({"check", folder.path(), "--plan", "quick", "--clock-uncertainty-ppm", "0.1"}).status,
              0);
    EXPECT_EQ(
        run_cli({"check", folder.path("406"), "--plan", "quick", "--clock-uncertainty-ppm", "0.1"}).status,
        3);
    EXPECT_EQ(run_cli({"check", folder.path(), "--plan", "quick", "--expect-id", "1C7C084B4EFFBFF"}).status,
              1);
    const std::vector<json> bursts = decode({folder.path("406")});
    ASSERT_EQ(bursts.size(), 1U);
    EXPECT_TRUE(bursts[0].at("test_protocol") && bursts[0].at("self_test"));
  }
}

TEST(Decode, StereoAudioGivesABurstOnceFromEitherTrack) {
  const Folder folder;
  const Signal audio = discriminate(burst(48e3));
  const Signal hiss = record({}, {"", 0, 48e3, 1.2, 1e-5, 7});
  for (int variant = 0; variant < 3; ++variant) {
    Signal stereo = audio;
    for (long i = 0; i < stereo.size(); ++i) {
      const float level = 0.15F * audio.samples[i].real();
      stereo.samples[i] = {variant == 0 ? level : variant == 1 ? 0 : hiss.samples[i].real(), -level};
    }
    const std::vector<json> events = decode({folder.write("a.wav", wav(stereo, "cs16", 2))});
    ASSERT_EQ(events.size(), 1U) << variant;
    EXPECT_EQ(events[0]["message"], kMessage);
  }
}

TEST(Decode, AWavOfIAndQWithNoCentreIsReadOnce) {
  const Folder folder;
  const std::vector<json> events = decode({folder.write("a.wav", wav(burst(48e3), "cs16", 2))});
  ASSERT_EQ(events.size(), 1U);
  EXPECT_NEAR(events[0]["measurements"]["offset_hz"]["value"], -3000, 0.1);
  EXPECT_FALSE(events[0].contains("frequency_hz"));
}

TEST(Check, AudioPassesNothingThatItCannotShow) {
  const Folder folder;
  const std::string path = folder.write("a.wav", wav(discriminate(burst(48e3)), "cf32", 1));
  const Outcome outcome = run_cli({"check", path, "--plan", "performance", "--json", "--center", "406.037M"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(ids_with(outcome, "pass"),
            (std::set<std::string>{"beacon.present", "beacon.identity", "fgb.message", "fgb.bit_rate_hz"}));
}

TEST(Check, AClippedBurstSettlesNoLimitThatClippingCanMove) {
  const Folder folder;
  Signal loud = burst(192e3);
  for (Sample& sample : loud.samples) sample *= 4;
  const Outcome outcome = run_cli({"check", folder.write("a.cs8", pack(loud, "cs8")), "--rate", "192k",
                                   "--center", "406.04M", "--plan", "performance", "--json"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(ids_with(outcome, "inconclusive"),
              testing::IsSupersetOf({"fgb.phase_pos_rad", "fgb.rise_s", "fgb.mask_margin_db"}));
  EXPECT_THAT(outcome.out, HasSubstr("clips"));
}

TEST(Program, ReadsRawSamplesAndWavFromAPipe) {
  const Folder folder;
  for (const auto& [bytes, options] :
       {std::pair{pack(burst(250e3), "cu8"), "--format cu8 --rate 250k --center 406.04M"},
        {wav(burst(96e3), "cs16", 2), ""}}) {
    const Outcome outcome = run_shell("cat " + folder.write("a", bytes) +
                                      " | " BEACONBENCH_PROGRAM " decode - --json " + options);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(json::parse(outcome.out)["message"], kMessage);
  }
}

TEST(Program, MemoryDoesNotGrowWithLength) {
  const Folder folder;
  const std::string path = folder.write("a", pack(burst(192e3), "cs8"));
  const auto peak_kb = [&](int copies) {
    const Outcome outcome =
        run_shell("for i in $(seq " + std::to_string(copies) + "); do cat " + path +
                  "; done | " BEACONBENCH_PROGRAM
                  " decode - --json --format cs8 --rate 192k --center 406.04M 2>/dev/null");
    EXPECT_EQ(std::ssize(json_lines(outcome.out)), copies);
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    return usage.ru_maxrss;
  };
  const long brief_kb = peak_kb(10);
  // Keeping the samples of the longer run would take 180 MB.
  EXPECT_LT(peak_kb(100), brief_kb + 25000);
}

TEST(Progress, IsSilentAtFirstAndThenSaysHowFar) {
  std::ostringstream quiet;
  cli::Progress(quiet).show(0.5, 10);
  EXPECT_EQ(quiet.str(), "");
  std::ostringstream late;
  cli::Progress(late, {}).show(0.25, 90);
  EXPECT_EQ(late.str(), "Reading: 25 %, at 90 s\n");
}

TEST(Gui, SavesAScreenshotOrSaysWhyNot) {
  const Folder folder;
  const std::string gui = BEACONBENCH_GUI " --screenshot " + folder.path("s.png") + " ";
  EXPECT_EQ(run_shell(gui + folder.write("a.wav", wav(burst(48e3), "cs16", 2)) + " 2>&1").status, 0);
  EXPECT_TRUE(read_file(folder.path("s.png")).starts_with("\x89PNG"));
  const Outcome refused = run_shell(gui + folder.write("b.cu8", pack(burst(48e3), "cu8")) + " 2>&1");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.out, HasSubstr("--rate"));
}

TEST(Decode, StereoAudioIsKnownAfterALongQuiet) {
  const Folder folder;
  Signal stereo = record({}, {"", 0, 48e3, 20, 1e-11});
  const Signal audio = discriminate(burst(48e3));
  for (const Sample sample : audio.samples)
    stereo.samples.emplace_back(0.15F * sample.real(), 0.15F * sample.real());
  EXPECT_EQ(decode({folder.write("a.wav", wav(stereo, "cs16", 2)), "--center", "406.037M"}).at(0)["message"],
            kMessage);
}

TEST(Hex, ABlankLineIsAnsweredButIsNoError) { EXPECT_EQ(run_cli({"hex", "-"}, kMessage + "\n\n").status, 0); }

}  // namespace
}  // namespace bb::test
