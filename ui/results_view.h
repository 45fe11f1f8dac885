// A test's checks, beside the explanation of the one that is chosen.
#pragma once

#include <QVBoxLayout>
#include <QWidget>

#include "app/checks/judge.h"

namespace bb::ui {

class CheckTable;
class Label;

class ResultsView : public QWidget {
  Q_OBJECT

 public:
  ResultsView();

  /// The first is chosen, which is the worst problem if there is any.
  void show_checks(const Checks& checks);

 Q_SIGNALS:
  void time_chosen(double t_s);
  void setting_wanted(bb::Setting setting);
  void calibration_wanted();

 private:
  void explain(const Check* check);

  CheckTable* table_;
  Label* title_;
  Label* figures_;
  Label* meaning_;
  Label* reason_;
  Label* advice_;
  QVBoxLayout* remedies_;
};

}  // namespace bb::ui
