#include <gmock/gmock.h>

#include "app/emulator/faults.h"
#include "app/emulator/presets.h"
#include "blocks/dsp/filter.h"
#include "hw/recording.h"
#include "tests/end_to_end/json_lines.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;

Outcome emulate_and_check(const std::string& options, const std::string& plan) {
  const Folder folder;
  const Outcome made = run_words("emulate --position 35.3,139.7 --out " + folder.path() + " " + options);
  EXPECT_EQ(made.status, 0) << made.err;
  return run_words("check " + folder.path() + " --json --clock-uncertainty-ppm 0 --plan " + plan);
}

std::string test_name(std::string name) {
  std::ranges::replace(name, '-', '_');
  return name;
}

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const emulator::Preset& preset : emulator::presets()) {
    if (preset.text.find("[ais]") != std::string::npos) names.emplace_back(preset.name);
  }
  return names;
}

class EachPreset : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, EachPreset, testing::ValuesIn(preset_names()),
                         [](const auto& test) { return test_name(test.param); });

/// Only what needs a calibration, a wider recording, or a signal that the mode does not send, may stay open.
void expect_sound(const Outcome& check) {
  EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
  for (const char* verdict : {"inconclusive", "not_observed"}) {
    for (const std::string& id : ids_with(check, verdict))
      EXPECT_TRUE(id.ends_with("power_dbm") || id.ends_with("stuck_carrier") || id == "homer.mask_margin_db")
          << id << " is " << verdict;
  }
}

TEST_P(EachPreset, PassesBothSelfTests) {
  for (const std::string mode : {"self-test", "gnss-self-test"})
    expect_sound(emulate_and_check("--preset " + GetParam() + " --mode " + mode, mode));
}

TEST_P(EachPreset, PassesTheActivePlan) {
  expect_sound(emulate_and_check("--preset " + GetParam() + " --mode active --drift 2,45 --seed 3",
                                 "active --switch-on 0"));
}

TEST(Emulate, BeaconsWithoutAisFailNothingWhileActive) {
  for (const auto& [preset, fitted] : {std::pair{"fgb-epirb-no-ais", "homer,gnss"},
                                       {"sgb-plb", "homer,gnss"},
                                       {"fgb-elt", "homer,243"},
                                       {"fgb-elt-dt", "gnss"}}) {
    const Folder folder;
    ASSERT_EQ(
        run_words(std::string("emulate --duration 65 --preset ") + preset + " --out " + folder.path()).status,
        0);
    const Outcome check =
        run_words("check " + folder.path() +
                  " --json --clock-uncertainty-ppm 0 --plan active --switch-on 0 --fitted " + fitted);
    EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
    EXPECT_THAT(ids_with(check, "inconclusive"), IsEmpty()) << check.out;
    EXPECT_THAT(ids_with(check, "not_applicable"), Contains("ais.sequence"));
  }
}

TEST(Emulate, AnEarlierRunLeavesNoRecordingBehind) {
  const Folder folder;
  for (const std::string preset : {"fgb-elt", "sgb-plb"}) {
    ASSERT_EQ(run_words("emulate --mode self-test --preset " + preset + " --out " + folder.path()).status, 0);
    EXPECT_EQ(std::filesystem::exists(folder.path("243.sigmf-data")), preset == "fgb-elt");
  }
}

TEST(Emulate, ACancellationPassesItsChecks) {
  const Outcome check =
      emulate_and_check("--preset sgb-epirb --at 70:cancel", "active --switch-on 0 --cancelled-at 70");
  EXPECT_THAT(ids_with(check, "fail"), IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"), IsSupersetOf({"sgb.cancellation", "sgb.cancellation_start"}));
}

class EachFault : public testing::TestWithParam<emulator::Fault> {};
INSTANTIATE_TEST_SUITE_P(, EachFault, testing::ValuesIn(emulator::faults().begin(), emulator::faults().end()),
                         [](const auto& test) { return test_name(std::string(test.param.name)); });

TEST_P(EachFault, FailsTheCheckThatItNames) {
  const std::string name(GetParam().name);
  const std::string plan(GetParam().shown_by.plan);
  const std::vector<json> listed = json_lines(run_words("emulate --list-faults --json").out);
  const json entry =
      *std::ranges::find(listed, name, [](const json& each) { return each["name"].get<std::string>(); });
  for (const auto& [preset, key] : {std::pair{"fgb-epirb", "check"}, {"sgb-epirb", "sgb_check"}}) {
    const Folder folder;
    const std::string mode = plan == "self-test" ? "self-test"
                             : plan == "active"  ? "active --duration 160"
                                                 : "active --rate 96k";
    // The performance plan hears only 406 MHz, so the other signals would be made for nothing.
    const std::string text(emulator::preset_named(preset).text);
    const std::string profile =
        folder.write("p.toml", plan == "performance" ? text.substr(0, text.find("[ais]")) : text);
    ASSERT_EQ(run_words("emulate --profile " + profile + " --fault " + name + " --out " + folder.path() +
                        " --mode " + mode)
                  .status,
              0);
    const Outcome check = run_words("check " + folder.path(plan == "performance" ? "406" : "") +
                                    " --json --clock-uncertainty-ppm 0 --plan " + plan);
    EXPECT_THAT(ids_with(check, "fail"), Contains(entry[key])) << preset;
  }
}

TEST(Emulate, TheScheduleIsWhatIsHeardAndShowsEachAvoidedCollision) {
  const Folder folder;
  const std::string beacon = "emulate --json --preset sgb-epirb --duration 130 --position -33.9,-70.1";
  ASSERT_EQ(run_words(beacon + " --format ci8 --out " + folder.path()).status, 0);
  const std::vector<json> planned = json_lines(run_words(beacon + " --schedule").out);
  const std::vector<json> heard = decode({folder.path()});
  ASSERT_EQ(heard.size(), planned.size());
  for (size_t i = 0; i < heard.size(); ++i) {
    EXPECT_NEAR(heard[i]["t"], planned[i]["t"], 1e-3);
    for (const char* key : {"type", "message", "payload", "channel"})
      EXPECT_EQ(heard[i].value(key, ""), planned[i].value(key, ""));
  }
  EXPECT_THAT(run_words("emulate --preset fgb-epirb --schedule --duration 7200").out,
              HasSubstr("Collision avoided: moved by"));
}

/// The normalised correlation of two bursts that start at these times.
double likeness(const Signal& ours, double our_s, const Signal& theirs, double their_s, double shift_hz,
                double length_s) {
  Signal reference = theirs.cut(their_s, their_s + length_s);
  mix_down(reference, shift_hz);
  const Signal mine =
      resample(ours, our_s + reference.start_s - their_s, reference.rate_hz, reference.size());
  Complex sum;
  for (long i = 0; i < mine.size(); ++i) sum += Complex(mine.samples[i] * std::conj(reference.samples[i]));
  return std::abs(sum) / static_cast<double>(mine.size()) /
         std::sqrt(mean_power(mine.samples) * mean_power(reference.samples));
}

TEST(Emulate, AgreesWithWaveformsMadeStraightFromTheStandards) {
  REQUIRE_DATA("synthetic/sgb-self-test");
  for (const std::string generation : {"fgb", "sgb"}) {
    const std::string reference = data_path("synthetic/" + generation + "-self-test/");
    const json truth = json::parse(read_file(reference + "truth.json"));
    const Folder folder;
    ASSERT_EQ(run_cli({"emulate", "--preset", generation + "-epirb", "--mode", "self-test", "--format",
                       "cf32_le", "--message", truth["message"], "--out", folder.path()})
                  .status,
              0);
    const json ours = decode({folder.path("406")}).at(0);
    const json theirs = decode({reference + "406"}).at(0);
    EXPECT_EQ(ours["message"], truth["message"]);
    const auto our_source = std::move(hw::open_recordings({folder.path("406")}, {})[0]);
    const auto their_source = std::move(hw::open_recordings({reference + "406"}, {})[0]);
    const auto offset_hz = [](const json& event, const hw::Source& source) {
      return event["frequency_hz"].get<double>() - *source.info().centers_hz[0];
    };
    Signal our_signal = read_all(*our_source);
    mix_down(our_signal, offset_hz(ours, *our_source));
    // The file leaves out silence, so the burst is looked for from its ramp's first sample on.
    const auto first =
        std::ranges::find_if(our_signal.samples, [](Sample sample) { return std::norm(sample) > 0; }) -
        our_signal.samples.begin();
    const Signal their_signal = read_all(*their_source);
    double best = 0;
    for (long i = first - 5; i < first + (generation == "fgb" ? 400 : 40);
         i += generation == "fgb" ? 10 : 1) {
      best = std::max(best, likeness(our_signal, our_signal.time_s(static_cast<double>(i)), their_signal,
                                     theirs["t"], offset_hz(theirs, *their_source), ours["duration_s"]));
    }
    EXPECT_GT(best, generation == "fgb" ? 0.995 : 0.97) << generation;
  }
}

TEST(Emulate, AProfilesFieldsGiveTheReferenceBits) {
  const Folder folder;
  const std::string profile = folder.write(
      "p.toml", "generation = 1\n[message]\ncountry = 431\nprotocol_code = 14\ndata = 0x001F1A\n[homer]\n");
  const std::vector<json> planned =
      json_lines(run_words("emulate --json --schedule --mode self-test --profile " + profile).out);
  EXPECT_EQ(planned.back()["message"], "FFFED09AFE001F1A7FDFFDF5E2B783E0F66C");
}

TEST(Emulate, GpsdecodeReadsTheSameFields) {
  const Folder folder;
  ASSERT_EQ(
      run_words("emulate --preset fgb-epirb --duration 100 --position -33.9,151.3 --drift 2.5,45 --out " +
                folder.path())
          .status,
      0);
  const std::vector<json> theirs = json_lines(
      run_shell("gpsdecode < " + folder.write("a.nmea", run_words("decode --nmea " + folder.path("ais")).out))
          .out);
  ASSERT_EQ(theirs.size(), 8U);
  EXPECT_EQ(theirs[4]["text"], "EPIRB ACTIVE");
  EXPECT_EQ(theirs[0]["mmsi"], 974000406);
  EXPECT_EQ(theirs[0]["status"], 14);
  EXPECT_EQ(theirs[0]["speed"], 2.5);
  EXPECT_EQ(theirs[0]["radio"], 7 << 14);
  EXPECT_NEAR(theirs[0]["lat"], -33.9, 1e-3);
}

TEST(Emulate, RefusesBadOptionsByNameAndLeavesOldRecordingsAlone) {
  const Folder folder;
  const std::string old = folder.write("406.sigmf-meta", "old");
  for (const std::string more :
       {"--mode loud", "--position 35", "--position 95,0", "--duration 0", "--seed -1", "--fault nonsense",
        "--fault phase=9", "--mode ready --at 5:wet --fault collision", "--message 1C7C084B4EFFBFF",
        "--at 5:jump", "--drift 1,1", "--format cu8", "--rate 48k", "--start noon"}) {
    const Outcome outcome = run_words("emulate --preset fgb-epirb --out " + folder.path() + " " + more);
    EXPECT_EQ(outcome.status, 2) << more;
    EXPECT_THAT(outcome.err, HasSubstr(split(more, ' ')[0]));
  }
  EXPECT_THAT(run_words("emulate --preset nonsense --schedule").err, HasSubstr("fgb-epirb"));
  EXPECT_THAT(run_words("emulate --preset fgb-epirb --out " + old + "/below").err,
              HasSubstr("cannot be made"));
  EXPECT_EQ(read_file(old), "old");
}

}  // namespace
}  // namespace bb::test
