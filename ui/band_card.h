// The card that shows one band's state during a test.
#pragma once

#include <QFrame>
#include <QPaintEvent>

#include "app/plans/plans.h"
#include "ui/style.h"

namespace bb::ui {

/// What has been heard on one band, and at the end how its checks came out.
class BandCard : public QFrame {
  Q_OBJECT

 public:
  explicit BandCard(Band band);

  /// It shows only for a plan that is about its band. Without a plan, an EPIRB's bands show.
  void clear(const Plan* plan);
  /// It ignores other bands, and ships.
  void hear(const Event& event);
  void set_listening(bool is_listening);
  void show_report(const Report& report);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  Band band_;
  Label* state_;
  Label* identity_;
  Label* detail_;
  bool is_heard_ = false;
  bool is_judged_ = false;
  bool is_of_epirb_ = true;
};

}  // namespace bb::ui
