// Campaigns: their files, their verdicts, and the 48 hours on a driven clock.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "app/bench/campaign_run.h"
#include "app/campaigns/campaign_file.h"
#include "app/history/history.h"
#include "app/plots/stage_charts.h"
#include "app/report/document.h"
#include "hw/host_clock.h"
#include "tests/app/jargon.h"
#include "tests/app/verdict_tally.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"

namespace bb::test {
namespace campaigns {

using testing::HasSubstr;

/// Real stages, a real history and the driven clock. Only the listening is made: a beacon's events, in their
/// own time.
class Campaigns : public testing::Test {
 protected:
  Campaigns() {
    bench_.test.simulated = [](const std::stop_token&) { return Sources(); };
    bench_.observer.say = [](const live::Notice&) {};
    bench_.run = [this](const TestDescription& description, const TestObserver& observer,
                        const std::stop_token&) {
      TestRecord test = record_of(description);
      test.started = hw::utc_at(hw::host_s());
      TestBeacon beacon = active_run(Generation::first);
      const bool loses_radio = befall_(++tests_, beacon);
      test.timeline = beacon.hear();
      TestHistory(description.history).store(test, 0);
      if (observer.on_growth) observer.on_growth(test);
      hw::sleep_for(500);
      if (tests_ == fatal_test_) raise(SIGKILL);
      hw::sleep_for(500);
      test.report = judge(test);
      // Events have no measurements, so the verdict rests on the rest.
      std::erase_if(test.report->checks, std::mem_fn(&Check::is_open));
      TestHistory(description.history).store(test, test.timeline.events.size());
      return TestOutcome{test, loses_radio};
    };
  }

  int64_t begin(const campaign::Campaign& campaign) const {
    return CampaignRun::begin(history_, campaign, {.technician = "<b>Sato"});
  }

  /// Its operator is always ready.
  TestRecord run_all(int64_t id) {
    CampaignRun run(history_, id);
    while (const auto stage = run.campaign().next_stage()) run.run(*stage, "", bench_, {});
    return run.record();
  }

  /// The 48 hours, up to a kill in the middle of this test.
  int64_t killed_in_test(int number) {
    const int64_t id = begin(campaign::open_campaign("epirb-48-hours"));
    const pid_t child = fork();
    if (child == 0) {
      fatal_test_ = number;
      run_all(id);
      _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    EXPECT_EQ(WTERMSIG(status), SIGKILL);
    return id;
  }

  static Check stage_in(const TestRecord& record, double number) {
    return *std::ranges::find_if(record.report->checks, [&](const Check& check) {
      return check.limit.id == "campaign.stage" && check.figures[0].second == number;
    });
  }

  const Folder folder_;
  const DrivenClock clock_{folder_.path("clock"), 100, 100};
  const std::string history_ = folder_.path("history.sqlite");
  CampaignBench bench_;
  int tests_ = 0;
  int fatal_test_ = 0;
  /// What happens in a test, by its number. True if the radio is lost.
  std::function<bool(int, TestBeacon&)> befall_ = [](int, TestBeacon&) { return false; };
};

TEST_F(Campaigns, The48HoursAreKilledMidwayAndResumeWithNothingLost) {
  const int64_t id = killed_in_test(7);
  const std::vector<campaign::Run> before =
      TestHistory(history_).load(id).campaign->stages[2].attempts[0].runs;
  ASSERT_EQ(before.size(), 7U);
  hw::sleep_for(3000);
  befall_ = [](int test, TestBeacon&) { return test == 3; };
  const TestRecord record = run_all(id);
  VerdictTally().expect_pass(*record.report);

  const campaign::Stage& stage = record.campaign->stages[2];
  ASSERT_EQ(stage.attempts.size(), 1U);
  const std::vector<campaign::Run>& runs = stage.attempts[0].runs;
  // Thirteen whole tests, the one that was killed, and one that lost its radio.
  ASSERT_EQ(runs.size(), 15U);
  EXPECT_EQ(std::ranges::count(runs, true, &campaign::Run::is_whole), 13);
  for (size_t i = 0; i < runs.size(); ++i) {
    if (i < before.size())
      EXPECT_EQ(std::pair(runs[i].test, runs[i].started), std::pair(before[i].test, before[i].started));
    EXPECT_EQ(TestHistory(history_).load(runs[i].test).timeline.events.size(),
              active_run(Generation::first).hear().events.size());
    EXPECT_EQ(check_in(runs[i].report.value(), "beacon.present").verdict, Verdict::pass);
  }
  EXPECT_NEAR(hw::seconds_between(stage.attempts[0].began, runs.back().started), 48 * 3600, 200);
  EXPECT_GE(hw::seconds_between(record.campaign->stages[0].attempts[0].began, stage.attempts[0].began),
            10.5 * 3600);

  const TestRecord stored = TestHistory(history_).load(id);
  EXPECT_EQ(to_text(stored), to_text(record));
  const std::vector<plots::Chart> charts = plots::charts_across_stages(*stored.campaign);
  ASSERT_FALSE(charts.empty());
  EXPECT_EQ(charts[0].x_label, "hours");
  const std::string page = to_html(report::document_of(stored, {}));
  EXPECT_THAT(
      page, testing::AllOf(HasSubstr("Results by clause"), HasSubstr("-20 °C"), HasSubstr("&lt;b&gt;Sato")));
}

TEST_F(Campaigns, ALongOutageIsNotPassedAndALateTestDoesNotFailTheBeacon) {
  const int64_t id = killed_in_test(12);
  hw::sleep_for(20 * 3600);
  befall_ = [](int, TestBeacon& beacon) {
    beacon.bursts[3].wrong_bits = {50};
    return false;
  };
  CampaignRun run(history_, id);
  std::stop_source stop;
  bench_.observer.say = [&](const live::Notice&) {
    if (tests_ > 0) stop.request_stop();
  };
  run.run(2, "", bench_, stop.get_token());
  const Check stage = stage_in(run.record(), 3);
  EXPECT_EQ(stage.verdict, Verdict::inconclusive);
  EXPECT_THAT(english(stage.reason), HasSubstr("No test was made in the 2"));
}

constexpr const char* kThreeStages = R"(title = "Three"
[[stage]]
title = "Before"
clause = "2.10"
plan = "activation"
[[stage]]
title = "Cold"
clause = "2.9"
plan = "warm-performance"
condition = "extreme"
[[stage]]
title = "Wired"
worksheet = "external-gnss"
optional = true
)";

TEST_F(Campaigns, AFailureOrAnotherUnitFailsItAndARepeatIsTold) {
  VerdictTally tally;
  CampaignRun run(history_, begin(campaign::parse_campaign(kThreeStages, "three")));
  EXPECT_THROW(CampaignRun(history_, run.record().id), InputError);
  befall_ = [](int test, TestBeacon& beacon) {
    if (test == 2) beacon.bursts[3].wrong_bits = {50};
    for (TestBeacon::Burst& burst : test == 4 ? std::span(beacon.bursts) : std::span<TestBeacon::Burst>())
      burst.fields["country"] = 232;
    return false;
  };
  run.run(0, "", bench_, {});
  EXPECT_EQ(run.record().report->verdict, Verdict::not_observed);
  run.run(1, "", bench_, {});
  EXPECT_THROW(run.run(2, "", bench_, {}), InputError);
  run.skip(2);
  tally.expect({"campaign.stage", "fgb.message"}, *run.record().report);
  run.run(1, "loose cable", bench_, {});
  EXPECT_EQ(run.record().report->verdict, Verdict::pass);
  EXPECT_THAT(english(stage_in(run.record(), 2).reason),
              testing::AllOf(HasSubstr("failed"), HasSubstr("loose cable")));
  const int64_t cold = run.campaign().stages[1].attempts.back().runs[0].test;
  EXPECT_TRUE(TestHistory(history_).load(cold).options.is_extreme);
  for (const size_t stage : {0, 1}) EXPECT_THROW(run.take(stage, cold, ""), InputError);
  const Checks& checks = run.record().report->checks;
  const auto place_of = [&](std::string_view clause) {
    return std::ranges::find(checks, clause, [](const Check& check) { return check.limit.clause; });
  };
  ASSERT_NE(place_of("2.10"), checks.end());
  EXPECT_LT(place_of("2.9"), place_of("2.10"));
  run.run(1, "", bench_, {});
  EXPECT_EQ(ids_with(*run.record().report, Verdict::fail), CheckIds{"campaign.identity"});
}

TEST_F(Campaigns, StagesOutOfOrderOrSkippedAreNotPassed) {
  CampaignRun run(history_, begin(campaign::parse_campaign(kThreeStages, "three")));
  run.run(1, "", bench_, {});
  for (const size_t stage : {0, 2}) run.skip(stage);
  EXPECT_EQ(run.record().report->verdict, Verdict::not_observed);
  EXPECT_EQ(check_in(*run.record().report, "campaign.order").verdict, Verdict::pass);
  run.run(0, "", bench_, {});
  EXPECT_EQ(check_in(*run.record().report, "campaign.order").verdict, Verdict::inconclusive);
}

TEST_F(Campaigns, AFailureInATestThatWasCutShortCountsUntilTheStageIsRepeated) {
  CampaignRun run(history_, begin(campaign::parse_campaign(kThreeStages, "three")));
  befall_ = [](int test, TestBeacon& beacon) {
    if (test == 2) beacon.bursts[3].wrong_bits = {50};
    return test == 2;
  };
  run.run(0, "", bench_, {});
  EXPECT_FALSE(run.run(1, "", bench_, {}));
  EXPECT_TRUE(run.run(1, "", bench_, {}));
  EXPECT_EQ(stage_in(run.record(), 2).verdict, Verdict::fail);
  run.run(1, "", bench_, {});
  run.skip(2, "it has no input");
  run.annotate(0, "24 degrees");
  const TestRecord stored = TestHistory(history_).load(run.record().id);
  EXPECT_EQ(stored.report->verdict, Verdict::pass);
  EXPECT_THAT(to_text(stored), testing::AllOf(HasSubstr("Stage 2 failed and was repeated"),
                                              HasSubstr("it has no input"), HasSubstr("24 degrees")));
}

TEST_F(Campaigns, ATestFromBeforeItsTurnIsNotPassedEvenInAMovableGroup) {
  for (const std::string keys : {"", "movable = true\n"}) {
    const std::string stage = "[[stage]]\ntitle = \"B\"\nclause = \"1\"\nplan = \"activation\"\n" + keys;
    const campaign::Campaign two = campaign::parse_campaign("title = \"A\"\n" + stage + stage, "two");
    const int64_t early = run_all(begin(two)).campaign->stages[0].attempts[0].runs[0].test;
    CampaignRun run(history_, begin(two));
    run.run(0, "", bench_, {});
    run.take(1, early, "");
    EXPECT_EQ(check_in(*run.record().report, "campaign.order").verdict, Verdict::inconclusive) << keys;
  }
}

TEST_F(Campaigns, AWorksheetCountsAsItStandsAndATestOnlyByTheCampaignsRules) {
  const int64_t id =
      begin(campaign::parse_campaign("rules = \"radio-tests\"\n" + std::string(kThreeStages), "three"));
  TestRecord sheet{.plan = "external-gnss", .worksheet = Worksheet{.kind = "external-gnss"}};
  TestRecord silent{.plan = "activation"};
  for (TestRecord* test : {&sheet, &silent}) {
    test->report = judge(*test);
    TestHistory(history_).store(*test, 0);
  }
  EXPECT_THROW(CampaignRun(history_, id).take(0, silent.id, ""), InputError);
  CampaignRun(history_, id).take(2, sheet.id, "");
  sheet.worksheet->entries["port_fault"] = "no";
  sheet.report = judge(sheet);
  TestHistory(history_).store(sheet, 0);
  EXPECT_EQ(TestHistory(history_).load(id).report->verdict, Verdict::fail);
}

TEST_F(Campaigns, AStageIsNotRunByOtherRulesThanTheCampaigns) {
  CampaignRun run(history_, begin(campaign::parse_campaign(
                                "rules = \"radio-tests\"\n" + std::string(kThreeStages), "three")));
  bench_.test.checking.rules = Rules::cospas_sarsat;
  EXPECT_THROW(run.run(0, "", bench_, {}), InputError);
  EXPECT_THAT(run.campaign().stages[0].attempts, testing::IsEmpty());
  bench_.test.checking.rules.reset();
  run.run(0, "", bench_, {});
  EXPECT_EQ(TestHistory(history_).load(run.campaign().stages[0].attempts.at(0).runs.at(0).test).options.rules,
            Rules::radio_tests);
}

TEST_F(Campaigns, AStageIsNeverCutShortAndASecondSampleKeepsItsIdentityToItself) {
  CampaignRun run(history_, begin(campaign::parse_campaign(R"(title = "Two"
    stage = [{title = "A", plan = "active", duration_s = 8400}, {title = "B", plan = "active", other_sample = true}])",
                                                           "two")));
  TestDescription asked;
  bench_.run = [&, listen = bench_.run](const TestDescription& test, const auto& observer, const auto& stop) {
    return listen(asked = test, observer, stop);
  };
  bench_.test.recordings = {"1000 s long"};
  bench_.test.checking.expected_mmsi = 974000406;
  EXPECT_THROW(run.run(0, "", bench_, {}), InputError);
  EXPECT_FALSE(run.campaign().stages[0].is_done());

  bench_.test = {.recordings = {"the second sample"}, .checking = {.expected_id = "1C7C084B4EFFBFF"}};
  run.run(1, "", bench_, {});
  EXPECT_FALSE(asked.checking.expected_mmsi);
  bench_.test = {.devices = {"driver=chamber,air=" + folder_.path("air")}, .duration_s = 135};
  run.run(0, "", bench_, {});
  EXPECT_EQ(asked.duration_s, 8400);
  EXPECT_EQ(asked.checking.expected_id, "");
  EXPECT_EQ(asked.checking.expected_mmsi, 974000406);
}

TEST_F(Campaigns, TheNextStageKeepsTheUnitsIdentityButNotTheLastStagesTimes) {
  CampaignRun run(history_, begin(campaign::parse_campaign(R"(title = "Two"
    stage = [{title = "A", plan = "active"}, {title = "B", plan = "active", follows = true}])",
                                                           "two")));
  std::vector<CheckOptions> asked;
  bench_.run = [&, listen = bench_.run](const TestDescription& test, const auto& observer, const auto& stop) {
    asked.push_back(test.checking);
    return listen(test, observer, stop);
  };
  bench_.test.checking.expected_mmsi = 974000406;
  bench_.test.checking.switch_on_s = 0;
  bench_.test.checking.cancelled_s = 2000;
  run.run(0, "", bench_, {});
  ASSERT_EQ(asked.size(), 2U);
  EXPECT_EQ(asked[0].cancelled_s, 2000);
  EXPECT_EQ(asked[1].expected_mmsi, 974000406);
  EXPECT_FALSE(asked[1].switch_on_s || asked[1].cancelled_s);
}

TEST_F(Campaigns, ARestoredOneKeepsItsOwnWorksheetAndNoMergeDoublesATest) {
  const auto keep_sheet = [](TestHistory& history, double reading_dbm) {
    TestRecord sheet{.started = hw::later(hw::kSimulationStart, reading_dbm),
                     .plan = "ais-4",
                     .worksheet = Worksheet{"ais-4"}};
    for (int row = 0; row < 4; ++row) sheet.worksheet->readings_dbm[row] = reading_dbm;
    sheet.report = judge(sheet);
    history.store(sheet, 0);
    return sheet;
  };
  TestHistory ours(history_);
  TestHistory theirs(folder_.path("theirs.sqlite"));
  const TestRecord weak = keep_sheet(ours, -40);
  ASSERT_EQ(weak.report->verdict, Verdict::fail);
  ASSERT_EQ(keep_sheet(theirs, -10).report->verdict, Verdict::pass);
  const int64_t id = begin(campaign::parse_campaign(R"(title = "One"
    stage = [{title = "A", worksheet = "ais-4"}])",
                                                    "one"));
  CampaignRun(history_, id).take(0, weak.id, "");

  EXPECT_EQ(theirs.restore(history_), 2);
  const TestRecord restored = theirs.load(id);
  EXPECT_EQ(restored.report->verdict, Verdict::fail);
  EXPECT_EQ(theirs.load(restored.campaign->stages[0].attempts.at(0).runs.at(0).test).started, weak.started);
  EXPECT_EQ(theirs.restore(history_), 0);
  EXPECT_EQ(ours.restore(folder_.path("theirs.sqlite")), 1);
  EXPECT_EQ(theirs.restore(history_), 0);
}

TEST_F(Campaigns, AFlatBatteryLongAfterThe48HoursFailsNoLaterStage) {
  const int64_t id = killed_in_test(13);
  hw::sleep_for(12 * 3600);
  befall_ = [](int, TestBeacon& beacon) {
    beacon.bursts.clear();
    return false;
  };
  EXPECT_EQ(run_all(id).report->verdict, Verdict::inconclusive);
}

TEST(CampaignFiles, ThoseThatShipAreInPlainWordsAndInJapanese) {
  EXPECT_EQ(campaign::shipped().size(), 7U);
  for (const campaign::Shipped& each : campaign::shipped()) {
    for (const campaign::Stage& stage : campaign::open_campaign(std::string(each.name)).stages) {
      EXPECT_FALSE(stage.clause.empty());
      EXPECT_EQ(jargon_in(stage.title + stage.action), "");
      const InLanguage japanese(to_language("ja"));
      EXPECT_EQ(english_in(tr(stage.title) + tr(stage.action) + tr(stage.clause)), "") << stage.title;
    }
  }
}

TEST(CampaignFiles, ABadOneIsRefusedWithItsLine) {
  const std::map<std::string, std::string> causes = {
      {"plan = \"quik\"", "line 4: stage.plan"},
      {"plan = \"quick\"\nat_h = [2, 1]", "rising"},
      {"plan = \"quick\"\nat_h = [1, nan]", "stage.at_h"},
      {"plan = \"quick\"\ntemperature = 3", "no such key"},
      {"plan = \"packet-error\"\nat_h = 1", "needs the operator"},
      {"plan = \"class-b\"\nfollows = true", "needs the operator"},
      {"plna = \"quick\"", "plna"},
      {"plan = \"quick\"\ncase = \"high\"", "no cases"},
      {"plan = \"quick\"\nat_h = [1, 9]\nmost_gap_h = 6", "further apart"},
      {"plan = \"quick\"\nmust_judge = \"fgb.colour\"", "no check"},
      {"", "waits for"}};
  for (const auto& [keys, cause] : causes) {
    const auto parse = [&, text = keys] {
      campaign::parse_campaign("title = \"A\"\n[[stage]]\ntitle = \"B\"\n" + text, "a.toml");
    };
    EXPECT_THAT(parse, testing::ThrowsMessage<InputError>(HasSubstr(cause)));
  }
  EXPECT_THAT([] { campaign::parse_campaign("version = 2", "a.toml"); },
              testing::ThrowsMessage<InputError>(HasSubstr("newer")));
}

}  // namespace campaigns
}  // namespace bb::test
