// What holds of every page: plain words, a name for each control, and room on a small touch screen.
#include <QAbstractSpinBox>
#include <QGroupBox>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QTabWidget>

#include "app/emulator/faults.h"
#include "app/emulator/presets.h"
#include "app/record/certificate.h"
#include "app/report/save.h"
#include "tests/app/jargon.h"
#include "tests/ui/window.h"
#include "ui/language.h"

namespace bb::test {
namespace {

/// All that a widget shows but its tooltips, and a profile's own text.
QStringList texts_on(const QWidget& widget) {
  QStringList texts = {widget.accessibleName(), widget.accessibleDescription()};
  if (qobject_cast<const QLabel*>(&widget) != nullptr ||
      qobject_cast<const QAbstractButton*>(&widget) != nullptr)
    texts << widget.property("text").toString();
  texts << widget.property("placeholderText").toString() << widget.property("title").toString();
  if (const auto* box = qobject_cast<const QComboBox*>(&widget)) {
    for (int i = 0; i < box->count(); ++i) texts << box->itemText(i);
  }
  if (const auto* tabs = qobject_cast<const QTabBar*>(&widget)) {
    for (int i = 0; i < tabs->count(); ++i) texts << tabs->tabText(i);
  }
  if (const auto* table = qobject_cast<const QTableView*>(&widget)) {
    const QAbstractItemModel& model = *table->model();
    for (int column = 0; column < model.columnCount(); ++column) {
      texts << model.headerData(column, Qt::Horizontal).toString();
      for (int row = 0; row < model.rowCount(); ++row) texts << model.index(row, column).data().toString();
    }
  }
  return texts;
}

/// One that the user works, and not a part of such a one.
bool is_control(const QWidget& widget) {
  for (const QWidget* outer = widget.parentWidget(); outer != nullptr; outer = outer->parentWidget()) {
    for (const char* kind : {"QComboBox", "QAbstractSpinBox", "QLineEdit", "QAbstractItemView", "QTabBar"}) {
      if (outer->inherits(kind)) return false;
    }
  }
  constexpr const char* kKinds[] = {"QAbstractButton",   "QComboBox",           "QAbstractSpinBox",
                                    "QLineEdit",         "QPlainTextEdit",      "QAbstractItemView",
                                    "bb::ui::ChartView", "bb::ui::TimelineView"};
  return std::ranges::any_of(kKinds, [&](const char* kind) { return widget.inherits(kind); });
}

class EveryPage : public Window, public testing::WithParamInterface<const char*> {
 protected:
  EveryPage() {
    QApplication::setFont(QFont("DejaVu Sans", 10));
    reopen_window();
  }

  void judge_annually(const std::string& beacon) {
    window_->test_page().choose_plan(annual_plan());
    window_->test_page().open_files({ui::text_of(emulate(beacon))});
    ASSERT_TRUE(soon_judged());
    ASSERT_TRUE(window_->bench().test().report);
  }

  /// Those that are hidden count too.
  void collect_texts(std::set<std::string>& texts) const {
    for (const QWidget* widget : window_->findChildren<QWidget*>()) {
      for (const QString& text : texts_on(*widget)) texts.insert(text.toStdString());
    }
  }

  const ui::Translator translator_{to_language(GetParam())};
};

TEST_P(EveryPage, AndEveryReportShowsNoOptionAndNoIdentifier) {
  std::set<std::string> texts;
  for (const char* beacon :
       {"fgb-epirb-no-ais --mode self-test", "sgb-epirb --mode self-test --fault bit-rate"}) {
    window_->show_page(ui::MainWindow::kTest);
    judge_annually(beacon);
    auto* checks = find<QTableWidget>("checks");
    for (int row = 0; row < checks->rowCount(); ++row) {
      checks->setCurrentCell(row, 0);
      for (const QWidget* part : checks->parentWidget()->findChildren<QWidget*>()) {
        if (part != checks) texts.insert(texts_on(*part).join('\n').toStdString());
      }
    }
    for (const char* name : {"a.pdf", "a.html"}) report::save(window_->bench().test(), folder_.path(name));
    for (const std::string& report : {run_shell("pdftotext -layout " + folder_.path("a.pdf") + " -").out,
                                      read_file(folder_.path("a.html"))}) {
      EXPECT_THAT(report, testing::AllOf(testing::HasSubstr("MSC.1/Circ.1040"),
                                         testing::Not(testing::HasSubstr(folder_.path()))));
      texts.insert(report);
    }
    collect_texts(texts);
  }
  window_->show_page(ui::MainWindow::kHistory);
  ASSERT_TRUE(soon([&] { return cells("register", 0).size() == 2; }));
  click("view-2");
  ASSERT_TRUE(soon([&] { return cells("tests", 0).size() == 2; }));
  // Each of these choices changes the words on its page.
  for (const char* name : {"calibration-way", "worksheet", "preset"}) {
    auto* box = find<QComboBox>(name);
    for (int index = 0; index < box->count(); ++index) {
      box->setCurrentIndex(index);
      Q_EMIT box->activated(index);
      collect_texts(texts);
    }
  }
  EXPECT_GT(texts.size(), 900U);
  for (const std::string& text : texts) EXPECT_EQ(jargon_in(text), "") << text.substr(0, 300);
  for (const emulator::Fault& fault : emulator::faults()) {
    EXPECT_EQ(texts.contains(tr(fault.title)), fault.name != "stuck-carrier");
    EXPECT_FALSE(fault.name != "collision" && texts.contains(std::string(fault.name))) << fault.name;
  }
  for (const emulator::Preset& preset : emulator::presets())
    EXPECT_FALSE(texts.contains(std::string(preset.name)));
}

TEST_P(EveryPage, FitsASmallTouchScreenAndNamesEachControl) {
  judge_annually("fgb-epirb-no-ais --mode self-test");
  click("report");
  find<QWidget>("on-air")->show();
  QApplication::processEvents();
  EXPECT_LE(window_->minimumSizeHint().width(), 1024);
  EXPECT_LE(window_->minimumSizeHint().height(), 600);
  window_->resize(1024, 600);
  QApplication::processEvents();
  EXPECT_LE(find<QTabBar>("pages")->sizeHint().width(), find<QTabBar>("pages")->width());
  int count = 0;
  for (const QWidget* widget : window_->findChildren<QWidget*>()) {
    if (!is_control(*widget)) continue;
    ++count;
    const auto* button = qobject_cast<const QAbstractButton*>(widget);
    const QString name = widget->accessibleName() + (button != nullptr ? button->text() : "");
    const std::string which = std::string(widget->metaObject()->className()) + " " +
                              widget->objectName().toStdString() + " in " +
                              widget->parentWidget()->metaObject()->className();
    EXPECT_TRUE(std::ranges::any_of(name, [](QChar each) { return each.isLetter(); })) << which;
    // 4 mm on a 7-inch screen.
    if (widget->sizeHint().isValid()) EXPECT_GE(widget->sizeHint().height(), 27) << which;
  }
  EXPECT_GT(count, 300);
}

INSTANTIATE_TEST_SUITE_P(Window, EveryPage, testing::Values("en", "ja"),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace bb::test
