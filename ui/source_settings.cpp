#include "ui/source_settings.h"

#include <QHBoxLayout>
#include <QLabel>

#include "hw/input_error.h"
#include "hw/text.h"

namespace bb::ui {
namespace {

std::optional<double> hertz_in(const QLineEdit& field) {
  const std::string text = field.text().trimmed().toStdString();
  if (text.empty()) return std::nullopt;
  const auto hertz = hw::parse_hertz(text);
  if (!hertz || *hertz < 0)
    throw InputError(field.accessibleName().toStdString(),
                     SourceSettings::tr("give hertz, such as 406.04M, 2e6 or 48000").toStdString());
  return hertz;
}

}  // namespace

SourceSettings::SourceSettings() {
  setLayout(new QHBoxLayout);
  layout()->setContentsMargins(6, 0, 6, 0);
  rate_ = add_field("rate", tr("&Rate"), tr("from file"));
  center_ = add_field("center", tr("Ce&ntre"), tr("from file"));
  format_ = new QComboBox;
  format_->addItems({tr("from file"), "cu8", "cs8", "cs16", "cf32", "audio", "iq"});
  add_labelled(format_, "format", tr("Forma&t"));
  connect(format_, &QComboBox::activated, this, &SourceSettings::changed);
  clock_ = add_field("clock-uncertainty-ppm", tr("Cloc&k ± ppm"), QString::number(kUnknownClockPpm));
}

void SourceSettings::add_labelled(QWidget* field, const char* option, const QString& label) {
  auto* caption = new QLabel(label);
  caption->setBuddy(field);
  field->setObjectName(option);
  field->setAccessibleName(QString(label).remove('&'));
  field->setToolTip(QString("--") + option);
  layout()->addWidget(caption);
  layout()->addWidget(field);
}

QLineEdit* SourceSettings::add_field(const char* option, const QString& label, const QString& placeholder) {
  auto* field = new QLineEdit;
  field->setPlaceholderText(placeholder);
  field->setFixedWidth(13 * fontMetrics().averageCharWidth());
  add_labelled(field, option, label);
  connect(field, &QLineEdit::editingFinished, this, [this, field] {
    if (!field->isModified()) return;
    field->setModified(false);
    Q_EMIT changed();
  });
  return field;
}

void SourceSettings::set(const QString& option, const QString& text) {
  if (auto* field = findChild<QLineEdit*>(option)) return field->setText(text);
  if (format_->findText(text) < 0)
    throw InputError("--format " + text.toStdString(), "give cu8, cs8, cs16, cf32, audio or iq");
  format_->setCurrentText(text);
}

hw::RecordingHints SourceSettings::hints() const {
  return {hertz_in(*rate_), hertz_in(*center_),
          format_->currentIndex() > 0 ? format_->currentText().toStdString() : ""};
}

ListenOptions SourceSettings::listening() const {
  if (clock_->text().trimmed().isEmpty()) return {};
  bool is_number = false;
  const double ppm = clock_->text().toDouble(&is_number);
  if (!is_number || !(ppm >= 0 && ppm <= 1000))
    throw InputError(clock_->accessibleName().toStdString(),
                     tr("give a number from 0 to 1000").toStdString());
  return {.clock_uncertainty_ppm = ppm};
}

}  // namespace bb::ui
