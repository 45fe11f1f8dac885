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

class RegisterView;
class Segments;

/// The register of beacons, and every past test: search, reopen, reprint, compare, and back up.
class HistoryPage : public QWidget {
  Q_OBJECT

 public:
  explicit HistoryPage(Bench& bench);

  void back_up(const QString& path);
  void restore(const QString& path);

 Q_SIGNALS:
  void opened(bool for_report);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  enum View { kBeacons, kFallingDue, kAllTests };

  QLayout* build_backup();
  void reload();
  void show_view();
  /// 0 for none.
  int64_t chosen_test() const;
  void search();
  void open(bool for_report);
  void compare_chosen();
  void enable_buttons();
  void complain(const QString& error);

  Bench& bench_;
  Segments* views_;
  RegisterView* register_;
  QWidget* all_tests_;
  Label* status_;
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
