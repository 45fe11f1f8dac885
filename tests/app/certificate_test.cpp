// The certificate, and the register that is made of certificates.
#include "app/record/certificate.h"

#include <gmock/gmock.h>

#include "app/bench/simulation.h"
#include "app/emulator/presets.h"
#include "app/history/register.h"
#include "app/plots/years_chart.h"
#include "app/report/exported_test.h"
#include "app/report/save.h"
#include "tests/app/awkward_test.h"
#include "tests/support/released.h"

namespace bb::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Certificates : public testing::Test {
 protected:
  Certificates() { setenv("XDG_DATA_HOME", folder_.path("data").c_str(), 1); }

  /// An annual test with its whole check list done.
  static TestRecord passed_on(Day day, const std::string& vessel = "Nippon Maru") {
    TestRecord test{.started = std::chrono::sys_days(day),
                    .plan = "annual",
                    .paperwork = {vessel},
                    .timeline = self_test(Generation::first).hear()};
    test.timeline.start.reset();
    for (const ChecklistItem& item : checklist())
      test.paperwork.entries[std::string(item.id)] = {Paperwork::Answer::yes, item.expires ? "2031-05" : ""};
    test.report = judge(test);
    return test;
  }

  std::string page_one(const TestRecord& test, std::optional<Paper> paper = std::nullopt) const {
    report::save(test, pdf_, paper);
    return run_shell("pdftotext -layout -l 1 " + pdf_ + " -").out;
  }

  const Folder folder_;
  const std::string pdf_ = folder_.path("a.pdf");
};

TEST(Expiry, IsTheLastDayOfAMonthUnlessADayIsGiven) {
  for (const char* note : {"2028-02", " 2028/2 ", "02/2028", "2028.02.29"})
    EXPECT_EQ(expiry_in(note), 2028y / 2 / 29) << note;
  for (const char* note : {"", "soon", "2028-13", "2027-02-29", "2028", "03/04/2028"})
    EXPECT_FALSE(expiry_in(note)) << note;
  EXPECT_EQ(years_after(2028y / 2 / 29, 1), 2029y / 2 / 28);
}

TEST_F(Certificates, PassOnlyWithTheRadioChecksAndEveryItemInOrder) {
  using enum Paperwork::Answer;
  const TestRecord passed = passed_on(2026y / 3 / 10);
  EXPECT_EQ(next_test_due(passed), 2027y / 3 / 10);
  for (const auto& [id, entry, verdict] :
       {std::tuple{"lanyard", Paperwork::Entry{open}, Verdict::not_observed},
        {"lanyard", {no}, Verdict::fail},
        {"release", {not_applicable}, Verdict::pass},
        {"battery", {not_applicable}, Verdict::not_observed},
        {"label", {not_applicable}, Verdict::not_observed},
        {"battery", {yes, ""}, Verdict::inconclusive},
        {"battery", {yes, "2026-03"}, Verdict::pass},
        {"battery", {yes, "2026-03-09"}, Verdict::fail}}) {
    TestRecord test = passed;
    test.paperwork.entries[id] = entry;
    EXPECT_EQ(standing_of(test).verdict, verdict) << id << ' ' << entry.note;
    EXPECT_EQ(next_test_due(test).has_value(), verdict == Verdict::pass);
  }
  TestRecord failed = passed;
  failed.report->verdict = Verdict::fail;
  EXPECT_EQ(standing_of(failed).verdict, Verdict::fail);
  // An old recording does not put the next test off.
  TestRecord recorded = passed;
  recorded.timeline.start = std::chrono::sys_days(2025y / 6 / 1);
  EXPECT_EQ(next_test_due(recorded), 2026y / 6 / 1);
}

TEST_F(Certificates, OneFromAVirtualRadioSaysThatItIsAPractice) {
  TestRecord test = passed_on(2026y / 3 / 10);
  test.timeline.sources[0].provenance.radio = "HackRF One 406";
  EXPECT_THAT(page_one(test), Not(HasSubstr("practice")));
  test.timeline.sources[0].provenance.radio = "HackRF One chamber-hackrf";
  EXPECT_THAT(page_one(test), HasSubstr("It certifies no beacon"));
  {
    const InLanguage japanese(to_language("ja"));
    const auto simulation = std::make_shared<emulator::Simulation>(
        emulator::Scenario{.profile = emulator::preset_profile("fgb-epirb"), .duration_s = 1}, 1);
    test.timeline.sources[0].provenance = simulation->open({}).at(0)->info().provenance;
  }
  EXPECT_THAT(page_one(test), HasSubstr("It certifies no beacon"));
}

TEST_F(Certificates, AnExportedTestPrintsTheSameFirstPage) {
  TestRecord practice = passed_on(2026y / 3 / 10);
  practice.timeline.start = std::chrono::sys_days(2020y / 3 / 1);
  practice.timeline.sources[0].provenance = {"HackRF One chamber-hackrf", "2020-02-03"};
  practice.options.is_cabled = true;
  ASSERT_THAT(page_one(practice), testing::AllOf(HasSubstr("practice"), HasSubstr("2021-03-01")));
  TestRecord sheet{.started = practice.started, .plan = "ais-4", .worksheet = Worksheet{"ais-4"}};
  sheet.report = judge(sheet);
  const std::string path = folder_.path("a.json");
  for (const TestRecord& test : {practice, sheet}) {
    report::save(test, path);
    EXPECT_EQ(page_one(report::load_export(path)), page_one(test));
  }
}

TEST_F(Certificates, PageOneStandsAloneOnEitherPaper) {
  TestRecord test = passed_on(2026y / 3 / 10);
  test.id = 12;
  test.report->beacon->mmsi = 431000406;
  test.paperwork.remarks = std::string(5000, 'w');
  test.timeline.sources[0] = {"/home/bench/my jobs/406.sigmf-meta", true, {"HackRF One 406", "2026-02-03"}};
  test.report->notes = {about(test.timeline.sources[0].name, "it is cut short"),
                        not_in_history(about("/var/lib/history.sqlite", "full"))};
  // One blue pixel.
  const std::string logo = run_shell(
                               "echo "
                               "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPj/"
                               "HwADBwIAMCbHYQAAAABJRU5ErkJggg== | base64 -d")
                               .out;
  save_workshop({"Harbour <Radio>", "1 Quay Street\nYokohama", logo, Paper::letter});
  for (const auto& [paper, size] :
       {std::pair<std::optional<Paper>, std::string>{std::nullopt, "(letter)"}, {Paper::a4, "(A4)"}}) {
    EXPECT_THAT(
        page_one(test, paper),
        AllOf(HasSubstr("Harbour <Radio>"), HasSubstr("2026-00012"), HasSubstr("Nippon Maru"),
              HasSubstr("431000406"), HasSubstr("2027-03-10"), HasSubstr("2031-05"), HasSubstr("Not judged"),
              HasSubstr("calibrated 2026-02-03"), HasSubstr("Signature"), Not(HasSubstr("Annex:"))));
    EXPECT_THAT(run_shell("pdfinfo " + pdf_).out, HasSubstr(size));
  }
  EXPECT_THAT(run_shell("pdfimages -list -l 1 " + pdf_).out, testing::ContainsRegex("image +1 +1 "));
  EXPECT_THAT(
      run_shell("pdftotext " + pdf_ + " -").out,
      AllOf(HasSubstr("406.sigmf-meta: it is cut short"), Not(HasSubstr("jobs")), Not(HasSubstr("/var"))));
  test.paperwork.entries.erase("visual");
  EXPECT_THAT(page_one(test),
              AllOf(HasSubstr("Incomplete"), HasSubstr("not a pass"), Not(HasSubstr("2027-03-10"))));
}

TEST_F(Certificates, AWorkshopsFileThatCannotBeReadIsNamedAndKept) {
  save_workshop({"Harbour Radio"});
  const std::string path = folder_.write("data/beaconbench/workshop.json", R"({"version": 2})");
  EXPECT_THAT([] { save_workshop({}); },
              testing::ThrowsMessage<InputError>(HasSubstr("a newer BeaconBench")));
  EXPECT_THROW(report::check_destination(pdf_), InputError);
  EXPECT_EQ(read_file(path), R"({"version": 2})");
}

TEST_F(Certificates, TheRegisterGivesWhatFallsDueAndTheYearsOfABeacon) {
  TestHistory history(folder_.path("h.sqlite"));
  TestRecord latest = passed_on(2026y / 3 / 10);
  latest.paperwork.entries["release"].note = "2026-12";
  TestRecord earlier = passed_on(2025y / 3 / 1, "Her old name");
  TestRecord other = passed_on(2026y / 8 / 1, "asahi");
  other.report->beacon->hex_id = "1C7C084B4EFFBFF";
  for (TestRecord* test : {&latest, &earlier, &other}) history.store(*test, 0);
  const std::vector<RegisteredBeacon> beacons = register_of(history);
  ASSERT_EQ(beacons.size(), 2U);
  EXPECT_EQ(beacons[0].vessel, "asahi");
  EXPECT_EQ(beacons[1].last_id, latest.id);
  const auto due_on = [&](Day today) {
    std::string text;
    for (const Due& due : due_soon(beacons[1], today))
      text += english(due.what) + " " + day_text(due.day) + "; ";
    return text;
  };
  EXPECT_EQ(due_on(2026y / 10 / 1), "");
  EXPECT_EQ(due_on(2026y / 10 / 2), "Hydrostatic release 2026-12-31; ");
  EXPECT_EQ(due_on(2027y / 6 / 1), "Hydrostatic release 2026-12-31; Annual test 2027-03-10; ");

  const std::vector<plots::Chart> charts = plots::charts_over_years(std::array{latest, earlier});
  const auto dots = std::ranges::find(charts.at(0).series, plots::Series::Style::dots, &plots::Series::style);
  EXPECT_NEAR(dots->points.at(1).x - dots->points.at(0).x, 1.025, 0.002);
}

TEST_F(Certificates, LastYearsDetailsFillOnlyWhatIsEmptyAndAReleaseStaysWithItsVessel) {
  TestHistory history(folder_.path("h.sqlite"));
  TestRecord earlier = passed_on(2025y / 3 / 1);
  earlier.paperwork.beacon = "Model 406";
  history.store(earlier, 0);
  for (const std::string vessel : {"", "Another ship"}) {
    TestRecord test = passed_on(2026y / 3 / 1);
    test.paperwork = {vessel};
    ASSERT_TRUE(fill_in_from(history, test));
    EXPECT_EQ(test.paperwork.vessel, vessel.empty() ? "Nippon Maru" : vessel);
    EXPECT_EQ(test.paperwork.beacon, "Model 406");
    EXPECT_EQ(entry_of(test.paperwork, "battery").note, "2031-05");
    EXPECT_EQ(entry_of(test.paperwork, "release").note, vessel.empty() ? "2031-05" : "");
    EXPECT_EQ(standing_of(test).undone.size(), 11U);
  }
}

TEST_F(Certificates, ARestoreAddsWhatIsMissingAndLosesNothing) {
  const std::string backup = folder_.path("backup.sqlite");
  TestHistory old(folder_.path("old.sqlite"));
  for (const unsigned day : {1U, 2U}) {
    TestRecord test = passed_on(2025y / 3 / std::chrono::day(day), "old " + std::to_string(day));
    old.store(test, 0);
  }
  old.back_up(backup);
  EXPECT_THROW(old.back_up(folder_.path("old.sqlite")), InputError);
  EXPECT_EQ(old.restore(backup), 0);
  const std::string bytes = read_file(backup);

  TestHistory history(folder_.path("new.sqlite"));
  TestRecord own = passed_on(2026y / 3 / 1, "new");
  history.store(own, 0);
  EXPECT_EQ(history.restore(backup), 2);
  EXPECT_EQ(history.restore(backup), 0);
  for (const auto& [id, vessel] : {std::pair{1, "new"}, {2, "old 2"}, {3, "old 1"}}) {
    EXPECT_EQ(history.load(id).paperwork.vessel, vessel);
    EXPECT_EQ(history.load(id).timeline.events.size(), own.timeline.events.size());
  }
  EXPECT_TRUE(read_file(backup) == bytes);
  for (const std::string& bad :
       {folder_.write("text", std::string(5000, 'x')), folder_.write("empty", ""), folder_.path("none"),
        folder_.write("cut", bytes.substr(0, bytes.size() / 2))})
    EXPECT_THAT([&] { history.restore(bad); }, testing::ThrowsMessage<InputError>(HasSubstr(bad)));
  EXPECT_EQ(history.search("").size(), 3U);
  // A first-version history serves as a backup too.
  EXPECT_EQ(history.restore(use_released_data(folder_)), 4);
  EXPECT_EQ(history.load(4).paperwork.vessel, "試験丸");
}

}  // namespace
}  // namespace bb::test
