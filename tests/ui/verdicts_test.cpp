// That the window never shows one test's verdict or settings as another's.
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
