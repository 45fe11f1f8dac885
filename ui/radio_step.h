// The annual test's first step: which radio is to listen.
#pragma once

#include <QVBoxLayout>
#include <QWidget>

#include "ui/radio_finder.h"

namespace bb::ui {

class Label;

/// A button for each radio, as it is plugged in; or what to do if it cannot be used.
class RadioStep : public QWidget {
  Q_OBJECT

 public:
  explicit RadioStep(RadioFinder& finder);

 Q_SIGNALS:
  void chosen(const bb::ui::RadioFinder::Radio& radio);
  void practice_chosen();

 private:
  void show_radios(const RadioFinder& finder);

  Label* heading_;
  QVBoxLayout* found_;
  Label* cures_;
};

}  // namespace bb::ui
