#include "ui/label_step.h"

#include "app/bench/settings.h"
#include "ui/segments.h"
#include "ui/setting_control.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

enum AisAnswer { kHasAis, kHasNoAis, kAisNotKnown };

}  // namespace

LabelStep::LabelStep()
    : form_(new QFormLayout),
      vessel_(named<QLineEdit>("vessel")),
      beacon_(named<QLineEdit>("beacon")),
      ais_(new Segments("has-ais", tr("Is AIS fitted?"), {tr("Yes"), tr("No"), tr("I do not know")})),
      signals_(new QWidget),
      homer_(new QCheckBox(tr("121.5 MHz homer"))),
      homer_243_(new QCheckBox(tr("243 MHz homer"))),
      gnss_(new QCheckBox(tr("GNSS (GPS)"))),
      error_(paragraph("")) {
  error_->setObjectName("label-error");
  auto* heading = new Label("", 1.7, true);
  heading->set(tr("What is on the label?"));
  add_row(*form_, tr("Vessel"), vessel_);
  add_row(*form_, tr("Make, model and serial number"), beacon_);
  for (const Setting each : {setting::kExpectedId, setting::kExpectedMmsi, setting::kExpectedCallSign}) {
    QLineEdit* field = identities_.emplace_back(each, new QLineEdit).second;
    field->setObjectName("label-" + control_name(each));
    field->setPlaceholderText(tr("If you type it, it is compared with what the beacon sends"));
    add_row(*form_, label_of(each.label), field);
  }
  add_row(*form_, tr("Is AIS fitted?"), ais_);
  auto* row = new QHBoxLayout(signals_);
  row->setContentsMargins(0, 0, 0, 0);
  for (QCheckBox* box : {homer_, gnss_, homer_243_}) row->addWidget(box);
  add_row(*form_, tr("It also has"), signals_);
  auto* sheet = new QWidget;
  sheet->setLayout(form_);
  sheet->setMaximumWidth(56 * fontMetrics().height());
  form_->setContentsMargins(0, 0, 0, 0);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(heading);
  layout->addWidget(paragraph(
      tr("All of this may be left empty. For a beacon that has been tested here before, the history "
         "fills it in. Few beacons made before 2022 have AIS."),
      plots::Ink::faint));
  layout->addWidget(sheet);
  layout->addWidget(error_);
  layout->addStretch();
  setFocusProxy(vessel_);
  connect(ais_, &Segments::clicked, this, &LabelStep::show_signals);
  clear();
}

void LabelStep::clear() {
  for (auto* field : findChildren<QLineEdit*>()) field->clear();
  ais_->choose(kAisNotKnown);
  homer_->setChecked(true);
  gnss_->setChecked(true);
  homer_243_->setChecked(false);
  complain("");
  show_signals();
}

void LabelStep::show_signals() { form_->setRowVisible(signals_, ais_->chosen() != kAisNotKnown); }

void LabelStep::complain(const QString& error) {
  error_->set(error.isEmpty() ? "" : "✗ " + error, plots::Ink::alarm);
}

void LabelStep::fill_in(TestDescription& test) const {
  test.paperwork.vessel = vessel_->text().trimmed().toStdString();
  test.paperwork.beacon = beacon_->text().trimmed().toStdString();
  for (const auto& [each, field] : identities_) {
    // A label prints its numbers in groups.
    const QString text = each == setting::kExpectedMmsi ? field->text().remove(' ') : field->text().trimmed();
    if (!text.isEmpty())
      std::ranges::find(setting_rows(), each, &SettingRow::setting)->take(text.toStdString(), test);
  }
  if (ais_->chosen() != kAisNotKnown)
    test.checking.fitted = {ais_->chosen() == kHasAis, homer_->isChecked(), homer_243_->isChecked(),
                            gnss_->isChecked()};
}

}  // namespace bb::ui
