#include "ui/emulate_page.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QVBoxLayout>

#include "app/emulator/faults.h"
#include "app/model/parse.h"
#include "ui/front_panel.h"
#include "ui/number_box.h"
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
      output_(named<RadioBox>("output", bench.radios(), RadioBox::kForSending)),
      minutes_(named<NumberBox>("minutes", NumberRange{1, 48 * 60, "min", 0, 17})),
      gain_(named<NumberBox>("send-gain", control_of(setting::kTransmitterGain).range, tr("the least"))),
      training_(named<NumberBox>("training", NumberRange{1, 6000, "MHz", 4, 433.9, 1e6}, tr("none"))),
      shielded_(
          named<QCheckBox>("shielded", tr("Step 1: the output is on a cable or in a s&hielded chamber"))),
      arm_(named<QPushButton>("arm")),
      message_(new Label("air-message")) {
  auto* right = new QVBoxLayout;
  editor_->add_view(scrolling(build_faults()), tr("Faults"));
  right->addWidget(build_output());
  right->addWidget(new FrontPanel(bench));
  right->addWidget(new TimelineView(bench), 1);
  auto* layout = new QHBoxLayout(this);
  layout->addWidget(editor_, 3);
  layout->addSpacing(fontMetrics().height() / 2);
  layout->addLayout(right, 4);
  connect(editor_, &ProfileEditor::changed, this, &EmulatePage::disarm);
  connect(&bench, &Bench::state_changed, this, &EmulatePage::disarm);
  connect(&bench, &Bench::air_message, this, [this](const QString& text, bool is_error) {
    message_->set((is_error ? "✗ " : "⚠ ") + text, is_error ? plots::Ink::alarm : plots::Ink::doubt);
  });
  enable_controls();
}

QWidget* EmulatePage::build_faults() {
  faults_ = new QWidget;
  auto* column = new QVBoxLayout(faults_);
  column->setSpacing(0);
  for (const emulator::Fault& fault : emulator::faults()) {
    // The front panel can always make a beacon active, which this one forbids.
    if (fault.name == "stuck-carrier") continue;
    auto* box = new QCheckBox(label_of(fault.title));
    box->setObjectName(text_of(fault.name));
    box->setToolTip(
        tr("Fails “%1”, or “%2” in the second generation")
            .arg(check_title(fault.first.check), check_title(fault.form(Generation::second).check)));
    column->addWidget(box);
    connect(box, &QCheckBox::toggled, this, &EmulatePage::disarm);
  }
  column->addStretch();
  return faults_;
}

QWidget* EmulatePage::build_output() {
  output_->insertItem(0, tr("No radio: straight into the tester"));
  output_->setCurrentIndex(0);
  for (NumberBox* box : {minutes_, gain_, training_}) {
    connect(box, &NumberBox::valueChanged, this, &EmulatePage::disarm);
    connect(box->findChild<QLineEdit*>(), &QLineEdit::textEdited, this, &EmulatePage::disarm);
  }
  message_->setWordWrap(true);
  auto* first = new QHBoxLayout;
  add_labelled(*first, tr("&Output"), output_, 1);
  add_labelled(*first, tr("L&imit"), minutes_);
  auto* second = new QHBoxLayout;
  add_labelled(*second, tr("Gain"), gain_, 1);
  add_labelled(*second, tr("Training frequency"), training_, 1);
  auto* box = new QWidget;
  auto* layout = new QVBoxLayout(box);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(4);
  layout->addLayout(first);
  layout->addLayout(second);
  layout->addWidget(shielded_);
  layout->addWidget(emphasised(arm_));
  layout->addWidget(message_);
  shielded_->setToolTip(tr(
      "These are distress frequencies. A chamber needs 80 dB at 406 MHz, and 50 dB at 121.5 and 162 MHz."));
  connect(output_, &QComboBox::currentIndexChanged, this, &EmulatePage::disarm);
  connect(arm_, &QPushButton::clicked, this, &EmulatePage::run);
  return box;
}

void EmulatePage::disarm() {
  shielded_->setChecked(false);
  enable_controls();
}

void EmulatePage::enable_controls() {
  const bool is_off = !bench_.is_armed();
  const bool to_radio = output_->currentIndex() > 0;
  for (QWidget* control : std::initializer_list<QWidget*>{editor_, faults_, output_, minutes_})
    control->setEnabled(is_off);
  for (QWidget* control : std::initializer_list<QWidget*>{gain_, training_, shielded_})
    control->setEnabled(is_off && to_radio);
  arm_->setEnabled(is_off && (to_radio || bench_.is_free()));
  arm_->setText(to_radio ? tr("Step 2: &Arm the transmitter") : tr("▶ St&art this beacon"));
}

emulator::Scenario EmulatePage::scenario() const {
  emulator::Scenario scenario{.profile = editor_->profile(), .duration_s = 60 * *minutes_->number()};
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
    if (gain_->number()) live::add_gains(gain_->option_text().toStdString(), clearance.radios);
    if (training_->number())
      clearance.radios.center_hz = to_frequency(training_->option_text().toStdString());
    bench_.go_on_air(scenario(), std::move(clearance));
  } catch (const std::exception& error) {
    message_->set("✗ " + finding_of(error), plots::Ink::alarm);
    disarm();
  }
}

}  // namespace bb::ui
