// The Emulate page.
#pragma once

#include <QCheckBox>
#include <QPushButton>
#include <QWidget>

#include "ui/bench.h"
#include "ui/style.h"

namespace bb::ui {

class NumberBox;
class ProfileEditor;
class RadioBox;

/// Sets up a beacon, and runs it into the tester or, once armed, into a radio.
class EmulatePage : public QWidget {
  Q_OBJECT

 public:
  explicit EmulatePage(Bench& bench);

 private:
  QWidget* build_output();
  QWidget* build_faults();
  /// Throws InputError.
  emulator::Scenario scenario() const;
  void run();
  /// The operator's word holds for one set-up and one run.
  void disarm();
  void enable_controls();

  Bench& bench_;
  ProfileEditor* editor_;
  RadioBox* output_;
  NumberBox* minutes_;
  NumberBox* gain_;
  NumberBox* training_;
  QCheckBox* shielded_;
  QPushButton* arm_;
  Label* message_;
  QWidget* faults_ = nullptr;
};

}  // namespace bb::ui
