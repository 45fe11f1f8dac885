// The fixture of the window's tests.
#pragma once

#include <gmock/gmock.h>

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QList>
#include <QSettings>
#include <QTableWidget>
#include <QTest>
#include <QWidget>

#include "hw/host_clock.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"
#include "ui/main_window.h"
#include "ui/source_settings.h"
#include "ui/style.h"
#include "ui/test_page.h"

namespace bb::test {

/// The real window, offscreen, with a history and settings of its own.
class Window : public testing::Test {
 protected:
  Window() {
    setenv("XDG_DATA_HOME", folder_.path("data").c_str(), 1);
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, ui::text_of(folder_.path("settings")));
    ui::apply_theme(false);
    reopen_window();
  }

  void reopen_window() {
    window_.reset();
    window_ = std::make_unique<ui::MainWindow>();
    window_->show();
    window_->show_page(ui::MainWindow::kTest);
    window_->activateWindow();
  }

  /// Of the page that is showing, if it has one; or else of the page for other tests.
  template <typename Widget>
  Widget* find(const QString& name = {}, const QWidget* within = nullptr) const {
    const QList<Widget*> all = (within != nullptr ? within : window_.get())->findChildren<Widget*>(name);
    const auto shown = std::ranges::find_if(all, &QWidget::isVisible);
    if (all.isEmpty()) throw std::logic_error("there is no " + name.toStdString());
    if (shown != all.end()) return *shown;
    auto* of_tests = within == nullptr ? window_->test_page().findChild<Widget*>(name) : nullptr;
    return of_tests != nullptr ? of_tests : all.front();
  }

  /// For the manual, when scripts/screenshot asks for its pictures.
  void take_picture(const QString& name) const {
    const QString folder = qEnvironmentVariable("BEACONBENCH_PICTURES");
    if (folder.isEmpty()) return;
    QTest::qWait(name.endsWith("certificate") ? 1000 : 30);
    EXPECT_TRUE(window_->grab().save(folder + "/" + name + ".png"));
  }

  void click(const char* name) const {
    // A new button shows once the window has laid it out.
    QApplication::processEvents();
    auto* button = find<QAbstractButton>(name);
    ASSERT_TRUE(button->isVisible() && button->isEnabled()) << name;
    QTest::mouseClick(button, Qt::LeftButton, {}, {8, button->height() / 2});
  }

  /// As the user does from its list.
  void pick(const char* name, const QString& text) const {
    auto* box = find<QComboBox>(name);
    const int index = box->findText(text, Qt::MatchContains);
    ASSERT_TRUE(box->isVisible() && box->isEnabled() && index >= 0) << name << ": " << text.toStdString();
    box->setCurrentIndex(index);
    Q_EMIT box->activated(index);
  }

  /// In place of what the field held.
  void type(const char* name, const QString& text) const {
    auto* field = find<QWidget>(name);
    ASSERT_TRUE(field->isVisible() && field->isEnabled()) << name;
    QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(field, text);
  }

  /// Gives the folder of a preset's recordings.
  std::string emulate(const std::string& options) {
    const std::string path = folder_.path("run" + std::to_string(++runs_));
    EXPECT_EQ(run_cli(split("emulate --out " + path + " --preset " + options, ' ')).status, 0) << options;
    return path;
  }

  /// A virtual HackRF that hears these recordings turns up among the radios on USB.
  void plug_in(const std::string& recordings) const {
    const std::string device =
        "driver=chamber,model=hackrf,delay=0.5,air=" + folder_.path("air") + ",play=" + recordings;
    ui::RadioFinder& finder = window_->bench().radios();
    finder.watch([device] { return std::vector<hw::UsbRadio>{{"HackRF", "virtual", device}}; },
                 folder_.path());
    ASSERT_TRUE(
        soon([&] { return !finder.radios().empty() && finder.radios()[0].device == ui::text_of(device); }));
  }

  std::string label(const char* name, const QWidget* within = nullptr) const {
    return find<QLabel>(name, within)->text().toStdString();
  }

  std::vector<std::string> cells(const char* table_name, int column, const QWidget* within = nullptr) const {
    const auto* table = find<QTableWidget>(table_name, within);
    std::vector<std::string> texts;
    for (int row = 0; row < table->rowCount(); ++row) {
      // A heading spans its row.
      if (table->columnSpan(row, 0) == 1) texts.push_back(table->item(row, column)->text().toStdString());
    }
    return texts;
  }

  /// The window polls on the driven clock, so what it sees does not depend on the computer's speed.
  bool soon(const std::function<bool()>& holds) const {
    for (const double end_s = hw::host_s() + 600; !holds(); hw::sleep_for(0.05)) {
      if (hw::host_s() > end_s) return false;
      window_->bench().poll();
      QApplication::processEvents();
      QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
    return true;
  }
  bool soon_judged() const {
    return soon([&] { return !window_->bench().is_testing(); });
  }

  /// A self-test's recordings, opened and judged by that plan.
  void test_recording(const std::string& options) {
    const std::string path = emulate("fgb-epirb --mode self-test" + options);
    window_->show_page(ui::MainWindow::kTest);
    window_->test_page().settings().preset(setting::kClockUncertainty, "0");
    window_->test_page().settings().preset(setting::kFullScale, "406=43,ais=36,homer=23");
    window_->test_page().open_files({ui::text_of(path)});
    ASSERT_TRUE(soon_judged());
    find<QComboBox>("plan")->setCurrentIndex(0);
    click("start");
    ASSERT_TRUE(soon_judged());
  }

  const Folder folder_;
  const DrivenClock clock_{folder_.path("clock")};
  int argc_ = 0;
  QApplication application_{argc_, nullptr};
  std::unique_ptr<ui::MainWindow> window_;
  int runs_ = 0;
};

}  // namespace bb::test
