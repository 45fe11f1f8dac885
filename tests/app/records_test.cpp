// Reports and exported tests.
#include <gmock/gmock.h>

#include "app/output/json.h"
#include "app/plots/lanes.h"
#include "app/report/exported_test.h"
#include "app/report/save.h"
#include "hw/input_error.h"
#include "tests/app/awkward_test.h"
#include "tests/app/test_beacon.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::Not;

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

TEST(ExportedTest, OfEveryKindOpensAndIsWrittenAgainAsItWas) {
  const Folder folder;
  const auto run = [&](const std::string& command) { return run_cli(split(command, ' ')); };
  const std::string first = folder.path("first.json");
  const auto expect_whole = [&](const std::string& what) {
    ASSERT_EQ(run("history " + first + " --report " + folder.path("second.json")).status, 0) << what;
    EXPECT_EQ(read_file(folder.path("second.json")), read_file(first)) << what;
  };
  for (const auto& [plan, beacon] :
       {std::pair<std::string, std::string>{"self-test", "sgb-epirb --mode self-test --fault bit-errors"},
        {"active", "sgb-epirb --duration 70 --fault collision --rate 96k"},
        {"small-craft", "small-craft --duration 4"}}) {
    ASSERT_EQ(run("emulate --out " + folder.path(plan) + " --preset " + beacon).status, 0) << beacon;
    ASSERT_NE(
        run("check " + folder.path(plan) + " --plan " + plan + " --item battery=no:2020 --report " + first)
            .status,
        2);
    expect_whole(beacon);
  }
  ASSERT_EQ(run("worksheet gnss-scenarios --report " + first).status, 3);
  expect_whole("a worksheet");
}

TEST(ExportedTest, ThatIsDamagedOrNewerIsRefusedWithTheCause) {
  const Folder folder;
  const std::string whole = report::export_text(awkward_test());
  const auto with = [&](const std::string& from, const std::string& to) {
    return std::string(whole).replace(whole.find(from), from.size(), to);
  };
  for (const auto& [text, cause] :
       {std::pair{with("\"version\":1", "\"version\":2"), "a newer BeaconBench"},
        {with("\"verdict\":\"fail\"", "\"verdict\":\"fine\""), "\"fine\" is not known"},
        {whole.substr(0, 900), "parse error"},
        {"{}", "version"}}) {
    const std::string path = folder.write("a.json", text);
    EXPECT_THAT([&] { report::load_export(path); }, testing::ThrowsMessage<InputError>(HasSubstr(cause)));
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
