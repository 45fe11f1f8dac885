// The Test page.
#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QStringList>
#include <QToolButton>
#include <QWidget>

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
  /// Reads them at once: recordings, or one exported test.
  void open_files(const QStringList& paths);
  void ask_for_files();
  void start();
  void choose_plan(const Plan& plan);

 Q_SIGNALS:
  void report_wanted();
  void time_chosen(double t_s);
  /// A test could not be started.
  void refused(const bb::Phrase& cause);

 private:
  void build_controls(QBoxLayout& layout);
  void connect_bench();
  const Plan& chosen_plan() const;
  /// Throws InputError.
  TestDescription take_description();
  void open_export(const QString& path);
  void refuse(const Phrase& cause);
  void clear_cards();
  void show_start();
  void show_progress();
  void show_end(const Phrase& error);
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
