// The part of the Laboratory page that leads through a campaign.
#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QTableWidget>

#include "app/bench/campaign_run.h"
#include "app/plots/chart.h"
#include "ui/bench.h"
#include "ui/style.h"

namespace bb::ui {

class ChartView;
class CheckTable;

/// A stage runs on the radio and the settings of the "Other tests" page.
class CampaignPage : public QWidget {
  Q_OBJECT

 public:
  /// `describe` gives those, and throws InputError.
  CampaignPage(Bench& bench, std::function<TestDescription()> describe);

 Q_SIGNALS:
  void report_wanted();
  /// The stage is a worksheet of this kind.
  void worksheet_wanted(const QString& kind);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QLayout* build_top();
  QLayout* build_actions();
  QWidget* build_views();
  void begin(const std::string& name);
  void run_stage();
  /// Throws InputError.
  void store_if_new();
  /// Stores the campaign first, if it is new.
  void change(const std::function<void(CampaignRun&)>& action);
  void reload();
  void show_campaign();
  void show_stage();
  void offer_stored_tests(const campaign::Stage& stage);
  void complain(const QString& text) { message_->warn(text); }
  size_t chosen_stage() const { return static_cast<size_t>(std::max(0, table_->currentRow())); }

  Bench& bench_;
  std::function<TestDescription()> describe_;
  TestRecord record_;
  std::vector<plots::Chart> charts_;
  bool is_running_ = false;
  QComboBox* kinds_;
  QTableWidget* table_;
  CheckTable* checks_;
  QComboBox* quantities_;
  ChartView* chart_;
  Label* instructions_;
  QLineEdit* note_;
  QPushButton* run_;
  QComboBox* stored_;
  QPushButton* take_;
  QPushButton* skip_;
  QPushButton* report_ = nullptr;
  Label* verdict_;
  Label* message_;
  /// What must not be touched while a stage runs.
  std::vector<QWidget*> idle_controls_;
};

}  // namespace bb::ui
