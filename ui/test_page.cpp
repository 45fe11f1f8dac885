#include "ui/test_page.h"

#include <QDir>
#include <QFile>
#include <QFileDialog>
#include <QFileInfo>
#include <QFont>
#include <QHBoxLayout>
#include <QSettings>
#include <QTableWidget>
#include <QVBoxLayout>

#include "app/bench/demo.h"
#include "app/checks/spurious.h"
#include "app/history/history.h"
#include "ui/band_card.h"
#include "ui/plan_titles.h"
#include "ui/radio_box.h"
#include "ui/source_settings.h"
#include "ui/verdict_panel.h"

namespace bb::ui {
namespace {

// The first items of the list of sources.
enum Source { kFirstDemo, kSecondDemo, kRecordings };

}  // namespace

TestPage::TestPage(Bench& bench)
    : bench_(bench),
      source_(named<RadioBox>("source", false)),
      plan_(named<QComboBox>("plan")),
      vessel_(named<QLineEdit>("vessel")),
      start_(named<QPushButton>("start", tr("▶ &Start"))),
      report_(named<QPushButton>("report", tr("&Report…"))),
      switched_on_(named<QPushButton>("switched-on", tr("I have switched it on &now"))),
      more_(new QToolButton),
      settings_(new SourceSettings),
      banner_(new VerdictBanner),
      checks_(new CheckTable),
      reason_(new Label("reason")) {
  auto* layout = new QVBoxLayout(this);
  build_controls(*layout);
  auto* cards = new QHBoxLayout;
  for (const Band band : kAllBands) cards->addWidget(cards_.emplace_back(new BandCard(band)), 1);
  layout->addLayout(cards);
  for (BandCard* card : cards_) card->clear("");
  auto* verdict = new QHBoxLayout;
  verdict->addWidget(banner_, 1);
  verdict->addWidget(switched_on_);
  verdict->addWidget(report_);
  layout->addLayout(verdict);
  layout->addWidget(checks_, 1);
  reason_->setWordWrap(true);
  layout->addWidget(reason_);
  banner_->show_message(tr("Ready"), tr("Choose a radio or a recording, and press Start"),
                        tr("With no radio, choose a demo beacon. Recordings can be dropped here."));
  enable_controls();

  connect(report_, &QPushButton::clicked, this, &TestPage::report_wanted);
  connect(switched_on_, &QPushButton::clicked, this, [this] {
    bench_.note_switch_on();
    enable_controls();
  });
  connect(checks_, &QTableWidget::currentCellChanged, this,
          [this](int row) { reason_->set(row < 0 ? "" : finding_of(checks_->checks().at(row).reason)); });
  connect(checks_, &QTableWidget::cellActivated, this, [this](int row) {
    if (const auto t_s = checks_->checks().at(row).t_s) Q_EMIT time_chosen(*t_s);
  });
  connect_bench();
}

void TestPage::build_controls(QBoxLayout& layout) {
  source_->insertItems(
      0, {tr("Demo beacon, first generation"), tr("Demo beacon, second generation"), tr("Recordings…")});
  source_->setCurrentIndex(kFirstDemo);
  for (const auto& [name, title] : plan_titles()) plan_->addItem(title, text_of(name));
  plan_->setMaxVisibleItems(plan_->count());
  more_->setText(tr("&More"));
  more_->setCheckable(true);
  start_->setFont(QFont(font().family(), font().pointSize() + 2, QFont::Bold));
  start_->setMinimumWidth(8 * fontMetrics().height());
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("S&ource"), source_, 3);
  add_labelled(*row, tr("&Plan"), plan_, 2);
  add_labelled(*row, tr("&Vessel"), vessel_, 2);
  row->addWidget(more_);
  row->addWidget(start_);
  layout.addLayout(row);
  layout.addWidget(settings_);
  settings_->hide();
  connect(more_, &QToolButton::toggled, settings_, &QWidget::setVisible);
  connect(start_, &QPushButton::clicked, this, &TestPage::start);
  connect(source_, &QComboBox::activated, this, [this](int index) {
    if (index == kRecordings) ask_for_files();
  });
  connect(settings_, &SourceSettings::changed, this, [this] {
    if (source_->currentIndex() == kRecordings && plan_->currentData() != kPacketPlan) open_files(paths_);
  });
  connect(plan_, &QComboBox::currentIndexChanged, this, [this] {
    settings_->fit_plan(plan_->currentData().toString().toStdString());
    if (plan_->currentData() == kPacketPlan) more_->setChecked(true);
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
    if (source_->currentIndex() == kRecordings && plan_->currentData() != kSweepPlan &&
        plan_->currentData() != kPacketPlan)
      bench_.judge_again(plan_->currentData().toString().toStdString());
  });
}

void TestPage::connect_bench() {
  connect(&bench_, &Bench::replaced, this, &TestPage::show_start);
  connect(&bench_, &Bench::moved, this, &TestPage::show_progress);
  connect(&bench_, &Bench::finished, this, &TestPage::show_end);
  connect(&bench_, &Bench::state_changed, this, &TestPage::enable_controls);
  connect(&bench_, &Bench::events_added, this, &TestPage::hear_new_events);
  connect(&bench_, &Bench::sighted, this, [this](const Event& event) {
    for (BandCard* card : cards_) card->hear(event);
    if (event.beacon() != nullptr) prompt_.clear();
  });
  connect(&bench_, &Bench::prompted, this, [this](const QString& text) {
    if (!bench_.is_testing()) return reason_->set(text, plots::Ink::alarm);
    (text.contains(" dBm ") ? caution_ : prompt_) = finding_of(text.toStdString());
  });
}

void TestPage::ask_for_files() {
  // A dialog would put Stop out of reach.
  if (bench_.air() == live::LiveEmulation::State::off)
    open_files(QFileDialog::getOpenFileNames(this, tr("Open recordings")));
}

void TestPage::open_files(const QStringList& paths) {
  if (paths.isEmpty()) return;
  if (paths_ != paths && plan_->currentIndex() == 0) plan_->setCurrentIndex(plan_->findData("quick"));
  paths_ = paths;
  source_->setItemText(kRecordings,
                       tr("Recordings: %1…").arg(QFileInfo(QDir::cleanPath(paths[0])).fileName()));
  source_->setCurrentIndex(kRecordings);
  start();
}

TestRecord TestPage::new_test(const CheckOptions& options) const {
  return {
      .origin =
          (source_->currentIndex() == kRecordings ? paths_.join("; ") : source_->currentText()).toStdString(),
      .plan = plan_->currentData().toString().toStdString(),
      .options = options,
      .paperwork = {.vessel = vessel_->text().toStdString(),
                    .technician = QSettings().value("technician").toString().toStdString()}};
}

BackgroundTest::Setup TestPage::setup_for(cli::Request request) const {
  BackgroundTest::Setup setup{new_test(request.checking), nullptr, request.listening,
                              TestHistory::usual_path()};
  TestRecord& test = setup.test;
  if (test.plan == kPacketPlan) {
    test.origin = request.checking.has_transmitter ? request.watching.transmitter.radios.devices[0] : "";
    setup.conduct = std::bind_front(live::test_receiver, request.packets, request.watching.transmitter);
  } else if (source_->currentIndex() == kRecordings) {
    test.options.has_transmitter = false;
    // The same recordings with other settings are the same job.
    if (test.origin == bench_.test().origin) test.paperwork = bench_.test().paperwork;
    for (const QString& path : paths_) request.inputs.push_back(QFile::encodeName(path).toStdString());
    setup.open = [request](const BackgroundTest::Say&, const std::stop_token&) {
      return hw::open_recordings(request.inputs, request.hints);
    };
  } else {
    if (test.plan == "gnss-scenario" && !test.options.switch_on_s) test.options.switch_on_s = 0;
    request.watching.radios.devices = source_->devices();
    setup.open = [options = request.watch_options(test.plan)](const BackgroundTest::Say& say,
                                                              const std::stop_token& stop) mutable {
      options.stop = stop;
      return live::LiveReception(options, say).take_sources();
    };
  }
  if (test.options.has_transmitter && !request.watching.transmitter.is_shielded)
    throw live::Refusal(
        tr("first state, in step 1, that the output is cabled or shielded (--shielded)").toStdString());
  return setup;
}

void TestPage::start() {
  const int source = source_->currentIndex();
  if (source == kRecordings && paths_.isEmpty()) return ask_for_files();
  const std::string plan = plan_->currentData().toString().toStdString();
  try {
    cli::Request request =
        settings_->take_request(source == kRecordings ? "recordings" : source_->currentText());
    if (source >= kRecordings || plan == kPacketPlan) return bench_.start(setup_for(std::move(request)));
    TestRecord test = new_test(request.checking);
    const bool is_long = plan == "active" || plan == "performance" || plan == "class-b";
    test.options.has_transmitter = false;
    if (is_long) test.options.switch_on_s = 0;
    bench_.simulate(demo_scenario(source == kFirstDemo ? Generation::first : Generation::second, plan), test,
                    is_long ? 20 : 1);
  } catch (const InputError& error) {
    // The last verdict must not be taken for this test's.
    if (bench_.air() == live::LiveEmulation::State::off) bench_.clear();
    show_end(error.what());
    Q_EMIT refused(error.what());
  }
}

void TestPage::choose_plan(const std::string& plan) {
  plan_->setCurrentIndex(plan_->findData(text_of(plan)));
}

void TestPage::enable_controls() {
  const TestRecord& test = bench_.test();
  // A demo may be interrupted by a test, but a test by nothing.
  const bool is_free = !bench_.is_testing() || bench_.simulation() != nullptr;
  for (QWidget* control : std::initializer_list<QWidget*>{source_, plan_, vessel_, start_, settings_})
    control->setEnabled(is_free);
  source_->allow_dialog(bench_.air() == live::LiveEmulation::State::off);
  report_->setVisible(test.report.has_value());
  switched_on_->setVisible(!is_free && source_->currentIndex() > kRecordings && !test.options.switch_on_s &&
                           (test.plan == "active" || test.plan == "performance"));
}

void TestPage::show_start() {
  for (BandCard* card : cards_) card->clear(bench_.test().plan);
  checks_->show_checks({});
  heard_ = 0;
  caution_.clear();
  const std::string& plan = bench_.test().plan;
  prompt_ = plan == "active" || plan == "performance" || plan == kSweepPlan
                ? tr("Switch the beacon on, in its chamber or on its cable.")
                : "";
  if (plan.empty() && !bench_.test().origin.empty())
    banner_->show_message(tr("Emulating"), text_of(bench_.test().origin), "");
  hear_new_events();
}

void TestPage::hear_new_events() {
  const std::vector<Event>& events = bench_.test().timeline.events;
  if (bench_.test().plan.empty()) return;
  // Only the last few of a long test can show.
  for (heard_ = std::max(heard_, events.size() - std::min<size_t>(events.size(), 300));
       heard_ < events.size(); ++heard_) {
    for (BandCard* card : cards_) card->hear(events[heard_]);
  }
}

void TestPage::show_progress() {
  if (!bench_.is_testing() || !isVisible()) return;
  const plots::Picture& picture = bench_.picture();
  const double now_s = picture.now_s.value_or(picture.extent.end_s);
  for (const Band band : kAllBands) {
    const std::vector<Interval>& heard = picture.heard[plots::lane_of(band, ais::Channel::a)];
    cards_[static_cast<size_t>(band)]->set_listening(
        !heard.empty() &&
        heard.back().end_s > now_s - (bench_.simulation() != nullptr || !picture.now_s ? 1e9 : 0.3));
  }
  const QString elapsed = text_of(plots::time_text(std::floor(now_s), 1));
  if (bench_.test().plan == kPacketPlan) return banner_->show_message(tr("Testing"), prompt_, "");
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

void TestPage::show_end(const QString& error) {
  const std::optional<Report>& report = bench_.test().report;
  checks_->show_checks(error.isEmpty() && report ? report->checks : Checks{});
  enable_controls();
  if (!error.isEmpty()) {
    report_->hide();
    for (BandCard* card : cards_) card->clear(bench_.test().plan);
    if (error.contains("--")) more_->setChecked(true);
    return banner_->show_message(tr("⚠ No test"), "", error, plots::Ink::doubt);
  }
  if (!report) return;
  banner_->show_test(bench_.test());
  for (BandCard* card : cards_) card->show_report(*report);
}

}  // namespace bb::ui
