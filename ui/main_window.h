// The main window, with its pages and its Stop button.
#pragma once

#include <QCloseEvent>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QLabel>
#include <QLayout>
#include <QMainWindow>
#include <QPushButton>
#include <QStackedWidget>
#include <QStringList>
#include <QTabBar>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class DemoBar;
class Label;
class ResultsView;
class TestPage;
class TimelinePage;

class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  enum Page { kAnnual, kTest, kHistory, kRadio, kEmulate, kTimeline, kSpectrum, kHex, kLaboratory };

  MainWindow();
  ~MainWindow() override;

  Bench& bench() { return bench_; }
  TestPage& test_page() { return *test_; }
  DemoBar& demo() { return *demo_; }
  void show_page(Page page) { tabs_->setCurrentIndex(page); }

 protected:
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  void closeEvent(QCloseEvent* event) override;

 private:
  void add_page(QWidget* page, const QString& name);
  QWidget* build_laboratory();
  QLayout* build_top_bar();
  void connect_remedies(ResultsView& results);
  void show_state();
  void show_status();
  void open_report();
  void open_files(const QStringList& paths);

  Bench bench_;
  QTabBar* tabs_;
  QStackedWidget* pages_;
  TestPage* test_;
  DemoBar* demo_;
  TimelinePage* timeline_;
  QPushButton* stop_;
  QLabel* on_air_;
  Label* status_;
};

}  // namespace bb::ui
