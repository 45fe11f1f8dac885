#include "ui/front_panel.h"

#include <QHBoxLayout>
#include <QVBoxLayout>

#include "hw/input_error.h"

namespace bb::ui {

using emulator::Action;

FrontPanel::FrontPanel(Bench& bench)
    : QGroupBox(tr("Front panel")),
      bench_(bench),
      activity_(new Label("activity", 1.4, true)),
      refusal_(new Label("refusal")),
      wet_(named<QCheckBox>("wet", tr("&Wet"))),
      released_(named<QCheckBox>("released", tr("Re&leased from its bracket"))) {
  auto* buttons = new QHBoxLayout;
  const auto add = [&](const char* name, const QString& text, Action action) {
    auto* button = named<QPushButton>(name, text);
    button->setMinimumHeight(9 * fontMetrics().height() / 4);
    button->setMinimumWidth(3 * fontMetrics().height());
    button->setCheckable(action == Action::ready || action == Action::on);
    buttons->addWidget(button);
    connect(button, &QPushButton::clicked, this, [this, action] { act(action); });
    return button;
  };
  ready_ = add("ready", tr("&READY"), Action::ready);
  on_ = add("on", tr("O&N"), Action::on);
  buttons->addSpacing(16);
  add("test", tr("&TEST"), Action::self_test);
  add("gnss-test", tr("&GNSS TEST"), Action::gnss_self_test);
  add("cancel", tr("&CANCEL"), Action::cancel);
  auto* row = new QHBoxLayout;
  row->addWidget(activity_, 1);
  row->addWidget(wet_);
  row->addWidget(released_);
  refusal_->setWordWrap(true);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(6, 2, 6, 2);
  layout->setSpacing(2);
  layout->addLayout(row);
  layout->addLayout(buttons);
  layout->addWidget(refusal_);
  connect(wet_, &QCheckBox::clicked, this, [this](bool wet) { act(wet ? Action::wet : Action::dry); });
  connect(released_, &QCheckBox::clicked, this,
          [this](bool released) { act(released ? Action::release : Action::stow); });
  connect(&bench, &Bench::moved, this, &FrontPanel::show_state);
  connect(&bench, &Bench::state_changed, this, &FrontPanel::show_state);
  show_state();
}

void FrontPanel::act(Action action) {
  try {
    bench_.act(action);
    const auto beacon = bench_.beacon();
    const bool lacks_fix =
        action == Action::gnss_self_test && beacon && beacon->activity() == emulator::Activity::idle;
    refusal_->set(
        lacks_fix ? tr("Without a fix a GNSS self-test sends nothing; give the beacon a position.") : "",
        plots::Ink::doubt);
  } catch (const InputError& error) {
    refusal_->set(finding_of(error.cause()), plots::Ink::doubt);
  }
  show_state();
}

void FrontPanel::show_state() {
  const auto beacon = bench_.beacon();
  setEnabled(beacon != nullptr);
  const emulator::Controls controls = beacon ? beacon->controls() : emulator::Controls{};
  ready_->setChecked(beacon && controls.position == Action::ready);
  on_->setChecked(controls.position == Action::on);
  wet_->setChecked(controls.wet);
  released_->setChecked(controls.released);
  if (!beacon) return activity_->set(tr("○ Not running"), plots::Ink::faint);
  const QString names[] = {tr("○ Ready"), tr("● Active"), tr("◐ Self-test"), tr("◐ GNSS self-test"),
                           tr("◐ Cancelling")};
  activity_->set(names[static_cast<int>(beacon->activity())]);
}

}  // namespace bb::ui
