// Worksheets and campaigns, in the window.
#include "tests/ui/window.h"

namespace bb::test {
namespace {

TEST_F(Window, ACampaignRunsAStageTakesAWorksheetAndGoesOnAfterARestart) {
  ASSERT_EQ(run_cli(split("emulate --preset small-craft --out " + folder_.path("call"), ' ')).status, 0);
  window_->test_page().open_files({ui::text_of(folder_.path("call"))});
  ASSERT_TRUE(soon_judged());
  window_->show_page(ui::MainWindow::kLaboratory);
  click("laboratory-1");
  pick("campaign", "Small-craft equipment, all tests");
  click("run-stage");
  ASSERT_TRUE(soon([&] { return label("campaign-message") == "Kept in the history."; }))
      << label("campaign-message");
  EXPECT_EQ(cells("stages", 4).at(0), "Incomplete");

  find<QTableWidget>("stages")->setCurrentCell(3, 0);
  click("run-stage");
  for (const int row : {0, 3}) {
    find<QTableWidget>("sheet")->item(row, 1)->setText("30");
    QApplication::processEvents();
  }
  for (const int row : {1, 2}) {
    auto* answer = qobject_cast<QComboBox*>(find<QTableWidget>("sheet")->cellWidget(row, 1));
    Q_EMIT answer->activated(1);
    QApplication::processEvents();
  }
  EXPECT_EQ(label("worksheet-verdict"), "✓ Pass");
  click("laboratory-1");
  click("take-test");
  EXPECT_EQ(cells("stages", 4).at(3), "Pass") << label("campaign-message");

  reopen_window();
  window_->show_page(ui::MainWindow::kHistory);
  click("view-2");
  ASSERT_TRUE(soon([&] { return cells("tests", 0).size() == 4; }));
  find<QTableWidget>("tests")->setCurrentCell(2, 0);
  click("reopen");
  ASSERT_TRUE(soon([&] { return find<QTableWidget>("stages")->isVisible(); }));
  EXPECT_EQ(cells("stages", 4).at(3), "Pass");
  EXPECT_EQ(find<QTableWidget>("stages")->currentRow(), 1);
  take_picture("campaign");

  window_->bench().start(
      {.plan = &plan_named("quick"), .devices = {"driver=chamber,air=" + folder_.path("air")}});
  EXPECT_FALSE(find<QPushButton>("campaign-report")->isEnabled());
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
    EXPECT_THAT(label("worksheet-verdict"), testing::Not(testing::HasSubstr("Pass")));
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
  EXPECT_FALSE(cells("sheet", 2).empty());
  EXPECT_THAT(cells("sheet", 2), testing::Each("26.6 ± 1.6 dBm"));
}

}  // namespace
}  // namespace bb::test
