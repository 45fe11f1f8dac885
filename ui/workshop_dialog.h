// The dialog that takes the workshop's name, address and logo.
#pragma once

#include <QDialog>
#include <QLineEdit>
#include <QPlainTextEdit>

#include "app/record/workshop.h"
#include "ui/style.h"

namespace bb::ui {

/// Accepting it stores them.
class WorkshopDialog : public QDialog {
  Q_OBJECT

 public:
  WorkshopDialog(Workshop workshop, QWidget* parent);

  /// From a picture of any usual format.
  void take_logo(const QString& path);
  void accept() override;

 private:
  void show_logo();

  Workshop workshop_;
  QLineEdit* name_;
  QPlainTextEdit* address_;
  QLabel* logo_;
  Label* error_;
};

}  // namespace bb::ui
