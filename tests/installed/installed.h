// A fixture that installs the build in a folder of its own.
#pragma once

#include "tests/end_to_end/json_lines.h"

namespace bb::test {

class Installed : public testing::Test {
 protected:
  Outcome shell(const std::string& command) const {
    return run_shell(
        "cd " + folder_.path() +
        " && export HOME=$PWD PATH=$PWD/usr/bin:/usr/bin:/bin PYTHONPATH=usr/" BEACONBENCH_PYTHON_DIR
        " GRC_BLOCKS_PATH=usr/share/gnuradio/grc/blocks && { " +
        command + "; } 2>&1");
  }

  void install() const {
    const Outcome outcome =
        run_shell("cmake --install " BEACONBENCH_BUILD " --prefix " + folder_.path("usr"));
    ASSERT_EQ(outcome.status, 0) << outcome.out;
  }

  void expect_it_to_run() const {
    for (const char* command :
         {"beaconbench demo", "beaconbench demo --out d",
          "beaconbench check --plan quick --clock-uncertainty-ppm 0 --json d | grep 35F",
          "beaconbench devices --device driver=chamber,air=air",
          "beaconbench-gui --screenshot s.png d && test -s s.png",
          "desktop-file-validate usr/share/applications/beaconbench.desktop"}) {
      const Outcome outcome = shell(command);
      EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.out;
    }
  }

  const Folder folder_;
};

}  // namespace bb::test
