// The control for a number with a unit and a range.
#pragma once

#include <QDoubleSpinBox>

#include "app/bench/controls.h"

namespace bb::ui {

/// It may be left empty, and then shows what holds in its place.
class NumberBox : public QDoubleSpinBox {
  Q_OBJECT

 public:
  /// Without `usual` it always has a number, at first the range's start.
  explicit NumberBox(const NumberRange& range, const QString& usual = {});

  /// As it is typed just now, which may lie outside the range; in the setting's own unit.
  std::optional<double> number() const;
  /// The same, as an option takes it; empty for none.
  QString option_text() const;
  void set_number(std::optional<double> value);

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override;
  void stepBy(int steps) override;

 protected:
  QString textFromValue(double value) const override;
  double valueFromText(const QString& text) const override;
  QValidator::State validate(QString& text, int& position) const override;
  void fixup(QString& text) const override;
  StepEnabled stepEnabled() const override { return StepUpEnabled | StepDownEnabled; }
  void wheelEvent(QWheelEvent* event) override;

 private:
  std::optional<double> typed_in(QString text) const;

  NumberRange range_;
  bool may_be_empty_;
};

/// Such as "0 to 1000 ppm".
QString range_text(const NumberRange& range);

}  // namespace bb::ui
