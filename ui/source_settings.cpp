#include "ui/source_settings.h"

#include <QComboBox>
#include <QGridLayout>
#include <QGroupBox>
#include <QLineEdit>
#include <QScopeGuard>
#include <QScopedValueRollback>
#include <QScrollBar>

#include "hw/text.h"
#include "ui/number_box.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

template <typename Widget>
QList<Widget*> all_within(QWidget* widget) {
  QList<Widget*> all = widget->findChildren<Widget*>();
  if (auto* own = qobject_cast<Widget*>(widget)) all << own;
  return all;
}

}  // namespace

SourceSettings::SourceSettings(const RadioFinder& radios) {
  using enum SettingRow::Group;
  auto* all = new QWidget;
  auto* layout = new QVBoxLayout(all);
  sending_ = build_group(transmitter, tr("Transmitter"), radios);
  layout->addWidget(sending_);
  layout->addWidget(build_group(beacon, tr("Beacon"), radios));
  layout->addWidget(build_group(source, tr("Radio or recording"), radios));
  layout->addStretch();
  fill_scroll_area(*this, all);
  sending_->hide();
  shielded_ = qobject_cast<QCheckBox*>(find(setting::kShielded)->control.widget);
  for (Field& field : fields_) {
    if (field.control.widget != shielded_) watch(field);
  }
}

QWidget* SourceSettings::build_group(SettingRow::Group group, const QString& heading,
                                     const RadioFinder& radios) {
  auto* box = new QGroupBox(heading);
  auto* grid = new QGridLayout(box);
  for (const SettingRow& row : setting_rows()) {
    if (row.group != group) continue;
    const Control& control = control_of(row.setting);
    QWidget* widget = fields_.emplace_back(Field{&row, make_control(control, radios)}).control.widget;
    const bool has_range = control.range.least != control.range.most;
    Label* caption = paragraph(label_of(row.setting.label));
    caption->setBuddy(widget);
    Label* hint = paragraph(
        finding_of(control.hint) + (has_range ? ' ' + tr("It takes %1.").arg(range_text(control.range)) : ""),
        plots::Ink::faint);
    const int line = grid->rowCount();
    int column = 0;
    for (QWidget* part : std::initializer_list<QWidget*>{caption, widget, hint})
      grid->addWidget(part, line, column++);
    for (Label* label : {caption, hint}) {
      label->setAlignment(Qt::AlignTop);
      label->setContentsMargins(0, fontMetrics().height() / 3, 0, 0);
      QSizePolicy policy = label->sizePolicy();
      policy.setHorizontalPolicy(QSizePolicy::Ignored);
      label->setSizePolicy(policy);
    }
    grid->setAlignment(widget, Qt::AlignTop);
  }
  int column = 0;
  for (const int share : {2, 4, 4}) grid->setColumnStretch(column++, share);
  return box;
}

void SourceSettings::watch(Field& field) {
  const auto edited = [this, &field] {
    shielded_->setChecked(false);
    if (!is_setting_) field.preset.clear();
  };
  const auto committed = [this, &field, edited] {
    edited();
    if (is_setting_) return;
    field.used.clear();
    Q_EMIT changed();
  };
  QWidget* widget = field.control.widget;
  for (auto* line : all_within<QLineEdit>(widget)) {
    connect(line, &QLineEdit::textChanged, this, edited);
    connect(line, &QLineEdit::editingFinished, this, [=] {
      if (!line->isModified()) return;
      line->setModified(false);
      committed();
    });
  }
  for (auto* box : all_within<NumberBox>(widget)) connect(box, &NumberBox::valueChanged, this, committed);
  for (auto* box : all_within<QCheckBox>(widget)) connect(box, &QCheckBox::clicked, this, committed);
  for (auto* box : all_within<QComboBox>(widget)) {
    connect(box, &QComboBox::currentIndexChanged, this, edited);
    connect(box, &QComboBox::activated, this, committed);
  }
}

SourceSettings::Field* SourceSettings::find(Setting setting) {
  const auto field =
      std::ranges::find(fields_, setting.option, [](const Field& each) { return each.row->setting.option; });
  return field != fields_.end() ? &*field : nullptr;
}

void SourceSettings::preset(Setting setting, const QString& text) {
  const QScopedValueRollback guard(is_setting_, true);
  Field& field = *find(setting);
  field.preset = {text};
  field.used.clear();
  if (auto* box = qobject_cast<NumberBox*>(field.control.widget))
    box->set_number(hw::parse_hertz(text.toStdString()));
  if (auto* box = qobject_cast<QComboBox*>(field.control.widget)) {
    if (box->findData(text) < 0) box->addItem(text, text);
    box->setCurrentIndex(box->findData(text));
  }
}

void SourceSettings::clear(Field& field) {
  const QScopedValueRollback guard(is_setting_, true);
  field.preset.clear();
  field.control.clear();
}

void SourceSettings::clear(Setting setting) { clear(*find(setting)); }

bool SourceSettings::reveal(Setting setting) {
  const Field* field = find(setting);
  if (field == nullptr) return false;
  QWidget* control = field->control.widget;
  control->setFocus();
  // Once it has been laid out.
  QMetaObject::invokeMethod(
      this,
      [=, this] {
        verticalScrollBar()->setValue(control->mapTo(widget(), QPoint()).y() - fontMetrics().height());
      },
      Qt::QueuedConnection);
  return true;
}

void SourceSettings::fit_plan(const Plan& plan) {
  shielded_->setChecked(false);
  sending_->setVisible(plan.sending != Plan::Sending::nothing);
}

void SourceSettings::forget_other_source(const QString& source) {
  for (Field& field : fields_) {
    if (!field.row->has(SettingRow::kDescribesSource)) continue;
    if (source != source_ && !field.used.isEmpty() && field.used == field.texts()) clear(field);
    field.used = field.texts();
  }
  source_ = source;
}

TestDescription SourceSettings::take_description(const QString& source, bool is_radio) {
  const bool is_shielded = shielded_->isChecked();
  const auto forget = qScopeGuard([this] { shielded_->setChecked(false); });
  forget_other_source(source);
  shielded_->setChecked(is_shielded);

  TestDescription test;
  for (const Field& field : fields_) {
    const SettingRow& row = *field.row;
    if (row.group == SettingRow::Group::transmitter ? sending_->isHidden()
                                                    : row.has(SettingRow::kNeedsRadio) && !is_radio)
      continue;
    field.apply_to(test);
  }
  return test;
}

bool SourceSettings::set_up_radio(const QString& source, TestDescription& test) {
  forget_other_source(source);
  bool is_any_set = false;
  for (const Field& field : fields_) {
    if (field.row->group != SettingRow::Group::source) continue;
    field.apply_to(test);
    is_any_set = is_any_set || !field.texts().isEmpty();
  }
  return is_any_set;
}

CheckOptions SourceSettings::restated(const CheckOptions& options) const {
  TestDescription test{.checking = options};
  for (const Field& field : fields_) {
    if (field.row->group == SettingRow::Group::beacon) field.apply_to(test);
  }
  return test.checking;
}

}  // namespace bb::ui
