// Bad samples, a full disk, a folder that takes no file, and input past the stated limits.
#include <limits>

#include "tests/end_to_end/json_lines.h"

namespace bb::test {
namespace {

using testing::HasSubstr;

TEST(Hardship, SamplesThatHoldNothingAreToldAndPassNothing) {
  const Folder folder;
  for (const float value :
       {0.0F, std::numeric_limits<float>::quiet_NaN(), std::numeric_limits<float>::infinity()}) {
    Signal signal;
    signal.samples.assign(800000, {value, -value});
    const std::string path = folder.write("x.cf32", pack(signal, "cf32"));
    for (const char* center : {"406.04M", "162M", "121.5M", "27.524M"}) {
      const Outcome check =
          run_cli({"check", "--plan", "self-test", "--json", "--rate", "192k", "--center", center, path});
      EXPECT_EQ(check.status, 3) << check.out;
      EXPECT_THAT(ids_with(check, "pass"), testing::IsEmpty());
      EXPECT_THAT(check.out + check.err, HasSubstr(value == 0 ? "stand at one value" : "NaN, infinite"))
          << value;
    }
  }
}

TEST(Hardship, AnRtlSdrsFileOfOneValueFailsNothing) {
  const Folder folder;
  for (const char value : {'\0', '\x7f', '\x80'}) {
    // Long enough for a burst to be due.
    std::string bytes;
    bytes.resize(40'000'000, value);
    const Outcome check = run_cli({"check", "--plan", "quick", "--json", "--rate", "128k", "--center",
                                   "406.05M", folder.write("x.cu8", bytes)});
    EXPECT_EQ(check.status, 3) << check.out;
    EXPECT_THAT(check.out + check.err, HasSubstr("stand at one value"));
  }
}

/// A reference recording, with zeros in one band for a time.
Outcome check_with_dropout(const std::string& name, const std::string& plan, const std::string& band,
                           double from_s, double to_s) {
  const Folder folder;
  for (const auto& entry : std::filesystem::directory_iterator(data_path("synthetic/" + name)))
    folder.write(entry.path().filename(), read_file(entry.path()));
  const json global = json::parse(read_file(folder.path(band + ".sigmf-meta")))["global"];
  std::string bytes = read_file(folder.path(band + ".sigmf-data"));
  const auto place = [&](double t_s) {
    const long sample = std::lround(t_s * global["core:sample_rate"].get<double>());
    return bytes.begin() + std::min(std::ssize(bytes), sample * (global["core:datatype"] == "ci8" ? 2 : 4));
  };
  std::fill(place(from_s), place(to_s), '\0');
  folder.write(band + ".sigmf-data", bytes);
  const Outcome check =
      run_cli({"check", "--plan", plan, "--json", "--clock-uncertainty-ppm", "0", folder.path()});
  EXPECT_THAT(check.out + check.err, HasSubstr("stand at one value"));
  return check;
}

TEST(Hardship, ADropoutHidesNoCollisionAndFailsNoGoodBeacon) {
  REQUIRE_DATA("synthetic/collision");
  EXPECT_THAT(ids_with(check_with_dropout("collision", "active", "ais", 7.5, 9), "pass"),
              testing::Not(testing::Contains("interleave.collision")));
  for (const char* name : {"fgb-self-test", "sgb-self-test"}) {
    for (const auto& [band, from_s, to_s] : {std::tuple{"ais", 1.0, 9.0},
                                             {"ais", 0, 2.5},
                                             {"homer", 0.1, 9},
                                             {"406", 2.6, 2.62},
                                             {"406", 2.6, 9},
                                             {"406", 2.599, 9},
                                             {"homer", 1, 9},
                                             {"ais", 0, 2.057},
                                             {"406", 0, 2.41}}) {
      EXPECT_THAT(ids_with(check_with_dropout(name, "self-test", band, from_s, to_s), "fail"),
                  testing::IsEmpty())
          << name << ", " << band << " from " << from_s;
    }
  }
}

TEST(Hardship, AComputedRecordingWithNoNoiseHasNoDropout) {
  const Folder folder;
  for (const char* preset : {"fgb-epirb", "sgb-rls-epirb"}) {
    ASSERT_EQ(
        run_cli({"emulate", "--preset", preset, "--mode", "self-test", "--out", folder.path(preset)}).status,
        0);
    for (const auto& [band, center] : {std::pair{"406", "406.05M"}, {"ais", "162M"}, {"homer", "121.5M"}}) {
      const std::string stem = folder.path(preset) + "/" + band;
      const json rate_hz = json::parse(read_file(stem + ".sigmf-meta"))["global"]["core:sample_rate"];
      const std::string silence(100000, '\0');
      const Outcome heard =
          run_cli({"decode", "--json", "--rate", rate_hz.dump(), "--center", center,
                   folder.write("x.cs16", silence + read_file(stem + ".sigmf-data") + silence)});
      EXPECT_THAT(heard.out, HasSubstr(R"("valid":true)")) << stem;
      EXPECT_THAT(heard.err, testing::Not(HasSubstr("stand at one value"))) << stem;
    }
  }
}

TEST(Hardship, ABandThatIsNotNumbersIsUnheardAndNotSilent) {
  const Folder folder;
  ASSERT_EQ(run_cli({"emulate", "--preset", "fgb-epirb", "--mode", "self-test", "--format", "cf32", "--out",
                     folder.path()})
                .status,
            0);
  for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
    const std::string name = entry.path().filename();
    if (name.find("ais") != std::string::npos && name.ends_with("-data"))
      folder.write(name, std::string(entry.file_size(), '\xff'));
  }
  const Outcome check = run_cli({"check", "--plan", "self-test", "--json", folder.path()});
  EXPECT_EQ(check.status, 3) << check.out;
  EXPECT_THAT(ids_with(check, "fail"), testing::IsEmpty());
  EXPECT_THAT(ids_with(check, "not_observed"), testing::Contains("ais.present"));
}

TEST(Hardship, AFullDiskIsToldAndSparesWhatWasSaved) {
  const Folder folder;
  // A limit on a file's size fails a write part way, as a full disk does.
  const auto run = [&](const std::string& limit, const std::string& arguments) {
    return run_shell("cd " + folder.path() + "; export XDG_DATA_HOME=$PWD; trap '' XFSZ; ulimit -f " + limit +
                     "; " BEACONBENCH_PROGRAM " " + arguments + " 2>&1");
  };
  ASSERT_EQ(run("unlimited", "demo --out d").status, 0);
  const std::string sheet = "worksheet homer-4 --readings -20,-20,-20,-20";
  ASSERT_EQ(run("unlimited", sheet).status, 0);
  const std::string history = read_file(folder.path("beaconbench/history.sqlite"));
  ASSERT_FALSE(history.empty());
  for (const std::string name : {"r.html", "r.pdf", "r.csv", "r.json"}) {
    folder.write(name, "the last report");
    const Outcome outcome = run("1", "check --plan self-test d --report " + name);
    EXPECT_EQ(outcome.status, 2) << name;
    EXPECT_THAT(outcome.out, HasSubstr(name + ": cannot be written"));
    EXPECT_EQ(read_file(folder.path(name)), "the last report");
  }
  const Outcome emulated = run("2000", "emulate --preset fgb-epirb --duration 200 --out e");
  EXPECT_EQ(emulated.status, 2);
  EXPECT_THAT(emulated.out, HasSubstr("cannot be written"));
  EXPECT_EQ(run_shell("find " + folder.path("e") + " -type f").out, "");
  EXPECT_THAT(run("1", sheet).out, HasSubstr("history"));
  EXPECT_EQ(run("unlimited", "worksheet homer-4 --resume 1").status, 0);
  EXPECT_EQ(run("unlimited", "hex 35FE00CBBF81FE0 >/dev/full").status, 2);
}

TEST(Hardship, AFolderThatTakesNoFileIsNamed) {
  // Not even root may write here.
  for (const char* command :
       {"demo --out /sys/kernel", "emulate --preset fgb-epirb --mode self-test --out /sys/kernel",
        "worksheet homer-4 --readings 1,1,1,1 --report /sys/kernel/r.pdf"}) {
    const Outcome outcome = run_cli(split(command, ' '));
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, testing::ContainsRegex("/sys/kernel.*(cannot be|read-only)")) << command;
  }
}

TEST(Hardship, InputPastALimitIsRefusedWithTheLimit) {
  const Folder folder;
  const auto refusal = [](const std::vector<std::string>& arguments) {
    const Outcome outcome = run_cli(arguments);
    EXPECT_EQ(outcome.status, 2);
    return outcome.err;
  };
  EXPECT_THAT(refusal({"decode", "--rate", "300M", folder.write("x.cu8", "abcd")}), HasSubstr("250"));
  folder.write("deep.sigmf-data", "abcd");
  EXPECT_THAT(refusal({"decode", folder.write("deep.sigmf-meta", std::string(100000, '['))}),
              HasSubstr("32"));
  const std::string huge = folder.write("huge.toml", "");
  std::filesystem::resize_file(huge, 65U << 20U);
  EXPECT_THAT(refusal({"emulate", "--schedule", "--profile", huge}), HasSubstr("64 MiB"));
  EXPECT_THAT(
      refusal({"emulate", "--schedule", "--profile", folder.write("long.toml", std::string(40000, '#'))}),
      HasSubstr("32 KiB"));
  std::string keys = "a";
  for (int i = 0; i < 16000; ++i) keys += ".a";
  for (const std::string& deep : {"a = " + std::string(30000, '['), keys + " = 1"})
    EXPECT_THAT(refusal({"emulate", "--schedule", "--profile", folder.write("deep.toml", deep)}),
                HasSubstr("line 1"));
}

}  // namespace
}  // namespace bb::test
