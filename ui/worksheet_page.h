// The part of the Laboratory page that holds the worksheets.
#pragma once

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>

#include "ui/bench.h"
#include "ui/style.h"

namespace bb::ui {

class CheckTable;

/// Leads through a laboratory worksheet. Every change goes into the history at once.
class WorksheetPage : public QWidget {
  Q_OBJECT

 public:
  explicit WorksheetPage(Bench& bench);

  /// One of that kind that is being filled in stays.
  void begin_kind(const QString& kind);
  /// Scores the scenario that was being listened for, unless its test ended in this error.
  void take_run(const Phrase& error);

 Q_SIGNALS:
  void listening_wanted();
  void report_wanted();

 private:
  QWidget* build_scenario_controls();
  QWidget* build_site_controls();
  void begin();
  void listen();
  void take_reading(int row);
  void take_entry(const std::string& key, const QString& text);
  void add_answer_boxes();
  void keep();
  void show_sheet();

  Bench& bench_;
  TestRecord test_;
  std::optional<int> awaited_;
  QComboBox* kinds_;
  Label* guide_;
  QComboBox* indicator_;
  QLineEdit* constellation_;
  QPushButton* listen_;
  QPushButton* report_;
  std::vector<std::pair<QDoubleSpinBox*, double Worksheet::*>> settings_;
  QWidget* scenario_controls_;
  QWidget* site_controls_;
  QTableWidget* table_;
  Label* verdict_;
  Label* message_;
  CheckTable* checks_;
};

}  // namespace bb::ui
