// The Radio page.
#pragma once

#include <QTableWidget>

#include "ui/bench.h"

namespace bb::ui {

class CalibrationPanel;
class Label;
class RadioBox;

/// What is known of a radio's clock and level, and how old that is; and the ways to find out.
class RadioPage : public QWidget {
  Q_OBJECT

 public:
  explicit RadioPage(Bench& bench);

  void choose(const QString& devices);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void read_radio();

  Bench& bench_;
  RadioBox* radios_;
  Label* summary_;
  QTableWidget* table_;
  CalibrationPanel* panel_;
  bool is_reading_ = false;
};

}  // namespace bb::ui
