// What is installed works away from the checkout.
#include "hw/sample_format.h"
#include "tests/end_to_end/json_lines.h"

namespace bb::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Installed : public testing::Test {
 protected:
  Outcome shell(const std::string& command) const {
    return run_shell("cd " + folder_.path() + " && export HOME=$PWD PATH=$PWD/usr/bin:/usr/bin:/bin && { " +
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
  EXPECT_EQ(completed("check", "--plan", "perf"), "performance\n");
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

TEST_F(Installed, TheExampleFlowgraphCompilesAndJudgesTheReferenceBurst) {
  REQUIRE_DATA("synthetic/fgb-out-of-spec");
  install();
  const std::string stem = data_path("synthetic/fgb-out-of-spec/406");
  const json meta = json::parse(read_file(stem + ".sigmf-meta"));
  ASSERT_EQ(meta["global"]["core:datatype"], "ci16_le");
  const std::string bytes = read_file(stem + ".sigmf-data");
  Signal signal;
  signal.samples.resize(bytes.size() / 4);
  hw::unpack(hw::parse_sample_format("ci16_le").value(), bytes.data(), signal.samples);
  folder_.write("beacon.cf32", pack(signal, "cf32"));
  const Outcome outcome = shell("export PYTHONPATH=usr/" BEACONBENCH_PYTHON_DIR
                                " GRC_BLOCKS_PATH=usr/share/gnuradio/grc/blocks; "
                                "grcc usr/share/gnuradio/examples/beaconbench/check_recording.grc && python3 "
                                "check_recording.py --samp-rate " +
                                meta["global"]["core:sample_rate"].dump() + " --center " +
                                meta["captures"][0]["core:frequency"].dump());
  ASSERT_EQ(outcome.status, 0) << outcome.out;
  const std::vector<json> lines = json_lines(read_file(folder_.path("beacon.jsonl")));
  ASSERT_EQ(lines.size(), 2U) << outcome.out;
  EXPECT_EQ(lines[0]["hex_id"], decode({stem + ".sigmf-meta"}).at(0)["hex_id"]);
  EXPECT_EQ(lines[1]["verdict"], "fail");
}

TEST_F(Installed, TheBlockSendsItsLastMessagesOutlastsALockAndRefusesABadRate) {
  install();
  folder_.write("run.py", R"(
import beaconbench, json, pmt
from gnuradio import blocks, gr
for audio in (False, True):
    graph, kept = gr.top_block(), blocks.message_debug()
    size = gr.sizeof_float if audio else gr.sizeof_gr_complex
    tester = beaconbench.tester(48e3, None if audio else 406.04e6, audio=audio, plan="quick")
    graph.connect(blocks.null_source(size), blocks.head(size, 100000), tester)
    graph.msg_connect(tester, "report", kept, "store")
    graph.run()
    print(json.loads(bytes(pmt.u8vector_elements(pmt.cdr(kept.get_message(0)))))["verdict"])
graph, tester = gr.top_block(), beaconbench.tester(48e3, 406.04e6, plan="quick", path="out.jsonl")
graph.connect(blocks.null_source(gr.sizeof_gr_complex), tester)
for step in (graph.start, graph.lock, graph.unlock, graph.stop, graph.wait, tester.finish):
    step()
beaconbench.tester(1)

)");
  EXPECT_THAT(
      shell("PYTHONPATH=usr/" BEACONBENCH_PYTHON_DIR " python3 -u run.py").out,
      AllOf(testing::ContainsRegex("not_observed\n.*not_observed\n"), HasSubstr("ValueError: rate_hz")));
  EXPECT_EQ(json_lines(read_file(folder_.path("out.jsonl"))).size(), 1U);
}

}  // namespace
}  // namespace bb::test
