// The GNU Radio blocks as they are installed: in Companion, in Python and in C++.
#include "hw/sample_format.h"
#include "tests/installed/installed.h"

namespace bb::test {
namespace blocks {

using testing::AllOf;
using testing::HasSubstr;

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
  const Outcome outcome = shell(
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
  EXPECT_THAT(shell("python3 -u run.py").out, AllOf(testing::ContainsRegex("not_observed\n.*not_observed\n"),
                                                    HasSubstr("ValueError: rate_hz")));
  EXPECT_EQ(json_lines(read_file(folder_.path("out.jsonl"))).size(), 1U);
}

/// An emulated self-test as three unbroken streams, and a flowgraph of any of them.
constexpr const char* kBench = R"(
import beaconbench as bb, json, numpy as np, pmt
from gnuradio import blocks, gr
RATE, CENTERS = 240e3, {"406": 406.04e6, "ais": 162e6, "homer": 121.48e6}

def stream(band, late_s=0):
    captures = json.load(open(f"run/{band}.sigmf-meta"))["captures"]
    data = np.fromfile(f"run/{band}.sigmf-data", np.complex64)
    whole = np.random.default_rng(1).normal(0, 1e-3, int(16 * RATE)).view(complex)
    for capture, after in zip(captures, captures[1:]):
        first = round((float(capture["core:datetime"][17:-1]) + late_s) * RATE)
        part = data[capture["core:sample_start"]:after["core:sample_start"]]
        turns = (capture["core:frequency"] - CENTERS[band]) / RATE * np.arange(part.size)
        whole[first:first + part.size] += part * np.exp(2j * np.pi * turns)
    return whole.astype(np.complex64)

def tags(t_s, **values):
    if "rx_time" in values:
        values["rx_time"] = pmt.make_tuple(pmt.from_uint64(int(values["rx_time"])), pmt.from_double(values["rx_time"] % 1))
    return [gr.python_to_tag({"offset": int(t_s * RATE), "key": pmt.intern(key), "srcid": pmt.PMT_F,
                              "value": value if key == "rx_time" else pmt.from_double(value)}) for key, value in values.items()]

def lines(kept):
    return [json.loads(bytes(pmt.u8vector_elements(pmt.cdr(kept.get_message(i))))) for i in range(kept.num_messages())]

def run(streams, sink, port, out="findings", into="findings"):
    graph, kept = gr.top_block(), blocks.message_debug()
    for band, (samples, its_tags) in streams.items():
        channel = bb.channel(band, RATE, None if its_tags else CENTERS[band])
        graph.connect(blocks.vector_source_c(samples, False, 1, its_tags), channel)
        for make in {"406": (bb.fgb_receiver, bb.sgb_receiver), "ais": (bb.ais_receiver,), "homer": (bb.homer_receiver,)}[band]:
            receiver = make()
            graph.connect(channel, receiver)
            graph.msg_connect(receiver, out, sink, into)
    graph.msg_connect(sink, port, kept, "store")
    graph.run()
    return lines(kept)

def verdicts(report):
    return {check["id"]: check["verdict"] for check in report["checks"]}
)";

class Blocks : public Installed {
 protected:
  void SetUp() override {
    install();
    ASSERT_EQ(
        shell(
            "beaconbench emulate --preset fgb-epirb --mode self-test --rate 240k --format cf32_le --out run")
            .status,
        0);
  }

  std::string python(const std::string& script) const {
    folder_.write("script.py", kBench + script);
    const Outcome outcome = shell("python3 -u script.py");
    EXPECT_EQ(outcome.status, 0) << outcome.out;
    return outcome.out;
  }

  Outcome run_example(const std::string& name, const std::string& arguments) const {
    return shell("grcc usr/share/gnuradio/examples/beaconbench/" + name +
                 ".grc >/dev/null && SOAPY_SDR_PLUGIN_PATH=$PWD/usr/lib/beaconbench python3 " + name +
                 ".py " + arguments);
  }

  std::vector<json> judged() const { return json_lines(read_file(folder_.path("beacon.jsonl"))); }
};

TEST_F(Blocks, TheThreeBandExampleGivesTheProgramsVerdictsAndFindsACollision) {
  python("for band in CENTERS: stream(band).tofile(band + '.cf32')\nstream('ais', 0.75).tofile('late.cf32')");
  const Outcome clean = run_example("three_bands", "");
  ASSERT_EQ(clean.status, 0) << clean.out;
  EXPECT_THAT(clean.out, testing::Not(HasSubstr("signals")));
  const json program = json::parse(shell("beaconbench check --plan self-test --json run").out);
  const std::vector<json> lines = judged();
  ASSERT_EQ(lines.size(), 5U);
  EXPECT_EQ(lines.back()["hex_id"], program["hex_id"]);
  for (const char* id : {"self_test.order", "self_test.burst", "self_test.ais_messages", "ais.hex_id",
                         "fgb.message", "homer.present"}) {
    for (const json& report : {program, lines.back()})
      EXPECT_EQ(check_of(report, id)["verdict"], "pass") << id;
  }
  EXPECT_THAT(run_example("three_bands", "--ais-recording late.cf32").out,
              HasSubstr(R"({"signals":["fgb","ais"])"));
  EXPECT_EQ(judged().back()["verdict"], "fail");
}

TEST_F(Blocks, TheRecordingExampleReadsABurst) {
  python("stream('406').tofile('beacon.cf32')");
  const Outcome outcome = run_example("check_recording", "--samp-rate 240000 --center 406040000");
  ASSERT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_EQ(judged().at(0)["hex_id"], "35FC17D580FFBFF");
}

TEST_F(Blocks, TheLiveExampleHearsAVirtualRadioThroughAnOverflow) {
  const Outcome outcome = run_example(
      "live_radio",
      "--driver chamber --device model=hackrf,air=$PWD/air,play=$PWD/run,overflow=1.5 --seconds 6");
  ASSERT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_THAT(outcome.out, HasSubstr("35FC17D580FFBFF"));
  EXPECT_EQ(judged().back()["hex_id"], "35FC17D580FFBFF");
}

TEST_F(Blocks, AnOverflowOrARetuneIsTimeThatWasNotHeard) {
  EXPECT_EQ(python(R"(
quiet = np.random.default_rng(2).normal(0, 1e-3, int(16 * RATE)).view(complex).astype(np.complex64)
start = tags(0, rx_time=1.8e9, rx_freq=162e6)
def ais_after(*later):
    streams = {"406": (stream("406"), tags(0, rx_time=1.8e9, rx_freq=406.04e6)), "ais": (quiet, start + sum(later, []))}
    print(verdicts(run(streams, bb.judge("self-test", alignment_s=0, options={"--fitted": "ais"}), "report")[0])["ais.present"])
ais_after()
ais_after(tags(3.5, rx_time=1.8e9 + 3.5))
ais_after(tags(3.5, rx_time=1.8e9 + 3.75, rx_freq=162e6))
ais_after(tags(3.5, rx_freq=162e6))
ais_after(tags(3, rx_time=1.8e9 + 3, rx_freq=156.8e6), tags(4, rx_time=1.8e9 + 4, rx_freq=162e6))
ais_after(tags(3.5, rx_time=7.0))
samples = stream("406")
its_tags = tags(0, rx_time=100.5, rx_freq=406.04e6) + tags(1, rx_time=111.5, rx_freq=406.04e6)
print(round(run({"406": (samples, its_tags)}, bb.judge(""), "events")[0]["t"], 1))
graph, kept, tester = gr.top_block(), blocks.message_debug(), bb.tester(RATE, 406.04e6)
graph.connect(blocks.vector_source_c(samples, False, 1, its_tags), tester)
graph.msg_connect(tester, "events", kept, "store")
graph.run()
print(round(lines(kept)[0]["t"], 1))
)"),
            "fail\nfail\nnot_observed\nnot_observed\nnot_observed\nnot_observed\n114.9\n14.4\n");
}

TEST_F(Blocks, AnUntimedOverflowOrALooseAlignmentLeavesTheOrderOpen) {
  EXPECT_EQ(python(R"(
for alignment_s, later in ((1e-3, []), (1e-3, tags(0.1, rx_freq=162e6)), (5, [])):
    streams = {band: (stream(band), []) for band in CENTERS}
    streams["ais"] = (stream("ais"), tags(0, rx_freq=162e6) + later)
    print(verdicts(run(streams, bb.judge("self-test", alignment_s=alignment_s), "report")[0])["self_test.order"])
)"),
            "pass\ninconclusive\ninconclusive\n");
}

TEST_F(Blocks, AJudgeCanAskItselfAndAWrongRateOrCentreIsNamed) {
  EXPECT_THAT(python(R"(
for center_hz, rate_hz in ((406.04e6, RATE), (406.04e6, 2 * RATE), (406.04, 250e3)):
    graph, receiver, judge = gr.top_block(), bb.fgb_receiver(), bb.judge("quick", "beacon.jsonl")
    source = blocks.vector_source_c(stream("406"), False, 1, tags(0, rx_rate=rate_hz))
    graph.connect(source, bb.channel("406", RATE, center_hz), receiver)
    graph.msg_connect(receiver, "findings", judge, "findings")
    graph.msg_connect(judge, "events", judge, "now")
    graph.run()
    print(json.loads(open("beacon.jsonl").readlines()[-1])["hex_id"])
)"),
              AllOf(testing::StartsWith("35FC17D580FFBFF\n35FC17D580FFBFF\n"),
                    HasSubstr("rx_rate says 250000 and rate_hz says 240000"),
                    HasSubstr("about 406.04 Hz do not hold its band")));
}

TEST_F(Blocks, WhatNoReceiverListensToIsNotAbsentAndSeparateStreamsShareNoTime) {
  EXPECT_THAT(python(R"(
print(verdicts(run({"406": (stream("406"), [])}, bb.judge("self-test"), "report")[0])["homer.present"])
both = {"406": (stream("406"), []), "ais": (stream("ais", 0.75), [])}
print(len(run(both, bb.collision_detector(), "collisions")), len(run(both, bb.collision_detector(alignment_s=1e-3), "collisions")))
broken = stream("406") * 8
broken[1000:2000] = np.nan
broken = (np.clip(broken.real, -1, 1) + 1j * np.clip(broken.imag, -1, 1)).astype(np.complex64)
print([event["clipped"] for event in run({"406": (broken, [])}, bb.judge(""), "events") if event["valid"]])
)"),
              AllOf(HasSubstr("not_observed\n0 1\n"), HasSubstr("NaN"), HasSubstr("[True]")));
}

TEST_F(Blocks, TheDecoderReadsReceiversBitsAndOtherPeoplesText) {
  EXPECT_THAT(python(R"(
streams = {band: (stream(band), []) for band in CENTERS}
print(sorted(each["type"] for each in run(streams, bb.message_decoder(), "decoded")))
print([each["text"][:10] for each in run({"ais": streams["ais"]}, bb.message_decoder(), "decoded", "messages", "in")])
graph, kept, decoder = gr.top_block(), blocks.message_debug(), bb.message_decoder()
graph.msg_connect(decoder, "decoded", kept, "store")
for text in (b"1C7C084B4EFFBFF", b"!AIVDM,1,1,,B,177KQJ5000G?tO`K>RA1wUbN0TKH,0*5C", b"nonsense", bytes(7)):
    decoder._post(pmt.intern("in"), pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(text), list(text))))
decoder._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))
graph.run()
print([each.get("hex_id") or each.get("mmsi") or each["valid"] for each in lines(kept)])
)"),
              HasSubstr("['ais', 'ais', 'fgb']\n['EPIRB TEST', 'T35FC17D58']\n['1C7C084B4EFFBFF', 477553000, "
                        "False, False]\n"));
}

TEST_F(Blocks, AStopGivesTheVerdictAndWrongWiringOrArgumentsAreNamed) {
  EXPECT_THAT(python(R"(
import time
def graph_of(make, band):
    graph, channel, receiver, judge = gr.top_block(), bb.channel(band, RATE, CENTERS[band]), make(), bb.judge("quick", "beacon.jsonl")
    graph.connect(blocks.vector_source_c(stream(band), make is bb.fgb_receiver), channel, receiver)
    graph.msg_connect(receiver, "findings", judge, "findings")
    return graph, judge
graph, judge = graph_of(bb.fgb_receiver, "406")
def wait_for(key, count):
    while open("beacon.jsonl").read().count(key) < count:
        time.sleep(0.01)
graph.start()
wait_for('"type":"fgb"', 1)
judge._post(pmt.intern("now"), pmt.PMT_T)
wait_for('"plan"', 1)
graph.stop()
graph.wait()
print(open("beacon.jsonl").read().count('"plan"'), "reports")
graph_of(bb.ais_receiver, "406")[0].run()
for make in (lambda: bb.channel("407", RATE), lambda: bb.channel("406", 1), lambda: bb.judge("quik"),
             lambda: bb.judge("quick", options={"--shielded": ""}), lambda: bb.judge("quick", options={"--fitted": "sonar"}),
             lambda: bb.collision_detector(alignment_s=-1), lambda: bb.message_decoder("no/such/folder")):
    try:
        make()
    except ValueError as error:
        print(str(error).split(":")[0].split()[0], end=" ")
)"),
              AllOf(HasSubstr("2 reports"),
                    HasSubstr("ais_receiver: connect it straight to a channel block for its band"),
                    HasSubstr("band rate_hz plan --shielded --fitted alignment_s no/such/folder")));
}

TEST_F(Blocks, EachStartIsANewTestAndRepeatedTagsOfAFileAreNoBreak) {
  EXPECT_THAT(python(R"(
import time
def bursts(kept):
    return [round(each["t"], 1) for each in lines(kept) if each["valid"]]
source, channel, receiver, judge = blocks.vector_source_c(stream("406")), bb.channel("406", RATE, 406.04e6), bb.fgb_receiver(), bb.judge("")
graph, kept = gr.top_block(), blocks.message_debug()
graph.connect(source, channel, receiver)
graph.msg_connect(receiver, "findings", judge, "findings")
graph.msg_connect(judge, "events", kept, "store")
for _ in range(2):
    graph.run()
    source.rewind()
print(bursts(kept))

source.set_repeat(True)
graph.start()
graph.lock()
added = bb.sgb_receiver()
graph.connect(channel, added)
graph.msg_connect(added, "findings", judge, "findings")
graph.unlock()
count = kept.num_messages()
while kept.num_messages() < count + 2:
    time.sleep(0.01)
graph.stop()
graph.wait()

graph = gr.top_block()
graph.connect(blocks.vector_source_c(stream("406"), False, 1, tags(0, rx_time=5.0, rx_freq=406.04e6)),
              sink := blocks.file_meta_sink(gr.sizeof_gr_complex, "meta", RATE, 1, blocks.GR_FILE_FLOAT, True, 20000))
graph.run()
sink.close()
for source in (blocks.file_meta_source("meta"), blocks.vector_source_c(stream("406"), False, 1, tags(1, rx_freq=406.03e6))):
    graph, kept, tester = gr.top_block(), blocks.message_debug(), bb.tester(RATE, 406.04e6)
    graph.connect(source, tester)
    graph.msg_connect(tester, "events", kept, "store")
    graph.run()
    print(bursts(kept))
)"),
              AllOf(HasSubstr("[4.4, 4.4]\n"), HasSubstr("\n[4.4]\n"), HasSubstr("comes late"),
                    HasSubstr("\n[]\n"), testing::Not(HasSubstr("connect it"))));
}

TEST_F(Blocks, AProgramBuildsAgainstTheInstalledHeader) {
  python("stream('406').tofile('406.cf32')");
  folder_.write("main.cpp", R"(
#include <beaconbench/blocks.h>
#include <gnuradio/blocks/file_source.h>
#include <gnuradio/top_block.h>

int main() {
  const auto graph = gr::make_top_block("example");
  const auto channel = beaconbench::channel("406", 240e3, 406.04e6);
  const auto judge = beaconbench::judge("quick", "beacon.jsonl", {}, {{"--clock-uncertainty-ppm", "0.1"}});
  graph->connect(gr::blocks::file_source::make(sizeof(gr_complex), "406.cf32"), 0, channel, 0);
  for (const auto& receiver : {beaconbench::fgb_receiver(), beaconbench::sgb_receiver()}) {
    graph->connect(channel, 0, receiver, 0);
    graph->msg_connect(receiver, "findings", judge, "findings");
  }
  graph->run();
}
)");
  const Outcome outcome = shell(
      "c++ -std=c++17 -Wall -Werror main.cpp $(PKG_CONFIG_PATH=$PWD/usr/lib/pkgconfig pkg-config --cflags "
      "--libs gnuradio-beaconbench gnuradio-blocks) && ./a.out");
  ASSERT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_EQ(judged().back()["hex_id"], "35FC17D580FFBFF");
}

}  // namespace blocks
}  // namespace bb::test
