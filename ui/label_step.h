// The annual test's third step: whose beacon it is, and what its label says.
#pragma once

#include <QCheckBox>
#include <QFormLayout>
#include <QLineEdit>

#include "app/bench/test_description.h"

namespace bb::ui {

class Label;
class Segments;

class LabelStep : public QWidget {
  Q_OBJECT

 public:
  LabelStep();

  /// Throws InputError.
  void fill_in(TestDescription& test) const;
  /// For the next beacon.
  void clear();
  void complain(const QString& error);

 private:
  void show_signals();

  QFormLayout* form_;
  QLineEdit* vessel_;
  QLineEdit* beacon_;
  std::vector<std::pair<Setting, QLineEdit*>> identities_;
  Segments* ais_;
  QWidget* signals_;
  QCheckBox* homer_;
  QCheckBox* homer_243_;
  QCheckBox* gnss_;
  Label* error_;
};

}  // namespace bb::ui
