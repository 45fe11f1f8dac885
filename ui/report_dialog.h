// The dialog that takes the paperwork and prints or saves a report.
#pragma once

#include <QDialog>

#include "ui/bench.h"

namespace bb::ui {

/// The last two steps of the annual test, for a test of any plan.
class ReportDialog : public QDialog {
  Q_OBJECT

 public:
  ReportDialog(Bench& bench, QWidget* parent);
};

}  // namespace bb::ui
