#include "ui/demo_bar.h"

#include <QHBoxLayout>

#include "app/bench/demo.h"
#include "app/emulator/faults.h"
#include "ui/style.h"

namespace bb::ui {

DemoBar::DemoBar(Bench& bench)
    : bench_(bench),
      start_(named<QPushButton>("demo", tr("▶ &Demo"))),
      speed_(named<QComboBox>("speed")),
      collision_(named<QCheckBox>("cause-collision", tr("Cause a collision"))),
      one_radio_(named<QCheckBox>("one-radio", "HackRF")) {
  for (const int speed : {1, 2, 5, 10, 20, 30, 60}) speed_->addItem(tr("%1×").arg(speed), speed);
  set_speed(10);
  speed_->setAccessibleName(tr("Speed of the demo"));
  start_->setToolTip(tr("An emulated beacon runs into the tester. No radio is used."));
  collision_->setToolTip(tr("Starts the demo again, with AIS that does not yield"));
  one_radio_->setToolTip(
      tr("The demo runs in real time through one virtual HackRF, and shows what a real one would"));
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  for (QWidget* control : std::initializer_list<QWidget*>{start_, speed_, collision_, one_radio_})
    layout->addWidget(control);
  connect(start_, &QPushButton::clicked, this, [this] { start(); });
  connect(collision_, &QCheckBox::clicked, this, [this] {
    if (is_running()) start();
  });
  connect(one_radio_, &QCheckBox::toggled, speed_, &QWidget::setDisabled);
  connect(speed_, &QComboBox::currentIndexChanged, this, [this] {
    emulator::Simulation* simulation = bench_.simulation();
    const double speed = speed_->currentData().toDouble();
    if (is_running() && speed > emulator::Simulation::kFullSpeed && !simulation->is_narrow()) return start();
    if (simulation != nullptr) simulation->set_speed(speed);
  });
  connect(&bench, &Bench::replaced, this, [this] { is_own_ = false; });
  // It must not end a test, or be taken for the beacon that is on the air.
  connect(&bench, &Bench::state_changed, this,
          [this] { setEnabled(!bench_.is_armed() && bench_.is_free()); });
}

void DemoBar::set_speed(int speed) { speed_->setCurrentIndex(speed_->findData(speed)); }

void DemoBar::start(std::optional<double> duration_s) {
  const Plan& plan = running_plan({});
  emulator::Scenario scenario = demo_scenario(Generation::second, plan);
  if (duration_s) scenario.duration_s = duration_s;
  if (collision_->isChecked()) inject("collision", scenario);
  TestDescription test = {.plan = &plan,
                          .origin = tr("Demo: a test-coded beacon made in software").toStdString(),
                          .checking = {.switch_on_s = 0}};
  if (one_radio_->isChecked()) {
    // Long enough for three AIS bursts.
    scenario.duration_s = duration_s.value_or(180);
    test.origin = tr("Demo: a test-coded beacon through one virtual HackRF").toStdString();
    test.simulated = [scenario, &plan](const std::stop_token& stop) {
      return demo_hackrf(scenario, plan, stop);
    };
    bench_.start(std::move(test));
  } else {
    bench_.simulate(std::move(scenario), std::move(test), speed_->currentData().toDouble());
    is_own_ = true;
  }
  Q_EMIT started();
}

}  // namespace bb::ui
