// What earlier releases stored, in the window.
#include "tests/support/released.h"
#include "tests/ui/window.h"

namespace bb::test {
namespace {

TEST_F(Window, EachReleasedTestReopensWithItsVerdict) {
  use_released_data(folder_);
  const std::vector<std::string> verdicts = {"✓ Pass", "? Incomplete", "✗ Fail", "✓ Pass"};
  for (int row = 0; row < 4; ++row) {
    reopen_window();
    window_->show_page(ui::MainWindow::kHistory);
    click("view-2");
    ASSERT_TRUE(soon([&] { return !cells("tests", 0).empty(); }));
    EXPECT_EQ(cells("tests", 1), verdicts);
    find<QTableWidget>("tests")->selectRow(row);
    click("reopen");
    ASSERT_TRUE(soon([&] { return window_->bench().test().id == 4 - row; }));
    EXPECT_EQ(label(row == 0 ? "worksheet-verdict" : "verdict"), verdicts[row]);
    EXPECT_EQ(window_->bench().test().timeline.events.size(), std::vector({0U, 4U, 1U, 4U})[row]);
    if (row > 0) EXPECT_FALSE(cells("checks", 6).empty());
    EXPECT_THAT(cells("checks", 6), testing::Each(testing::Not(testing::HasSubstr("--"))));
  }
}

TEST_F(Window, TheReleasedExportAndRecordingOpen) {
  window_->test_page().open_files({ui::text_of(released_path("export.json"))});
  EXPECT_EQ(label("verdict"), "? Incomplete");
  EXPECT_EQ(label("heading"), "35FC003E34FFBFF");
  EXPECT_EQ(window_->bench().test().paperwork.vessel, "試験丸");
  EXPECT_EQ(window_->bench().test().timeline.events.size(), 4U);
  window_->test_page().open_files({ui::text_of(released_path("recording"))});
  ASSERT_TRUE(soon_judged());
  EXPECT_THAT(label("message"), testing::HasSubstr("clock ± 2.05 ppm"));
}

}  // namespace
}  // namespace bb::test
