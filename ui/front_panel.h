// The switches of an emulated beacon.
#pragma once

#include <QCheckBox>
#include <QGroupBox>
#include <QPushButton>

#include "ui/bench.h"
#include "ui/style.h"

namespace bb::ui {

/// The controls of the beacon that is running.
class FrontPanel : public QGroupBox {
  Q_OBJECT

 public:
  explicit FrontPanel(Bench& bench);

 private:
  void act(emulator::Action action);
  /// Sets the controls as the beacon has them.
  void show_state();

  Bench& bench_;
  Label* activity_;
  Label* refusal_;
  QPushButton* ready_;
  QPushButton* on_;
  QCheckBox* wet_;
  QCheckBox* released_;
};

}  // namespace bb::ui
