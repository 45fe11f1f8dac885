// The controls of the demonstration.
#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

/// Runs the demo beacon into the tester, at a chosen speed and with or without a collision.
class DemoBar : public QWidget {
  Q_OBJECT

 public:
  explicit DemoBar(Bench& bench);

  /// Without a duration it runs the whole active plan.
  void start(std::optional<double> duration_s = std::nullopt);
  void set_speed(int speed);
  void set_one_radio(bool is_one) { one_radio_->setChecked(is_one); }
  void set_collision(bool collides) { collision_->setChecked(collides); }

 Q_SIGNALS:
  void started();

 private:
  bool is_running() const { return bench_.simulation() != nullptr && is_own_; }

  Bench& bench_;
  QPushButton* start_;
  QComboBox* speed_;
  QCheckBox* collision_;
  QCheckBox* one_radio_;
  /// This bar started the test that is shown.
  bool is_own_ = false;
};

}  // namespace bb::ui
