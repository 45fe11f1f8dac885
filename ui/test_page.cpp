#include "ui/test_page.h"

#include <QDir>
#include <QFileDialog>
#include <QFileInfo>
#include <QHBoxLayout>
#include <QVBoxLayout>

#include "app/bench/demo.h"
#include "app/history/history.h"
#include "app/output/results.h"
#include "app/report/exported_test.h"
#include "ui/band_cards.h"
#include "ui/paperwork_form.h"
#include "ui/questions.h"
#include "ui/radio_box.h"
#include "ui/results_view.h"
#include "ui/source_settings.h"
#include "ui/verdict_banner.h"

namespace bb::ui {
namespace {

// The first items of the list of sources.
enum Source { kFirstDemo, kSecondDemo, kRecordings };

}  // namespace

TestPage::TestPage(Bench& bench)
    : bench_(bench),
      source_(named<RadioBox>("source", bench.radios(), RadioBox::kForListening)),
      plan_(named<QComboBox>("plan")),
      vessel_(named<QLineEdit>("vessel")),
      start_(emphasised(named<QPushButton>("start", tr("▶ &Start")))),
      report_(named<QPushButton>("report", tr("&Report…"))),
      switched_on_(named<QPushButton>("switched-on", tr("I have switched it on &now"))),
      step_done_(emphasised(named<QPushButton>("step-done", tr("That is done; go on")))),
      more_(named<QPushButton>("settings", tr("S&ettings"))),
      settings_(new SourceSettings(bench.radios())),
      judge_again_(named<QPushButton>("judge-again", tr("&Judge again"))),
      banner_(new VerdictBanner(VerdictBanner::kWhole)),
      results_(new ResultsView) {
  auto* layout = new QVBoxLayout(this);
  build_controls(*layout);
  auto* cards = new BandCards(bench);
  layout->addWidget(cards);
  auto* buttons = new QVBoxLayout;
  for (QPushButton* button : {switched_on_, step_done_, report_, judge_again_}) buttons->addWidget(button);
  auto* verdict = new QHBoxLayout;
  verdict->addWidget(banner_, 1);
  verdict->addLayout(buttons);
  layout->addLayout(verdict);
  layout->addWidget(new Questions(bench));
  layout->addWidget(results_, 1);
  layout->addWidget(settings_, 1);
  settings_->hide();
  judge_again_->setToolTip(tr("Judges what was heard once more, with the beacon's settings as they are now"));
  banner_->show_message(tr("Ready"), tr("Choose a radio or a recording, and press Start"),
                        tr("With no radio, choose a demo beacon. Recordings can be dropped here."));
  enable_controls();

  connect(more_, &QPushButton::toggled, this, [this, cards](bool is_open) {
    cards->setVisible(!is_open);
    results_->setVisible(!is_open);
    settings_->setVisible(is_open);
    enable_controls();
  });
  connect(report_, &QPushButton::clicked, this, &TestPage::report_wanted);
  connect(judge_again_, &QPushButton::clicked, this, &TestPage::judge_again);
  connect(switched_on_, &QPushButton::clicked, this, [this] {
    bench_.note_switch_on();
    enable_controls();
  });
  connect(step_done_, &QPushButton::clicked, &bench_, &Bench::confirm_step);
  connect_bench();
}

void TestPage::build_controls(QBoxLayout& layout) {
  source_->insertItems(
      0, {tr("Demo beacon, first generation"), tr("Demo beacon, second generation"), tr("Recordings…")});
  source_->setCurrentIndex(kFirstDemo);
  for (const Plan& plan : all_plans()) plan_->addItem(label_of(plan.title), text_of(plan.name));
  plan_->setMaxVisibleItems(20);
  plan_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  more_->setCheckable(true);
  start_->setMinimumWidth(6 * fontMetrics().height());
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("S&ource"), source_, 3);
  add_labelled(*row, tr("&Plan"), plan_, 2);
  add_labelled(*row, tr("&Vessel"), vessel_, 2);
  row->addWidget(more_);
  row->addWidget(start_);
  layout.addLayout(row);
  connect(start_, &QPushButton::clicked, this, [this] {
    more_->setChecked(false);
    start();
  });
  connect(source_, &QComboBox::activated, this, [this](int index) {
    if (index == kRecordings) ask_for_files();
  });
  connect(settings_, &SourceSettings::changed, this, [this] {
    if (source_->currentIndex() == kRecordings && chosen_plan().listens()) open_files(paths_);
  });
  connect(plan_, &QComboBox::currentIndexChanged, this, [this] {
    settings_->fit_plan(chosen_plan());
    if (chosen_plan().sending == Plan::Sending::packets_only) more_->setChecked(true);
  });
  // A test that has a vessel keeps it: the new name is the next test's.
  connect(vessel_, &QLineEdit::editingFinished, this, [this] {
    Paperwork paperwork = bench_.test().paperwork;
    if (!bench_.test().report || !paperwork.vessel.empty()) return;
    paperwork.vessel = vessel_->text().toStdString();
    bench_.set_paperwork(paperwork);
  });
  // A recording can be judged by any plan; a radio has listened as its plan needed.
  connect(plan_, &QComboBox::activated, this, [this] {
    if (source_->currentIndex() == kRecordings && chosen_plan().judges_events())
      bench_.judge_again(chosen_plan());
  });
}

void TestPage::connect_bench() {
  connect(&bench_, &Bench::replaced, this, &TestPage::show_start);
  connect(&bench_, &Bench::moved, this, &TestPage::show_progress);
  connect(&bench_, &Bench::finished, this, &TestPage::show_end);
  connect(&bench_, &Bench::state_changed, this, &TestPage::enable_controls);
  connect(&bench_, &Bench::checks_settled, results_, &ResultsView::show_checks);
  connect(&bench_, &Bench::sighted, this, [this](const Event& event) {
    if (event.beacon() != nullptr) prompt_.clear();
  });
  connect(&bench_, &Bench::prompted, this, [this](const QString& text, bool is_caution) {
    if (bench_.is_testing()) (is_caution ? caution_ : prompt_) = text;
  });
}

void TestPage::ask_for_files() {
  if (may_open_dialog()) open_files(QFileDialog::getOpenFileNames(this, tr("Open recordings")));
}

void TestPage::open_files(const QStringList& paths) {
  if (paths.isEmpty()) return;
  if (paths.size() == 1 && QFileInfo(paths[0]).suffix().toLower() == "json") return open_export(paths[0]);
  if (paths_ != paths && plan_->currentIndex() == 0) choose_plan(first_look_plan());
  paths_ = paths;
  source_->setItemText(kRecordings,
                       tr("Recordings: %1…").arg(QFileInfo(QDir::cleanPath(paths[0])).fileName()));
  source_->setCurrentIndex(kRecordings);
  start();
}

void TestPage::open_export(const QString& path) {
  try {
    bench_.show(report::load_export(native_path(path)));
  } catch (const InputError& error) {
    refuse(error.message());
  }
}

const Plan& TestPage::chosen_plan() const { return all_plans()[plan_->currentIndex()]; }

void TestPage::choose_plan(const Plan& plan) { plan_->setCurrentIndex(plan_->findData(text_of(plan.name))); }

TestDescription TestPage::take_settings() {
  const int source = source_->currentIndex();
  return settings_->take_description(source == kRecordings ? "recordings" : source_->currentText(),
                                     source > kRecordings);
}

TestDescription TestPage::take_description() {
  const int source = source_->currentIndex();
  TestDescription test = take_settings();
  test.plan = &chosen_plan();
  test.history = test.earlier_history = TestHistory::usual_path();
  test.paperwork = {.vessel = vessel_->text().toStdString(), .technician = last_technician()};
  if (test.plan->listens()) {
    test.origin = (source == kRecordings ? paths_.join("; ") : source_->currentText()).toStdString();
    test.devices = source_->devices();
    if (source <= kRecordings) test.transmitter = {};
    // A demo's imagined radios are exact.
    if (source < kRecordings) test.listening = {};
  }
  if (test.plan->listens() && source == kRecordings) {
    // The same recordings with other settings are the same job.
    if (test.origin == bench_.test().origin) test.paperwork = bench_.test().paperwork;
    for (const QString& path : paths_) test.recordings.push_back(native_path(path));
  }
  if (test.has_transmitter() && !test.transmitter.is_shielded)
    throw live::Refusal(
        phrase("first state, in step 1, that the output is cabled or shielded: tick {}", setting::kShielded));
  return test;
}

TestDescription TestPage::lend_description() {
  const int source = source_->currentIndex();
  TestDescription test = take_settings();
  test.transmitter = {};
  if (source > kRecordings) test.devices = source_->devices();
  for (const QString& path : source == kRecordings ? paths_ : QStringList())
    test.recordings.push_back(native_path(path));
  return test;
}

void TestPage::start() {
  const int source = source_->currentIndex();
  if (source == kRecordings && paths_.isEmpty()) return ask_for_files();
  try {
    TestDescription test = take_description();
    const Plan& plan = chosen_plan();
    if (source >= kRecordings || !plan.listens()) return bench_.start(std::move(test));
    emulator::Scenario scenario =
        demo_scenario(source == kFirstDemo ? Generation::first : Generation::second, plan);
    if (plan.switch_on != Plan::SwitchOn::unused) test.checking.switch_on_s = 0;
    bench_.simulate(std::move(scenario), std::move(test), plan.demo->speed);
  } catch (const InputError& error) {
    refuse(error.message());
  }
}

void TestPage::refuse(const Phrase& cause) {
  // The last verdict must not be taken for this test's.
  if (!bench_.is_armed()) bench_.clear();
  show_end(cause);
  Q_EMIT refused(cause);
}

void TestPage::open_setting(Setting setting) {
  if (setting == setting::kGnssSelfTestPlan) {
    choose_plan(plan_named(setting.option.substr(setting.option.find(' ') + 1)));
    return plan_->setFocus();
  }
  more_->setChecked(setting != setting::kDevice);
  if (!settings_->reveal(setting)) source_->setFocus();
}

void TestPage::judge_again() {
  try {
    bench_.judge_again(settings_->restated(bench_.test().options));
    more_->setChecked(false);
  } catch (const InputError& error) {
    Q_EMIT bench_.prompted(finding_of(error));
  }
}

void TestPage::enable_controls() {
  const TestRecord& test = bench_.test();
  const bool is_free = bench_.is_free();
  for (QWidget* control : std::initializer_list<QWidget*>{source_, plan_, vessel_, start_, settings_})
    control->setEnabled(is_free);
  judge_again_->setVisible(more_->isChecked() && bench_.can_judge_again());
  report_->setVisible(test.report.has_value());
  step_done_->setVisible(bench_.awaits_operator());
  switched_on_->setVisible(bench_.is_testing() && !is_free && source_->currentIndex() > kRecordings &&
                           !test.options.switch_on_s &&
                           bench_.plan()->switch_on == Plan::SwitchOn::operator_marks_it);
}

void TestPage::show_start() {
  results_->show_checks({});
  caution_.clear();
  prompt_.clear();
  if (bench_.test().plan.empty() && !bench_.test().origin.empty())
    banner_->show_message(tr("Emulating"), text_of(bench_.test().origin), "");
}

void TestPage::show_progress() {
  if (!bench_.is_testing() || !isVisible()) return;
  const plots::Picture& picture = bench_.picture();
  const double now_s = picture.now_s.value_or(picture.extent.end_s);
  const QString elapsed = text_of(plots::time_text(std::floor(now_s), 1));
  if (!bench_.plan()->listens()) return banner_->show_message(tr("Testing"), prompt_, "");
  if (!picture.now_s)
    return banner_->show_message(
        tr("Reading…"), bench_.progress() ? tr("%1 %").arg(std::floor(100 * *bench_.progress())) : "",
        text_of(bench_.test().origin));
  const QString heading = bench_.simulation() != nullptr ? tr("A demo beacon is sending; no radio is in use")
                          : prompt_.isEmpty()            ? tr("Listening…")
                                                         : prompt_;
  banner_->show_message(tr("Testing"), heading,
                        tr("%1 so far. Stop gives the verdict on what has been heard.").arg(elapsed) +
                            (caution_.isEmpty() ? "" : '\n' + caution_));
}

void TestPage::show_end(const Phrase& error) {
  const std::optional<Report>& report = bench_.test().report;
  results_->show_checks(error.empty() && report ? report->checks : Checks{});
  enable_controls();
  if (!error.empty()) {
    report_->hide();
    for (const Setting each : settings_in(error)) {
      if (settings_->reveal(each)) more_->setChecked(true);
    }
    return banner_->show_message(tr("⚠ No test"), "", finding_of(error), plots::Ink::doubt);
  }
  if (!report) return;
  // The history now has them by the Hex ID, and they must not be taken for the next beacon's.
  if (report->beacon && bench_.test().id != 0) {
    for (const Setting each : {setting::kFitted, setting::kRules}) settings_->clear(each);
  }
  banner_->show_test(bench_.test());
}

}  // namespace bb::ui
