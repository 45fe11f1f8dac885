#include "ui/number_box.h"

#include <QLineEdit>
#include <QRegularExpression>
#include <QToolTip>
#include <QWheelEvent>

#include "ui/style.h"

namespace bb::ui {
namespace {

QString plain_digits(double value) { return QString::number(value, 'f', QLocale::FloatingPointShortest); }

QString with_unit(const QString& digits, const NumberRange& range) {
  return range.unit.empty() ? digits : digits + ' ' + text_of(range.unit);
}

}  // namespace

NumberBox::NumberBox(const NumberRange& range, const QString& usual)
    : range_(range), may_be_empty_(!usual.isEmpty()) {
  setDecimals(range.decimals);
  // The number below the range stands for none.
  setRange(range.least - (may_be_empty_ ? 1 : 0), range.most);
  setKeyboardTracking(false);
  setButtonSymbols(PlusMinus);
  setFocusPolicy(Qt::StrongFocus);
  setInputMethodHints(Qt::ImhFormattedNumbersOnly);
  setToolTip(range_text(range));
  lineEdit()->setPlaceholderText(usual);
  setValue(may_be_empty_ ? minimum() : range.start);
}

std::optional<double> NumberBox::typed_in(QString text) const {
  bool is_number = false;
  const double value = text.remove(text_of(range_.unit)).trimmed().toDouble(&is_number);
  return is_number ? std::optional(value) : std::nullopt;
}

std::optional<double> NumberBox::number() const {
  const std::optional<double> typed = typed_in(text());
  if (!typed && may_be_empty_) return std::nullopt;
  return typed.value_or(value()) * range_.scale;
}

QString NumberBox::option_text() const { return number() ? QString::number(*number(), 'g', 14) : QString(); }

void NumberBox::set_number(std::optional<double> value) {
  setValue(value ? std::clamp(*value / range_.scale, range_.least, range_.most) : minimum());
}

QSize NumberBox::sizeHint() const {
  const int text_width = std::max(
      fontMetrics().horizontalAdvance(lineEdit()->placeholderText()),
      fontMetrics().horizontalAdvance(with_unit(QString::number(range_.most, 'f', range_.decimals), range_)));
  return {text_width + 9 * fontMetrics().height() / 2, QDoubleSpinBox::sizeHint().height()};
}

QSize NumberBox::minimumSizeHint() const {
  return {std::min(sizeHint().width(), 7 * fontMetrics().height()), sizeHint().height()};
}

void NumberBox::stepBy(int steps) {
  const std::optional<double> typed = typed_in(text());
  // A frequency in megahertz moves by a kilohertz.
  const double step = range_.scale == 1e6 ? 1e-3 : 1;
  setValue(typed ? std::clamp(*typed + steps * step, range_.least, range_.most) : range_.start);
}

QString NumberBox::textFromValue(double value) const {
  return value < range_.least ? QString() : with_unit(plain_digits(value), range_);
}

double NumberBox::valueFromText(const QString& text) const { return typed_in(text).value_or(minimum()); }

QValidator::State NumberBox::validate(QString& text, int& /*position*/) const {
  static const QRegularExpression form(R"(^\s*([-+]?\d*\.?\d*)\s*(\D*)$)");
  const QRegularExpressionMatch parts = form.match(text);
  if (!parts.hasMatch() || !text_of(range_.unit).contains(parts.captured(2).trimmed()))
    return QValidator::Invalid;
  const std::optional<double> typed = typed_in(text);
  const bool is_whole =
      typed ? *typed >= range_.least && *typed <= range_.most : may_be_empty_ && parts.captured(1).isEmpty();
  return is_whole ? QValidator::Acceptable : QValidator::Intermediate;
}

void NumberBox::fixup(QString& text) const {
  const std::optional<double> typed = typed_in(text);
  if (!typed || (*typed >= range_.least && *typed <= range_.most)) return;
  text = textFromValue(std::clamp(*typed, range_.least, range_.most));
  QToolTip::showText(mapToGlobal(QPoint(0, height())), tr("It takes %1.").arg(range_text(range_)));
}

void NumberBox::wheelEvent(QWheelEvent* event) {
  // Scrolling past it must not change it.
  hasFocus() ? QDoubleSpinBox::wheelEvent(event) : event->ignore();
}

QString range_text(const NumberRange& range) {
  return finding_of(phrase("{} to {}", plain_digits(range.least).toStdString(),
                           with_unit(plain_digits(range.most), range).toStdString()));
}

}  // namespace bb::ui
