// Reports and the history.
#include <gmock/gmock.h>
#include <sys/wait.h>

#include <csignal>

#include "app/bench/background_test.h"
#include "app/bench/demo.h"
#include "app/bench/simulation.h"
#include "app/history/history.h"
#include "app/output/json.h"
#include "app/report/save.h"
#include "hw/host_clock.h"
#include "hw/input_error.h"
#include "tests/app/test_beacon.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TestRecord awkward_test() {
  TestBeacon beacon = self_test(Generation::first);
  beacon.pulses[1].text = "=1+1<SCRIPT>";
  TestRecord test{.started = hw::kSimulationStart,
                  .plan = "self-test",
                  .paperwork = {"第十八 福栄丸 <i>&", "X\xFF\x01", "=HYPERLINK(\"x\")",
                                std::string(20000, 'w') + " the end"},
                  .timeline = beacon.hear()};
  test.paperwork.entries["battery"] = {Paperwork::Answer::no, "2020-01"};
  test.timeline.sources[0].provenance = {"HackRF One 406", "2026-02-03"};
  test.report = judge(test);
  return test;
}

TEST(Report, TextFromTheAirOrTheUserStaysTextInEveryFormat) {
  const Folder folder;
  const TestRecord test = awkward_test();
  const auto saved = [&](const std::string& name) {
    report::save(test, folder.path(name));
    return read_file(folder.path(name));
  };
  EXPECT_THAT(saved("a.html"),
              testing::AllOf(HasSubstr("第十八 福栄丸 &lt;i&gt;&amp;"), HasSubstr("&lt;SCRIPT&gt;"),
                             Not(HasSubstr("<SCRIPT")), Not(HasSubstr("\xFF")), HasSubstr("<svg")));
  EXPECT_THAT(saved("a.csv"), HasSubstr(R"x(,"'=HYPERLINK(""x"")",)x"));
  EXPECT_THAT(saved("a-events.csv"), HasSubstr(R"(,"'=1+1<SCRIPT>",)"));
  saved("a.json");
  EXPECT_EQ(run_shell("jq -j '.vessel, .report.verdict, .events[2].text' " + folder.path("a.json")).out,
            "第十八 福栄丸 <i>&fail=1+1<SCRIPT>");
  saved("a.pdf");
  const std::string text = run_shell("pdftotext " + folder.path("a.pdf") + " -").out;
  for (const char* part : {"第十八", "福栄丸", "<i>&", "=1+1<SCRIPT>", "the end", "calibrated 2026-02-03",
                           "T.001 2.2.4", "found a fault", "±"})
    EXPECT_THAT(text, HasSubstr(part));
}

TEST(Report, TheCommandLineSavesItWithPlotsAndRefusesABadNameFirst) {
  const Folder folder;
  ASSERT_EQ(run_cli({"demo", "--out", folder.path()}).status, 0);
  EXPECT_EQ(run_cli({"check", folder.path(), "--plan", "quick", "--report", folder.path("r/a.html"), "--item",
                     "battery=yes:2031-05"})
                .status,
            3);
  EXPECT_THAT(read_file(folder.path("r/a.html")),
              testing::AllOf(HasSubstr("2031-05"), HasSubstr("Phase, rad"), HasSubstr("Sweep, Hz"),
                             HasSubstr("Deviation, Hz")));
  const Outcome refused = run_cli({"check", folder.path(), "--plan", "quick", "--report", "a.doc"});
  EXPECT_EQ(std::pair(refused.status, refused.out), std::pair(2, std::string()));
}

TEST(History, GivesBackWhatWasStoredAndComparesWithTheSameBeacon) {
  const Folder folder;
  TestHistory history(folder.path("h.sqlite"));
  TestRecord first = awkward_test();
  TestRecord other = first;
  TestRecord second = first;
  other.report->beacon->hex_id = "1C7C084B4EFFBFF";
  second.report->checks.back().verdict = Verdict::fail;
  for (TestRecord* test : {&first, &other, &second}) history.store(*test, 0);
  const TestRecord loaded = history.load(first.id);
  EXPECT_EQ(to_json(*loaded.report), to_json(*first.report));
  EXPECT_EQ(to_json(judge(loaded)), to_json(*first.report));
  for (size_t i = 0; i < first.timeline.events.size(); ++i)
    EXPECT_EQ(to_json(loaded.timeline.events.at(i)), to_json(first.timeline.events[i]));
  EXPECT_EQ(loaded.paperwork.beacon, first.paperwork.beacon);
  EXPECT_EQ(history.search("1c7c0 84b").size(), 1U);
  EXPECT_EQ(history.search("福栄").size(), 3U);
  EXPECT_EQ(history.search("' OR 1=1 --").size(), 0U);
  EXPECT_EQ(history.previous(second.id), first.id);
  EXPECT_EQ(compare(*first.report, *second.report).at(0).now.limit.id, second.report->checks.back().limit.id);
}

TEST(History, ATestThatIsKilledKeepsWhatItHadHeard) {
  const Folder folder;
  const pid_t child = fork();
  if (child == 0) {
    const auto simulation =
        std::make_shared<emulator::Simulation>(demo_scenario(Generation::second, "active"), 30);
    const BackgroundTest run(
        {{.plan = "active"},
         [&](const auto&, const std::stop_token& stop) { return simulation->open(stop); },
         {},
         folder.path("h.sqlite")});
    while (simulation->now_s() < 150) hw::sleep_for(0.01);
    raise(SIGKILL);
  }
  waitpid(child, nullptr, 0);
  const TestHistory history(folder.path("h.sqlite"));
  const TestHistory::Entry entry = history.search("").at(0);
  EXPECT_FALSE(entry.verdict);
  const TestRecord test = history.load(entry.id);
  EXPECT_EQ(test.report->beacon.value().hex_id, entry.hex_id);
  EXPECT_GT(test.timeline.events.size(), 10U);
  EXPECT_THAT(ids_with(*test.report, Verdict::fail), testing::IsEmpty());
}

TEST(History, ADamagedOrNewerFileIsLeftAsItIs) {
  const Folder folder;
  {
    const TestHistory made(folder.path("new.sqlite"));
  }
  // SQLite keeps the schema's version in bytes 60 to 63.
  for (const std::string& bytes :
       {std::string(5000, 'x'), read_file(folder.path("new.sqlite")).replace(63, 1, "\2")}) {
    const std::string path = folder.write("h.sqlite", bytes);
    EXPECT_THROW(TestHistory{path}, InputError);
    EXPECT_TRUE(read_file(path) == bytes);
  }
}

TEST(Overlay, TellsAPulseLeftOutFromAMissingOne) {
  TestBeacon beacon = active_run(Generation::first, 250);
  beacon.bursts[1].t_s = beacon.pulses[11].t_s - 0.2;
  const double missing_s = beacon.pulses[18].t_s;
  for (const long place : {18, 11}) beacon.pulses.erase(beacon.pulses.begin() + place);
  const std::vector<Absence> absences = plots::overlay_of(beacon.hear(), beacon.options).absences;
  ASSERT_EQ(absences.size(), 2U);
  EXPECT_TRUE(absences[0].is_lawful && absences[0].channel == ais::Channel::b);
  EXPECT_TRUE(!absences[1].is_lawful && absences[1].channel == ais::Channel::a);
  EXPECT_NEAR(absences[1].t_s, missing_s, 1e-6);
}

}  // namespace
}  // namespace bb::test
