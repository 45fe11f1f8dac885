// The page for every plan, on radios and on recordings.
#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QStringList>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class RadioBox;
class ResultsView;
class SourceSettings;
class VerdictBanner;

/// Choose a source and a plan, press Start, and read the verdict.
class TestPage : public QWidget {
  Q_OBJECT

 public:
  explicit TestPage(Bench& bench);

  SourceSettings& settings() { return *settings_; }
  ResultsView& results() { return *results_; }
  /// Shows the control that a finding has named.
  void open_setting(Setting setting);
  RadioBox& sources() { return *source_; }
  /// Reads them at once: recordings, or one exported test.
  void open_files(const QStringList& paths);
  void start();
  void choose_plan(const Plan& plan);

  /// Its radio or recordings and its settings, for a campaign, which sends nothing. Throws InputError.
  TestDescription lend_description();

 Q_SIGNALS:
  void report_wanted();
  /// A test could not be started.
  void refused(const bb::Phrase& cause);

 private:
  void build_controls(QBoxLayout& layout);
  void connect_bench();
  const Plan& chosen_plan() const;
  /// The settings alone, as they hold for the chosen source. Throws InputError.
  TestDescription take_settings();
  /// The whole test. Throws InputError.
  TestDescription take_description();
  void ask_for_files();
  void open_export(const QString& path);
  void refuse(const Phrase& cause);
  void judge_again();
  void show_start();
  void show_progress();
  void show_end(const Phrase& error);
  void enable_controls();

  Bench& bench_;
  RadioBox* source_;
  QComboBox* plan_;
  QLineEdit* vessel_;
  QPushButton* start_;
  QPushButton* report_;
  QPushButton* switched_on_;
  QPushButton* step_done_;
  QPushButton* more_;
  SourceSettings* settings_;
  QPushButton* judge_again_;
  VerdictBanner* banner_;
  ResultsView* results_;
  QStringList paths_;
  QString prompt_;
  QString caution_;
};

}  // namespace bb::ui
