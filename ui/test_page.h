// The Test page.
#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QStringList>
#include <QToolButton>
#include <QWidget>

#include "app/cli/commands.h"
#include "ui/bench.h"

namespace bb::ui {

class BandCard;
class CheckTable;
class Label;
class RadioBox;
class SourceSettings;
class VerdictBanner;

/// Choose a source and a plan, press Start, and read the verdict.
class TestPage : public QWidget {
  Q_OBJECT

 public:
  explicit TestPage(Bench& bench);

  SourceSettings& settings() { return *settings_; }
  RadioBox& sources() { return *source_; }
  /// Reads them at once.
  void open_files(const QStringList& paths);
  void ask_for_files();
  void start();
  void choose_plan(const std::string& plan);

 Q_SIGNALS:
  void report_wanted();
  void time_chosen(double t_s);
  /// A test could not be started.
  void refused(const QString& cause);

 private:
  void build_controls(QBoxLayout& layout);
  void connect_bench();
  TestRecord new_test(const CheckOptions& options) const;
  BackgroundTest::Setup setup_for(cli::Request request) const;
  void show_start();
  void show_progress();
  void show_end(const QString& error);
  void enable_controls();
  void hear_new_events();

  Bench& bench_;
  RadioBox* source_;
  QComboBox* plan_;
  QLineEdit* vessel_;
  QPushButton* start_;
  QPushButton* report_;
  QPushButton* switched_on_;
  QToolButton* more_;
  SourceSettings* settings_;
  std::vector<BandCard*> cards_;
  VerdictBanner* banner_;
  CheckTable* checks_;
  Label* reason_;
  QStringList paths_;
  QString prompt_;
  QString caution_;
  size_t heard_ = 0;
};

}  // namespace bb::ui
