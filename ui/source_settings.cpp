#include "ui/source_settings.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QScopeGuard>
#include <QVBoxLayout>

#include "ui/style.h"

namespace bb::ui {
namespace {

/// Fields first, and then switches.
QWidget* make_grid(bool for_transmitter) {
  constexpr int kColumns = 5;
  auto* widget = new QWidget;
  auto* grid = new QGridLayout(widget);
  grid->setContentsMargins(0, 0, 0, 0);
  auto* switches = new QHBoxLayout;
  int place = 0;
  for (const SettingRow& row : setting_rows()) {
    if ((row.group == SettingRow::Group::transmitter) != for_transmitter) continue;
    const QString caption = label_of(row.setting.label);
    QWidget* control = row.form.empty() ? static_cast<QWidget*>(new QCheckBox(caption)) : new QLineEdit;
    control->setObjectName(control_name(row.setting));
    control->setAccessibleName(caption);
    control->setToolTip(finding_of(row.help));
    if (row.form.empty()) {
      switches->addWidget(control);
      continue;
    }
    grid->addWidget(new QLabel(caption), place / kColumns, 2 * (place % kColumns), Qt::AlignRight);
    grid->addWidget(control, place / kColumns, 2 * (place % kColumns) + 1);
    ++place;
  }
  switches->addStretch();
  grid->addLayout(switches, place / kColumns, 2 * (place % kColumns), 1, -1);
  return widget;
}

}  // namespace

QString control_name(Setting setting) { return text_of(setting.option.substr(2)); }

SourceSettings::SourceSettings()
    : sending_(make_grid(true)),
      shielded_(sending_->findChild<QCheckBox*>(control_name(setting::kShielded))) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(make_grid(false));
  layout->addWidget(sending_);
  shielded_->setText(tr("Step 1: the transmitter is on a cable or in a shielded chamber. Start is step 2."));
  sending_->hide();

  for (auto* field : findChildren<QLineEdit*>()) {
    connect(field, &QLineEdit::textChanged, this, [this] { shielded_->setChecked(false); });
    connect(field, &QLineEdit::editingFinished, this, [this, field] {
      if (!field->isModified()) return;
      field->setModified(false);
      used_.erase(field->objectName());
      Q_EMIT changed();
    });
  }
  for (auto* box : findChildren<QCheckBox*>()) {
    if (box == shielded_) continue;
    connect(box, &QCheckBox::clicked, this, [this, box] {
      used_.erase(box->objectName());
      Q_EMIT changed();
    });
  }
}

void SourceSettings::set(const QString& name, const QString& text) {
  findChild<QLineEdit*>(name)->setText(text);
}

void SourceSettings::fit_plan(const Plan& plan) {
  shielded_->setChecked(false);
  sending_->setVisible(plan.sending != Plan::Sending::nothing);
}

TestDescription SourceSettings::take_description(const QString& source, bool is_radio) {
  for (const SettingRow& row : setting_rows()) {
    if (!row.has(SettingRow::kDescribesSource)) continue;
    const QString name = control_name(row.setting);
    if (auto* box = findChild<QCheckBox*>(name)) {
      if (source != source_ && !used_[name].isEmpty()) box->setChecked(false);
      used_[name] = box->isChecked() ? name : QString();
      continue;
    }
    auto* field = findChild<QLineEdit*>(name);
    if (source != source_ && used_[name] == field->text()) field->clear();
    used_[name] = field->text();
  }
  source_ = source;

  TestDescription test;
  const auto forget = qScopeGuard([this] { shielded_->setChecked(false); });
  for (const SettingRow& row : setting_rows()) {
    if (row.group == SettingRow::Group::transmitter ? sending_->isHidden()
                                                    : row.has(SettingRow::kNeedsRadio) && !is_radio)
      continue;
    if (row.form.empty()) {
      if (findChild<QCheckBox*>(control_name(row.setting))->isChecked()) row.take("", test);
      continue;
    }
    const QString typed = findChild<QLineEdit*>(control_name(row.setting))->text().trimmed();
    for (const QString& text : row.has(SettingRow::kRepeats) ? typed.split(' ') : QStringList{typed}) {
      if (!text.isEmpty()) row.take(text.toStdString(), test);
    }
  }
  return test;
}

}  // namespace bb::ui
