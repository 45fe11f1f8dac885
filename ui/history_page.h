// The History page.
#pragma once

#include <QLineEdit>
#include <QPushButton>
#include <QShowEvent>
#include <QTableWidget>
#include <QWidget>

#include "app/history/history.h"
#include "ui/bench.h"
#include "ui/style.h"

namespace bb::ui {

/// Past tests: search, reopen, reprint, and compare with the same beacon's last.
class HistoryPage : public QWidget {
  Q_OBJECT

 public:
  explicit HistoryPage(Bench& bench);

 Q_SIGNALS:
  void opened(bool for_report);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void search();
  void open(bool for_report);
  void compare_chosen();
  bool is_bench_free() const;
  void enable_buttons();
  void complain(const QString& error);

  Bench& bench_;
  QLineEdit* text_;
  QTableWidget* tests_;
  QTableWidget* changes_;
  Label* caption_;
  QPushButton* open_;
  QPushButton* print_;
  std::vector<TestHistory::Entry> entries_;
  int comparisons_ = 0;
};

}  // namespace bb::ui
