#include "ui/annual_page.h"

#include "app/history/history.h"
#include "app/record/certificate.h"
#include "ui/band_cards.h"
#include "ui/certificate_panel.h"
#include "ui/coupling_step.h"
#include "ui/label_step.h"
#include "ui/level_meter.h"
#include "ui/paperwork_form.h"
#include "ui/questions.h"
#include "ui/radio_box.h"
#include "ui/radio_step.h"
#include "ui/results_view.h"
#include "ui/segments.h"
#include "ui/source_settings.h"
#include "ui/verdict_banner.h"

namespace bb::ui {

AnnualPage::AnnualPage(Bench& bench, SourceSettings& settings)
    : bench_(bench),
      settings_(settings),
      steps_(new Segments("step", tr("Step"),
                          {tr("1  Radio"), tr("2  Coupling"), tr("3  Label"), tr("4  Self-test"),
                           tr("5  Verdict"), tr("6  Check list"), tr("7  Certificate")})),
      pages_(new QStackedWidget),
      back_(named<QPushButton>("back", tr("◀ &Back"))),
      again_(named<QPushButton>("again", tr("Test a&gain"))),
      next_(emphasised(named<QPushButton>("next"))),
      footnote_(paragraph("")),
      coupling_(new CouplingStep),
      label_(new LabelStep),
      instruction_(new Label("instruction", 2.2, true)),
      prompt_(new Label("prompt", 1.3)),
      caution_(paragraph("")),
      banner_(new VerdictBanner(VerdictBanner::kBrief)),
      results_(new ResultsView) {
  build_first_steps();
  pages_->addWidget(build_self_test());
  pages_->addWidget(build_verdict());
  pages_->addWidget(new PaperworkForm(bench));
  pages_->addWidget(new CertificatePanel(bench));
  footnote_->setObjectName("footnote");
  next_->setMinimumWidth(14 * fontMetrics().height());
  auto* foot = new QHBoxLayout;
  foot->addWidget(back_);
  foot->addWidget(footnote_, 1);
  foot->addWidget(again_);
  foot->addWidget(next_);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(steps_);
  layout->addWidget(pages_, 1);
  layout->addLayout(foot);
  connect(steps_, &Segments::clicked, this, [this](int place) { go_to(static_cast<Step>(place)); });
  connect(back_, &QPushButton::clicked, this,
          [this] { go_to(step() == kVerdictStep ? kLabelStep : static_cast<Step>(step() - 1)); });
  connect(again_, &QPushButton::clicked, this, &AnnualPage::start);
  connect(next_, &QPushButton::clicked, this, &AnnualPage::go_on);
  connect_bench();
  go_to(kRadioStep);
}

void AnnualPage::build_first_steps() {
  auto* radios = new RadioStep(bench_.radios());
  pages_->addWidget(scrolling(radios));
  pages_->addWidget(coupling_);
  QScrollArea* label = scrolling(label_);
  label->setFocusProxy(label_);
  pages_->addWidget(label);
  connect(radios, &RadioStep::chosen, this, &AnnualPage::take_radio);
  connect(radios, &RadioStep::practice_chosen, this,
          [this] { take_radio({tr("Practice with a virtual HackRF"), ""}); });
  connect(coupling_, &CouplingStep::chosen, this, [this](bool is_cabled) {
    is_cabled_ = is_cabled;
    go_to(kLabelStep);
  });
}

QWidget* AnnualPage::build_self_test() {
  auto* page = new QWidget;
  auto* layout = new QVBoxLayout(page);
  layout->addStretch();
  for (Label* label : {instruction_, prompt_, caution_}) {
    label->setWordWrap(true);
    label->setAlignment(Qt::AlignCenter);
    layout->addWidget(label);
  }
  layout->addStretch();
  layout->addWidget(new BandCards(bench_));
  layout->addWidget(new LevelMeter(bench_));
  return page;
}

QWidget* AnnualPage::build_verdict() {
  auto* page = new QWidget;
  auto* layout = new QVBoxLayout(page);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(banner_);
  layout->addWidget(new Questions(bench_));
  layout->addWidget(results_, 1);
  layout->addWidget(new LevelMeter(bench_));
  return page;
}

void AnnualPage::connect_bench() {
  connect(&bench_, &Bench::finished, this, &AnnualPage::show_end);
  connect(&bench_, &Bench::state_changed, this, [this] { go_to(std::min(step(), furthest_step())); });
  connect(&bench_, &Bench::prompted, this, [this](const QString& text, bool is_caution) {
    if (!is_own() || !bench_.is_testing()) return;
    if (is_caution) return caution_->set(text, plots::Ink::faint);
    instruction_->set(radio_->device.isEmpty() ? tr("The practice beacon presses its own button")
                                               : tr("Press the beacon's TEST button"));
    prompt_->set(radio_->device.isEmpty() ? "" : text);
    prompted_s_ = bench_.picture().now_s.value_or(0);
  });
  connect(&bench_, &Bench::sighted, this, [this](const Event& event) {
    if (!is_own() || !event.valid() || event.ais() != nullptr) return;
    // Word of a signal may come after the request for the next self-test, and must not hide that.
    if (event.t_s < prompted_s_) return;
    instruction_->set(tr("The beacon has been heard"));
    prompt_->set(tr("Wait a moment, in case it sends more."));
  });
}

void AnnualPage::take_radio(const RadioFinder::Radio& radio) {
  radio_ = radio;
  // The next radio may take less.
  is_cabled_.reset();
  double most_dbm = hw::model_of("hackrf").most_input_dbm;
  for (const std::string& device : devices_in(radio.device))
    most_dbm = std::min(most_dbm, hw::model_of(device).most_input_dbm);
  coupling_->set_most_input(most_dbm);
  go_to(kCouplingStep);
  if (!radio.device.isEmpty()) Q_EMIT radio_chosen(radio.device);
}

void AnnualPage::start() {
  TestDescription test{.plan = &annual_plan(),
                       .devices = devices_in(radio_->device),
                       .origin = radio_->name.toStdString(),
                       .checking = {.is_cabled = *is_cabled_},
                       .paperwork = {.technician = last_technician()}};
  try {
    label_->fill_in(test);
    has_settings_ = settings_.set_up_radio(radio_->name, test);
    if (test.devices.empty()) {
      practice_ = std::make_unique<StagedBeacon>(practice_scenario());
      test.devices = {practice_->device()};
    } else {
      test.history = test.earlier_history = TestHistory::usual_path();
    }
    bench_.start(std::move(test));
  } catch (const InputError& error) {
    label_->complain(finding_of(error));
    return go_to(kLabelStep);
  }
  own_test_ = bench_.test_count();
  label_->complain("");
  instruction_->set(tr("Wait: the radio is starting"));
  prompt_->set("");
  caution_->set("");
  go_to(kSelfTestStep);
}

void AnnualPage::show_end(const Phrase& error) {
  if (!is_own()) return;
  if (!error.empty() || !bench_.test().report) {
    instruction_->set(tr("⚠ No test"), plots::Ink::doubt);
    prompt_->set(finding_of(error));
    return go_to(kSelfTestStep);
  }
  banner_->show_test(bench_.test());
  results_->show_checks(bench_.test().report->checks);
  go_to(kVerdictStep);
}

void AnnualPage::go_on() {
  if (step() == kLabelStep) return start();
  if (step() != kCertificateStep) return go_to(static_cast<Step>(step() + 1));
  label_->clear();
  own_test_ = -1;
  go_to(kLabelStep);
}

AnnualPage::Step AnnualPage::furthest_step() const {
  if (!radio_ || !is_cabled_) return radio_ ? kCouplingStep : kRadioStep;
  return !is_own() ? kLabelStep : bench_.test().report ? kCertificateStep : kSelfTestStep;
}

void AnnualPage::go_to(Step step) {
  const bool has_moved = step != this->step();
  pages_->setCurrentIndex(step);
  steps_->choose(step);
  enable_controls();
  if (has_moved && isVisible()) pages_->currentWidget()->setFocus();
}

void AnnualPage::enable_controls() {
  const bool is_running = is_own() && bench_.is_testing();
  for (int place = kRadioStep; place <= kCertificateStep; ++place)
    steps_->enable(place, place == kSelfTestStep ? furthest_step() == kSelfTestStep
                                                 : !is_running && place <= furthest_step());
  back_->setVisible(step() != kRadioStep);
  back_->setEnabled(!is_running);
  again_->setVisible(!is_running && (step() == kSelfTestStep || step() == kVerdictStep));
  again_->setEnabled(bench_.is_free());
  next_->setVisible(step() == kLabelStep || step() > kSelfTestStep);
  next_->setEnabled(step() != kLabelStep || bench_.is_free());
  next_->setText(step() == kLabelStep       ? tr("▶ &Start listening")
                 : step() == kVerdictStep   ? tr("&Check list ▶")
                 : step() == kChecklistStep ? tr("&Certificate ▶")
                                            : tr("&Next beacon"));
  footnote_->set(footnote(), plots::Ink::faint);
}

QString AnnualPage::footnote() const {
  if (is_own() && bench_.is_testing()) return tr("Stop gives the verdict on what has been heard.");
  if (step() == kLabelStep && !bench_.is_free()) return tr("Stop the test that is running first.");
  if (step() > kSelfTestStep && bench_.is_beacon_known())
    return tr("This beacon has been here before. Its vessel and expiry dates are filled in: check them.");
  if (step() >= kSelfTestStep && has_settings_)
    return tr("%1, with the radio's settings from “Other tests”").arg(radio_->name);
  return step() == kRadioStep ? "" : radio_->name;
}

}  // namespace bb::ui
