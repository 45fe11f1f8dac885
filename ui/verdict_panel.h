// The widgets that show a verdict and its checks.
#pragma once

#include <QTableWidget>
#include <QWidget>

#include "app/record/test_record.h"
#include "ui/style.h"

namespace bb::ui {

/// The verdict in large type, with the beacon that it is about.
class VerdictBanner : public QWidget {
  Q_OBJECT

 public:
  VerdictBanner();

  /// It must have been judged.
  void show_test(const TestRecord& test);
  /// In place of a verdict: what to do, or an error.
  void show_message(const QString& title, const QString& heading, const QString& text,
                    plots::Ink ink = plots::Ink::text);

 private:
  Label* title_;
  Label* heading_;
  Label* text_;
};

/// Every check, the worst first, with its value on a bar between its limits.
class CheckTable : public QTableWidget {
  Q_OBJECT

 public:
  CheckTable();

  void show_checks(Checks checks);
  const Checks& checks() const { return checks_; }

 private:
  Checks checks_;
};

}  // namespace bb::ui
