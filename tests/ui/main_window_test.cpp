#include "ui/main_window.h"

#include <gtest/gtest.h>

#include <QApplication>
#include <QLabel>
#include <QSignalSpy>
#include <QTableWidget>
#include <QTest>

#include "app/demo.h"
#include "blocks/fgb/modulator.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"
#include "ui/event_list.h"
#include "ui/source_settings.h"
#include "ui/timeline_view.h"

namespace bb::test {
namespace {

class Window : public testing::Test {
 protected:
  Window() { window_.show(); }

  /// Gives the error, if there was one.
  QString wait() {
    EXPECT_TRUE(!finished_.empty() || finished_.wait(60000));
    return finished_.takeFirst().front().toString();
  }
  QString label(const char* name) const { return window_.findChild<QLabel*>(name)->text(); }
  QStringList cells(const char* table_name, int column) const {
    const auto* table = window_.findChild<QTableWidget*>(table_name);
    QStringList texts;
    for (int row = 0; row < table->rowCount(); ++row) texts << table->item(row, column)->text();
    return texts;
  }

  int argc_ = 0;
  QApplication application_{argc_, nullptr};
  ui::MainWindow window_;
  QSignalSpy finished_{&window_, &ui::MainWindow::finished};
};

TEST_F(Window, ShowsTheDemoOfEitherGenerationWithItsVerdictAndFields) {
  for (const auto& [generation, digits] : {std::pair{Generation::first, 15}, {Generation::second, 23}}) {
    window_.open_demo(generation);
    ASSERT_EQ(wait(), "");
    EXPECT_TRUE(label("verdict").endsWith("Pass"));
    EXPECT_EQ(label("heading").size(), digits);
    EXPECT_EQ(window_.findChild<ui::EventList*>()->model()->rowCount(), 4);
    EXPECT_TRUE(cells("fields", 2).contains("431 Japan"));
  }
  window_.findChild<QComboBox*>("plan")->setCurrentText("self-test");
  EXPECT_TRUE(label("verdict").endsWith("Incomplete"));
  EXPECT_TRUE(cells("checks", 1).contains("self_test.order"));
}

TEST_F(Window, AClickOnTheTimelineShowsThatEventAndKeysZoom) {
  window_.open_demo(Generation::first);
  wait();
  auto* lanes = window_.findChild<ui::TimelineView*>();
  const Event pulse = listen(demo_sources(Generation::first), {}).events.at(2);
  QTest::mouseClick(lanes, Qt::LeftButton, {}, lanes->box_of(pulse).center().toPoint());
  EXPECT_TRUE(cells("fields", 2).contains("EPIRB TEST"));
  QTest::keyClick(lanes, Qt::Key_Plus);
  EXPECT_NEAR(lanes->visible().length_s(), 2, 1e-6);
  QTest::keyClick(lanes, Qt::Key_Home);
  EXPECT_NEAR(lanes->visible().length_s(), 4, 1e-6);
}

TEST_F(Window, ARawFileWithoutItsRateOpensOnceTheRateIsTyped) {
  const Folder folder;
  const Signal signal =
      record({{fgb::modulate(Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E")), 1000, {.t_s = 0.3}}},
             {"", 0, 48e3, 1.2, noise_for(70)});
  window_.open_files({QString::fromStdString(folder.write("<b>.cs16", pack(signal, "cs16")))});
  EXPECT_TRUE(wait().contains("sample rate"));
  EXPECT_TRUE(label("message").contains("<b>.cs16"));
  auto* rate = window_.findChild<QLineEdit*>("rate");
  QTest::keyClicks(rate, "48k");
  QTest::keyClick(rate, Qt::Key_Return);
  EXPECT_EQ(wait(), "");
  EXPECT_EQ(label("heading"), "1C7C084B4EFFBFF");
}

}  // namespace
}  // namespace bb::test
