// The dialog that takes the paperwork and saves a report.
#pragma once

#include <QComboBox>
#include <QDialog>
#include <QWidget>

#include "ui/bench.h"
#include "ui/style.h"

namespace bb::ui {

/// The paperwork and the annual check list of the present test, and the buttons that save its report.
class ReportDialog : public QDialog {
  Q_OBJECT

 public:
  ReportDialog(Bench& bench, QWidget* parent);

  /// The name's ending chooses the format.
  void save(const QString& path);

 Q_SIGNALS:
  /// The error is empty if all went well.
  void saved(const QString& error);

 private:
  Paperwork paperwork() const;
  void keep_paperwork();
  void ask_and_save(const QString& ending);

  Bench& bench_;
  Label* status_;
  std::vector<QComboBox*> answers_;
};

}  // namespace bb::ui
