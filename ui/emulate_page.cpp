#include "ui/emulate_page.h"

#include <QComboBox>
#include <QGridLayout>
#include <QGroupBox>
#include <QHBoxLayout>
#include <QVBoxLayout>

#include "app/emulator/faults.h"
#include "app/model/parse.h"
#include "ui/front_panel.h"
#include "ui/profile_editor.h"
#include "ui/radio_box.h"
#include "ui/timeline_view.h"

namespace bb::ui {

namespace {

QString check_title(std::string_view id) {
  Limit limit{.id = id};
  label_from_table(limit);
  return finding_of(title_of(limit));
}

}  // namespace

EmulatePage::EmulatePage(Bench& bench)
    : bench_(bench),
      editor_(new ProfileEditor),
      output_(named<RadioBox>("output", true)),
      minutes_(named<QSpinBox>("minutes")),
      gain_(named<QLineEdit>("send-gain")),
      training_(named<QLineEdit>("training")),
      shielded_(
          named<QCheckBox>("shielded", tr("Step 1: the output is on a cable or in a s&hielded chamber"))),
      arm_(named<QPushButton>("arm")),
      message_(new Label("air-message")) {
  auto* right = new QVBoxLayout;
  right->addWidget(build_faults());
  right->addWidget(build_output());
  right->addWidget(new FrontPanel(bench));
  right->addWidget(new TimelineView(bench), 1);
  auto* layout = new QHBoxLayout(this);
  layout->addWidget(editor_, 2);
  layout->addLayout(right, 3);
  connect(editor_, &ProfileEditor::changed, this, &EmulatePage::disarm);
  connect(&bench, &Bench::state_changed, this, &EmulatePage::disarm);
  connect(&bench, &Bench::air_message, this, [this](const QString& text, bool is_error) {
    message_->set((is_error ? "✗ " : "⚠ ") + text, is_error ? plots::Ink::alarm : plots::Ink::doubt);
  });
  enable_controls();
}

QWidget* EmulatePage::build_faults() {
  faults_ = new QGroupBox(tr("Faults"));
  auto* grid = new QGridLayout(faults_);
  grid->setVerticalSpacing(0);
  int place = 0;
  for (const emulator::Fault& fault : emulator::faults()) {
    // The front panel can always make a beacon active, which this one forbids.
    if (fault.name == "stuck-carrier") continue;
    auto* box = new QCheckBox(text_of(fault.name));
    box->setObjectName(text_of(fault.name));
    box->setToolTip(
        tr("Fails “%1”, or “%2” in the second generation")
            .arg(check_title(fault.first.check), check_title(fault.form(Generation::second).check)));
    grid->addWidget(box, place / 5, place % 5);
    ++place;
    connect(box, &QCheckBox::toggled, this, &EmulatePage::disarm);
  }
  return faults_;
}

QWidget* EmulatePage::build_output() {
  output_->insertItem(0, tr("No radio: straight into the tester"));
  output_->setCurrentIndex(0);
  minutes_->setRange(1, 48 * 60);
  minutes_->setValue(17);
  minutes_->setSuffix(tr(" min"));
  gain_->setPlaceholderText(tr("least"));
  training_->setPlaceholderText(tr("none"));
  for (QLineEdit* field : {gain_, training_}) {
    field->setMaximumWidth(5 * fontMetrics().height());
    connect(field, &QLineEdit::textChanged, this, &EmulatePage::disarm);
  }
  message_->setWordWrap(true);
  auto* first = new QHBoxLayout;
  add_labelled(*first, tr("T&o"), output_, 1);
  add_labelled(*first, tr("L&imit"), minutes_);
  add_labelled(*first, tr("Gain"), gain_);
  add_labelled(*first, tr("Training frequency"), training_);
  auto* second = new QHBoxLayout;
  second->addWidget(shielded_, 1);
  second->addWidget(arm_);
  auto* box = new QGroupBox(tr("Output"));
  auto* layout = new QVBoxLayout(box);
  layout->addLayout(first);
  layout->addLayout(second);
  layout->addWidget(message_);
  shielded_->setToolTip(tr(
      "These are distress frequencies. A chamber needs 80 dB at 406 MHz, and 50 dB at 121.5 and 162 MHz."));
  connect(minutes_, &QSpinBox::valueChanged, this, &EmulatePage::disarm);
  connect(output_, &QComboBox::currentIndexChanged, this, &EmulatePage::disarm);
  connect(arm_, &QPushButton::clicked, this, &EmulatePage::run);
  return box;
}

void EmulatePage::disarm() {
  shielded_->setChecked(false);
  enable_controls();
}

void EmulatePage::enable_controls() {
  const bool is_off = bench_.air() == live::LiveEmulation::State::off;
  const bool to_radio = output_->currentIndex() > 0;
  for (QWidget* control : std::initializer_list<QWidget*>{editor_, faults_, output_, minutes_})
    control->setEnabled(is_off);
  for (QWidget* control : std::initializer_list<QWidget*>{gain_, training_, shielded_})
    control->setEnabled(is_off && to_radio);
  arm_->setEnabled(is_off && (to_radio || !bench_.is_testing() || bench_.simulation() != nullptr));
  arm_->setText(to_radio ? tr("Step 2: &Arm the transmitter") : tr("▶ St&art this beacon"));
}

emulator::Scenario EmulatePage::scenario() const {
  emulator::Scenario scenario{.profile = editor_->profile(), .duration_s = 60.0 * minutes_->value()};
  for (const auto* box : faults_->findChildren<QCheckBox*>()) {
    if (box->isChecked()) inject(box->objectName().toStdString(), scenario);
  }
  if (!scenario.profile.class_b) scenario.steps = {{0, emulator::Action::ready}};
  return scenario;
}

void EmulatePage::run() {
  message_->set("");
  try {
    if (output_->currentIndex() == 0) {
      const emulator::Profile profile = editor_->profile();
      return bench_.simulate(
          scenario(),
          {.plan = &running_plan(profile), .origin = tr("The emulator, without a radio").toStdString()}, 1);
    }
    live::Clearance clearance{shielded_->isChecked(), {output_->devices()}};
    if (!clearance.is_shielded)
      return message_->set(tr("✗ Refused: first state, in step 1, that the output is cabled or shielded."),
                           plots::Ink::alarm);
    if (!gain_->text().isEmpty()) live::add_gains(gain_->text().toStdString(), clearance.radios);
    if (!training_->text().isEmpty())
      clearance.radios.center_hz = to_frequency(training_->text().toStdString());
    bench_.go_on_air(scenario(), std::move(clearance));
  } catch (const std::exception& error) {
    message_->set("✗ " + finding_of(error), plots::Ink::alarm);
    disarm();
  }
}

}  // namespace bb::ui
