#pragma once

#include <QLabel>
#include <QTableWidget>

#include "app/checks/plans.h"

namespace bb::ui {

/// The verdict in large type, with the beacon that it is about.
class VerdictBanner : public QWidget {
  Q_OBJECT

 public:
  VerdictBanner();

  void show_report(const Report& report);
  /// In place of a verdict: a hint, or an error.
  void show_message(const QString& title, const QString& text);

 private:
  void set(const QString& title, const QColor& colour, const QString& heading, const QString& text);

  QLabel* title_;
  QLabel* heading_;
  QLabel* text_;
};

/// Every check, the worst first.
class CheckTable : public QTableWidget {
  Q_OBJECT

 public:
  CheckTable();

  void show_checks(Checks checks);
};

}  // namespace bb::ui
