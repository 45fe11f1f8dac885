// What is installed works away from the checkout.
#include "tests/installed/installed.h"

namespace bb::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST_F(Installed, TheDemoTheManPageAndTheCompletionWork) {
  install();
  expect_it_to_run();
  EXPECT_THAT(shell("zcat usr/share/man/man1/beaconbench.1.gz | groff -man -Tascii -ww -P-cbou").out,
              AllOf(HasSubstr("beaconbench emulate"), testing::ContainsRegex("--clock-uncertainty-ppm PPM\n"),
                    HasSubstr("--screenshot"), testing::Not(HasSubstr("warning:"))));
  const auto completed = [&](const std::string& command, const std::string& before, const std::string& word) {
    return shell("bash -c '. usr/share/bash-completion/completions/beaconbench; COMP_WORDS=(beaconbench " +
                 command + "); COMP_CWORD=" + (command.empty() ? "1" : "3") + "; _beaconbench beaconbench " +
                 word + " " + before + "; echo ${COMPREPLY[*]}'")
        .out;
  };
  EXPECT_EQ(completed("", "beaconbench", "de"), "decode devices demo\n");
  EXPECT_EQ(completed("check", "x", "--expect"),
            "--expect-id --expect-mmsi --expect-call-sign --expect-morse\n");
  EXPECT_EQ(completed("check", "--plan", "perf"), "performance performance-check\n");
  EXPECT_EQ(completed("emulate", "--preset", "sgb"), "sgb-epirb sgb-plb sgb-rls-epirb\n");
  EXPECT_EQ(completed("emulate", "--fault", "homer"), "homer-gaps homer-frequency\n");
}

TEST_F(Installed, ThePackageNamesWhatItNeedsAndRuns) {
  const Outcome packed =
      run_shell("cd " + folder_.path() + " && cpack --config " BEACONBENCH_BUILD "/CPackConfig.cmake 2>&1");
  ASSERT_EQ(packed.status, 0) << packed.out;
  EXPECT_THAT(shell("dpkg-deb --field beaconbench_*.deb Depends").out,
              AllOf(HasSubstr("libgnuradio-runtime"), HasSubstr("libqt6widgets6"), HasSubstr("libuhd"),
                    HasSubstr("qt6-qpa-plugins")));
  ASSERT_EQ(shell("dpkg-deb --extract beaconbench_*.deb .").status, 0);
  expect_it_to_run();
}

}  // namespace
}  // namespace bb::test
