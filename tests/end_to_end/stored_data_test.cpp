// What earlier releases stored, and the history as scripts reach it.
#include <unistd.h>

#include "tests/end_to_end/json_lines.h"
#include "tests/support/released.h"

namespace bb::test {
namespace {

using testing::HasSubstr;

class Released : public testing::Test {
 protected:
  /// By SQLite's own program, so as to share nothing with the product.
  static std::string sql(const std::string& path, const std::string& query) {
    return run_shell("sqlite3 " + path + " \"" + query + "\"").out;
  }

  const Folder folder_;
  const std::string history_ = use_released_data(folder_);
  const std::string copy_ = folder_.path("data/beaconbench/history.v1.sqlite");
  /// As the release's own data says.
  const json rows_ = json::parse(
      R"([[1, "quick", "pass", "35FC003E34FFBFF", ""], [2, "quick", "fail", "1D1C00000EFFBFF", ""],
      [3, "quick", "inconclusive", "B5F49C3D92190006C81D921", ""], [4, "homer-4", "pass", null, "試験丸"]])");
};

json rows_listed(const std::string& lines) {
  json rows = json::array();
  for (const json& line : json_lines(lines))
    rows.push_back({line["history_id"], line["plan"], line["verdict"], line["hex_id"], line["vessel"]});
  return rows;
}

TEST_F(Released, TheHistoryOpensWholeWithItsVerdicts) {
  EXPECT_EQ(rows_listed(run_cli({"history", "--json"}).out), rows_);
  for (const json& row : rows_) {
    const Outcome shown = run_cli({"history", row[0].dump(), "--json", "--report", folder_.path("a.json"),
                                   "--report", folder_.path("a.html")});
    ASSERT_EQ(shown.status, 0) << shown.err;
    const json test = json::parse(shown.out);
    EXPECT_EQ(test["verdict"], row[2]);
    EXPECT_EQ(test["hex_id"], row[3]);
    EXPECT_FALSE(ids_with(shown, row[2]).empty());
    EXPECT_EQ(ids_with(shown, "fail").empty(), row[2] != "fail");
    const size_t events = json::parse(read_file(folder_.path("a.json")))["events"].size();
    EXPECT_EQ(std::to_string(events) + '\n',
              sql(copy_, "SELECT count(*) FROM events WHERE test = " + row[0].dump()));
    EXPECT_THAT(read_file(folder_.path("a.html")),
                HasSubstr(events > 0 ? "Spectrum under its mask" : "Azimuth"));
    EXPECT_THAT(read_file(folder_.path("a.html")), testing::Not(testing::ContainsRegex("--[a-z]")));
  }
  EXPECT_THAT(run_cli({"worksheet", "homer-4", "--resume", "4"}).out, HasSubstr("Verdict: PASS"));
}

TEST_F(Released, TheHistoryIsCopiedOnceAndThenHoldsNames) {
  const std::string before = sql(history_, ".dump");
  for (int i = 0; i < 2; ++i) ASSERT_EQ(run_cli({"history"}).status, 0);
  EXPECT_TRUE(sql(copy_, ".dump") == before);
  EXPECT_EQ(sql(copy_, "PRAGMA user_version"), "1\n");
  EXPECT_EQ(sql(history_, "PRAGMA user_version; SELECT group_concat(verdict) FROM tests"),
            "4\npass,fail,inconclusive,pass\n");
  EXPECT_FALSE(std::filesystem::exists(folder_.path("data/beaconbench/history.v1-2.sqlite")));
}

TEST_F(Released, AMigrationThatFailsHalfwayChangesNothing) {
  sql(history_,
      "CREATE TRIGGER halt BEFORE UPDATE ON events WHEN old.test = 3 BEGIN SELECT raise(ABORT, 'halted'); "
      "END");
  const std::string before = sql(history_, ".dump");
  const Outcome outcome = run_cli({"history"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("halted"));
  EXPECT_TRUE(sql(history_, ".dump") == before);
  EXPECT_EQ(sql(history_, "PRAGMA user_version"), "1\n");
  sql(history_, "DROP TRIGGER halt");
  EXPECT_EQ(rows_listed(run_cli({"history", "--json"}).out), rows_);
}

TEST_F(Released, ADamagedTestCostsNoOther) {
  sql(history_, "UPDATE tests SET report = substr(report, 1, 99) WHERE id = 2");
  EXPECT_EQ(run_cli({"history", "2"}).status, 2);
  EXPECT_EQ(json::parse(run_cli({"history", "3", "--json"}).out)["verdict"], "inconclusive");
}

TEST_F(Released, ProgramsThatOpenItAtOnceMigrateItOnce) {
  const Outcome outcome = run_shell("for i in 1 2 3 4; do " BEACONBENCH_PROGRAM
                                    " history $i --json & done | jq -r .verdict | sort");
  EXPECT_EQ(outcome.out, "fail\ninconclusive\npass\npass\n");
  EXPECT_FALSE(std::filesystem::exists(folder_.path("data/beaconbench/history.v1-2.sqlite")));
}

TEST_F(Released, AHistoryThatCannotBeWrittenIsStillRead) {
  // Root may write anywhere, unless it gives that up.
  const std::string program =
      std::string(geteuid() == 0 ? "setpriv --bounding-set=-dac_override " : "") + BEACONBENCH_PROGRAM;
  run_shell("chmod -R a-w " + folder_.path("data"));
  EXPECT_EQ(rows_listed(run_shell(program + " history --json").out), rows_);
  const Outcome refused = run_shell(program + " check --save --plan quick " + released_path("recording"));
  run_shell("chmod -R u+w " + folder_.path("data"));
  EXPECT_EQ(std::pair(refused.status, refused.out), std::pair(2, std::string()));
  EXPECT_TRUE(read_file(history_) == read_file(released_path("data-home/beaconbench/history.sqlite")));
}

TEST_F(Released, TheExportedTestOpensAndIsWrittenAgainAsItWas) {
  const json original = json::parse(read_file(released_path("export.json")));
  const Outcome shown =
      run_cli({"history", released_path("export.json"), "--json", "--report", folder_.path("a.json")});
  // Later releases may add keys, but change none.
  for (const auto& [before, now] : {std::pair{original["report"], json::parse(shown.out)},
                                    {original, json::parse(read_file(folder_.path("a.json")))}}) {
    for (const json& change : json::diff(before, now))
      EXPECT_TRUE(change["op"] == "add" && !change["path"].get<std::string>().ends_with('-')) << change;
  }
}

TEST_F(Released, TheRecordingKeepsItsCalibration) {
  const json burst = decode({released_path("recording")}).at(1);
  EXPECT_EQ(burst["hex_id"], "1D1C00000EFFBFF");
  EXPECT_NEAR(burst["measurements"]["frequency_hz"]["uncertainty"], 2.05 * 406.04 + 29, 1);
  EXPECT_NEAR(burst["measurements"]["power_dbm"]["value"].get<double>() -
                  burst["measurements"]["power_dbfs"]["value"].get<double>(),
              39.286, 1e-3);
}

TEST_F(Released, TheCalibrationAndTheProfilesOpen) {
  const json radio =
      json::parse(run_cli({"devices", "--json", "--device",
                           "driver=chamber,model=hackrf,serial=released,air=" + folder_.path("air")})
                      .out);
  EXPECT_NEAR(radio["clocks"][0]["error_ppm"], 14, 1e-3);
  EXPECT_NEAR(radio["powers"][0]["full_scale_dbm"], 39.286, 1e-3);
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(released_path("profiles"))) {
    const Outcome own = run_cli({"emulate", "--schedule", "--duration", "130", "--profile", file.path()});
    EXPECT_EQ(own.status, 0) << own.err;
    EXPECT_EQ(own.out,
              run_cli({"emulate", "--schedule", "--duration", "130", "--preset", file.path().stem()}).out);
    ++count;
  }
  EXPECT_EQ(count, 7);
}

TEST_F(Released, ASavedCheckJoinsItAndIsPrintedAgainAsItWas) {
  const std::string source = data_path("synthetic/fgb-self-test");
  const Outcome saved = run_cli({"check", source, "--plan", "self-test", "--json", "--save", "--vessel",
                                 "A\n\"丸\"", "--report", folder_.path("a.html")});
  EXPECT_EQ(saved.status, 3);
  EXPECT_EQ(json::parse(saved.out)["history_id"], 5);
  EXPECT_EQ(run_cli({"history", "5", "--json", "--report", folder_.path("b.html")}).out, saved.out);
  EXPECT_TRUE(read_file(folder_.path("a.html")) == read_file(folder_.path("b.html")));
  EXPECT_EQ(json_lines(run_cli({"history", "--json", "--search", "\"丸"}).out).at(0)["vessel"], "A\n\"丸\"");

  EXPECT_FALSE(
      json::parse(run_cli({"check", source, "--plan", "quick", "--json"}).out).contains("history_id"));
  EXPECT_EQ(run_cli({"check", folder_.path("none"), "--plan", "quick", "--save"}).status, 2);
  EXPECT_EQ(split(run_cli({"history"}).out, '\n').size(), 6U);
  for (const char* number : {"6", "0", "x"}) EXPECT_EQ(run_cli({"history", number}).status, 2) << number;
}

TEST(HistoryCommand, WithNoHistoryItListsNothingAndMakesNoFile) {
  const Folder folder;
  setenv("XDG_DATA_HOME", folder.path("data").c_str(), 1);
  const Outcome listed = run_cli({"history", "--json"});
  EXPECT_EQ(std::pair(listed.status, listed.out), std::pair(0, std::string()));
  EXPECT_THAT(run_cli({"history", "1"}).err, HasSubstr("no history yet"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("data")));
}

TEST(Home, BothProgramsRunWhenItIsMissingOrReadOnly) {
  const Folder folder;
  const std::string source = data_path("synthetic/fgb-self-test");
  for (const std::string home : {"-u HOME", "HOME=/proc/none", "HOME=/proc", "HOME="}) {
    const std::string before = "env " + home + " XDG_DATA_HOME=" + folder.path() + " ";
    const Outcome decoded = run_shell(before + BEACONBENCH_PROGRAM " decode " + source);
    EXPECT_EQ(decoded.status, 0) << home;
    EXPECT_THAT(decoded.out, HasSubstr("35FC003E34FFBFF")) << home;
    EXPECT_EQ(
        run_shell(before + BEACONBENCH_GUI " " + source + " --screenshot " + folder.path("a.png")).status, 0)
        << home;
  }
}

TEST(HistoryCommand, WhatIsFittedIsRememberedByHexId) {
  const Folder folder;
  setenv("XDG_DATA_HOME", folder.path("data").c_str(), 1);
  const auto check = [&](const std::string& preset, std::vector<std::string> arguments) {
    run_cli({"emulate", "--preset", preset, "--mode", "self-test", "--out", folder.path(preset)});
    arguments.insert(arguments.begin(), {"check", folder.path(preset), "--plan", "annual", "--json"});
    return run_cli(arguments);
  };
  EXPECT_EQ(check("fgb-epirb-no-ais", {}).status, 3);
  EXPECT_FALSE(std::filesystem::exists(folder.path("data")));
  const Outcome stated =
      check("fgb-epirb-no-ais", {"--fitted", "homer,gnss", "--save", "--report", folder.path("a.json")});
  EXPECT_EQ(stated.status, 0) << stated.out;
  EXPECT_EQ(run_cli({"history", "1", "--json"}).out, stated.out);
  EXPECT_EQ(json::parse(run_cli({"history", folder.path("a.json"), "--json"}).out)["checks"],
            json::parse(stated.out)["checks"]);
  const json recalled = json::parse(check("fgb-epirb-no-ais", {}).out);
  EXPECT_EQ(recalled["verdict"], "pass");
  EXPECT_EQ(recalled["fitted"]["ais"], false);
  EXPECT_THAT(recalled["notes"].dump(),
              testing::AllOf(HasSubstr("from test 1"), HasSubstr("do not act on its alerts")));
  EXPECT_EQ(check("fgb-epirb-no-ais", {"--fitted", "ais,homer"}).status, 1);
  // A wrong label does not hand one beacon's list on to another.
  EXPECT_EQ(check("fgb-elt", {"--expect-id", recalled["hex_id"].get<std::string>(), "--save"}).status, 1);
  EXPECT_EQ(check("fgb-elt", {}).status, 3);
}

}  // namespace
}  // namespace bb::test
