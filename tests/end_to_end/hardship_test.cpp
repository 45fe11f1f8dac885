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
      EXPECT_THAT(check.out + check.err, HasSubstr(value == 0 ? "all its samples are zero" : "NaN, infinite"))
          << value;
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
