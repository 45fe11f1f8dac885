// The table of a test's checks.
#pragma once

#include <QTableWidget>

#include "app/checks/judge.h"

namespace bb::ui {

/// The problems first and then each signal's checks, under headings, with each value on a bar between its
/// limits.
class CheckTable : public QTableWidget {
  Q_OBJECT

 public:
  CheckTable();

  void show_checks(const Checks& checks);
  /// Null for a heading, and for no row.
  const Check* check_at(int row) const;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  /// The columns that matter least give way on a small screen.
  void fit_columns();

  std::vector<std::optional<Check>> rows_;
};

}  // namespace bb::ui
