// That the window never shows one test's verdict or settings as another's; and the other equipment in it.
#include <QAction>
#include <QCheckBox>
#include <QFileDialog>
#include <QSignalSpy>
#include <QTimer>

#include "app/history/history.h"
#include "tests/ui/window.h"
#include "ui/certificate_panel.h"
#include "ui/radio_box.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using State = live::LiveEmulation::State;

TEST_F(Window, AReportIsSavedThroughTheFileDialog) {
  test_recording("");
  QTest::keyClicks(find<QLineEdit>("vessel"), "Maru\r");
  click("report");
  click("report-part-1");
  auto* dialog = find<ui::CertificatePanel>();
  QSignalSpy saved(dialog, &ui::CertificatePanel::saved);
  QTimer::singleShot(300, dialog, [&] {
    auto* files = dialog->findChild<QFileDialog*>();
    files->findChild<QLineEdit*>("fileNameEdit")->setText(ui::text_of(folder_.path("a.json")));
    static_cast<QDialog*>(files)->accept();
  });
  for (auto* action : dialog->findChildren<QAction*>()) {
    if (action->text().contains("JSON")) action->trigger();
  }
  ASSERT_TRUE(saved.count() > 0 || saved.wait(30000));
  EXPECT_THAT(read_file(folder_.path("a.json")), HasSubstr("\"vessel\":\"Maru\""));
}

TEST_F(Window, AVerdictNamesItsPlanIsKeptAndGoesWithARefusal) {
  test_recording("");
  EXPECT_THAT(label("message"), testing::AllOf(HasSubstr("Self-test"), HasSubstr("clock ± 0 ppm")));
  window_->bench().judge_again(plan_named("active"));
  ASSERT_TRUE(soon([&] { return window_->bench().test().report->plan == "active"; }));
  EXPECT_THAT(label("message"), HasSubstr("Active interleave"));
  EXPECT_EQ(TestHistory(TestHistory::usual_path()).search("").at(0).plan, "active");
  find<QLineEdit>("expect-id")->setText("ZZZ");
  click("start");
  EXPECT_FALSE(window_->bench().test().report);
}

TEST_F(Window, WhatDescribedARecordingDoesNotCarryOverToARadio) {
  test_recording("");
  find<ui::RadioBox>("source")->choose(ui::text_of("driver=chamber,model=hackrf,air=" + folder_.path("air")));
  click("settings");
  type("duration", "0.5");
  click("start");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(window_->bench().test().timeline.clock_uncertainty_ppm, 20);
}

TEST_F(Window, ATestThatSendsTakesTwoStepsShowsTheBannerAndAllowsNoDemo) {
  const std::string chamber = "driver=chamber,air=" + folder_.path("air");
  window_->test_page().choose_plan(plan_named("class-b"));
  find<ui::RadioBox>("source")->choose(ui::text_of(chamber));
  find<ui::RadioBox>("transmitter")->choose(ui::text_of(chamber));
  click("start");
  EXPECT_THAT(label("message"), HasSubstr("step 1"));
  EXPECT_EQ(window_->bench().air(), State::off);
  click("shielded");
  click("start");
  EXPECT_TRUE(find<QLabel>("on-air")->isVisible());
  EXPECT_FALSE(find<QCheckBox>("shielded")->isChecked());
  EXPECT_THROW(window_->bench().simulate({}, {}, 1), InputError);
  click("stop");
  ASSERT_TRUE(soon_judged());
  EXPECT_FALSE(find<QLabel>("on-air")->isVisible());
}

TEST_F(Window, ATestThatSendsAndIsReplacedShowsTheBannerUntilItHasEnded) {
  const std::string chamber = "driver=chamber,air=" + folder_.path("air");
  ui::Bench& bench = window_->bench();
  bench.start({.plan = &plan_named("class-b"), .devices = {chamber}, .transmitter = {true, {{chamber}}}});
  bench.start({.plan = &plan_named("active"), .devices = {chamber + ",model=rtlsdr"}});
  EXPECT_TRUE(find<QLabel>("on-air")->isVisible());
  ASSERT_TRUE(soon([&] { return !bench.is_armed(); }));
  EXPECT_TRUE(bench.is_testing());
  EXPECT_FALSE(find<QLabel>("on-air")->isVisible());
}

TEST_F(Window, AGeneratorsStepWaitsForItsButtonAndStopEndsTheWait) {
  window_->test_page().choose_plan(plan_named("packet-error"));
  TestDescription test{.plan = &plan_named("packet-error"),
                       .transmitter = {true, {{"driver=chamber,air=" + folder_.path("air")}}},
                       .packets = {.port = folder_.write("unit.nmea", ""),
                                   .output_dbm = Measurement{-80, 1},
                                   .cases = {"blocking"},
                                   .interferer = {.is_generator = true}}};
  window_->bench().start(test);
  const auto is_asked = [&](const char* step) {
    return soon([&] {
      return find<QWidget>("step-done")->isVisible() && label("heading").find(step) != std::string::npos;
    });
  };
  ASSERT_TRUE(is_asked("output off"));
  click("step-done");
  ASSERT_TRUE(is_asked("151.9750 MHz, unmodulated, and to -15 dBm"));
  click("stop");
  ASSERT_TRUE(soon_judged());
  EXPECT_FALSE(find<QWidget>("step-done")->isVisible());
  EXPECT_EQ(window_->bench().test().report.value().verdict, Verdict::not_observed);
}

TEST_F(Window, TheSmallCraftDemoPassesAndReopens) {
  window_->test_page().choose_plan(plan_named("small-craft"));
  click("start");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("verdict"), "✓ Pass");
  EXPECT_THAT(label("message"), HasSubstr("Tokyo"));
  EXPECT_EQ(window_->bench().picture().shown_lanes().size(), 5U);
  TestRecord test = window_->bench().test();
  TestHistory history(TestHistory::usual_path());
  history.store(test, 0);
  EXPECT_EQ(history.load(history.search("1700004062").at(0).id).timeline.events.at(0).call()->packet,
            test.timeline.events[0].call()->packet);
}

TEST_F(Window, WorksheetsAreFilledInKeptAndReopened) {
  ASSERT_EQ(
      run_cli(split("emulate --preset sgb-epirb --position 0.001,0 --duration 9 --out " + folder_.path("run"),
                    ' '))
          .status,
      0);
  click("settings");
  type("switch-on", "0\r");
  window_->test_page().open_files({ui::text_of(folder_.path("run"))});
  ASSERT_TRUE(soon_judged());
  window_->show_page(ui::MainWindow::kLaboratory);
  click("listen-for-scenario");
  ASSERT_TRUE(soon_judged());
  EXPECT_THAT(cells("sheet", 4).at(0), testing::StartsWith("11")) << label("worksheet-message");
  EXPECT_EQ(find<QTableWidget>("sheet")->currentRow(), 1);

  find<QComboBox>("worksheet")->setCurrentIndex(4);
  click("new-worksheet");
  for (int row = 0; row < 4; ++row) {
    EXPECT_THAT(label("worksheet-verdict"), Not(HasSubstr("Pass")));
    find<QTableWidget>("sheet")->item(row, 1)->setText("-10");
    QApplication::processEvents();
  }
  EXPECT_EQ(label("worksheet-verdict"), "✓ Pass");
  reopen_window();
  window_->show_page(ui::MainWindow::kHistory);
  click("view-2");
  ASSERT_TRUE(soon([&] { return !cells("tests", 0).empty(); }));
  click("reopen");
  ASSERT_TRUE(soon([&] { return find<QTableWidget>("sheet")->isVisible(); }));
  EXPECT_THAT(cells("sheet", 2), testing::Each("26.6 ± 1.6 dBm"));
}

TEST_F(Window, WhatIsFittedIsAskedOnceAndStaysWithThatBeacon) {
  const auto annual_test = [&](const std::string& preset) {
    run_cli({"emulate", "--preset", preset, "--mode", "self-test", "--out", folder_.path(preset)});
    window_->test_page().choose_plan(plan_named("annual"));
    window_->test_page().open_files({ui::text_of(folder_.path(preset))});
    EXPECT_TRUE(soon_judged());
    return label("verdict");
  };
  EXPECT_EQ(annual_test("fgb-epirb-no-ais"), "? Incomplete");
  EXPECT_THAT(cells("checks", 6).at(0), testing::AllOf(HasSubstr("Is AIS fitted?"), Not(HasSubstr("--"))));
  click("remedy-fitted");
  click("has-homer");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("verdict"), "✓ Pass");
  EXPECT_THAT(cells("checks", 0), testing::IsSupersetOf({"○ Not judged", "– Not applicable"}));
  EXPECT_EQ(annual_test("fgb-elt"), "? Incomplete");
  EXPECT_EQ(annual_test("fgb-epirb-no-ais"), "✓ Pass");
}

}  // namespace
}  // namespace bb::test
