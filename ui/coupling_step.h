// The annual test's second step: how the beacon's signal gets to the radio.
#pragma once

#include <QWidget>

namespace bb::ui {

/// Each way has a drawing, and its attenuation is held against what the radio can take.
class CouplingStep : public QWidget {
  Q_OBJECT

 public:
  CouplingStep();

  void set_most_input(double level_dbm);

 Q_SIGNALS:
  void chosen(bool is_cabled);
  void radio_changed();

 private:
  QWidget* build_way(bool is_cabled);

  double most_input_dbm_ = 0;
};

}  // namespace bb::ui
