#include "ui/campaign_page.h"

#include <QFileDialog>
#include <QSignalBlocker>
#include <QStackedWidget>

#include "app/campaigns/campaign_file.h"
#include "app/campaigns/summary.h"
#include "app/history/history.h"
#include "app/plots/stage_charts.h"
#include "ui/background.h"
#include "ui/chart_view.h"
#include "ui/check_table.h"
#include "ui/paperwork_form.h"
#include "ui/segments.h"
#include "ui/tables.h"

namespace bb::ui {

CampaignPage::CampaignPage(Bench& bench, std::function<TestDescription()> describe)
    : bench_(bench),
      describe_(std::move(describe)),
      kinds_(named<QComboBox>("campaign")),
      table_(make_table("stages", tr("Stages"), {})),
      checks_(new CheckTable),
      quantities_(named<QComboBox>("campaign-quantity")),
      chart_(new ChartView(tr("From stage to stage"), tr("No quantity has been measured twice yet."))),
      instructions_(new Label("stage-instructions")),
      note_(named<QLineEdit>("stage-note")),
      run_(emphasised(named<QPushButton>("run-stage"))),
      stored_(named<QComboBox>("stored-tests")),
      take_(named<QPushButton>("take-test", tr("Take it"))),
      skip_(named<QPushButton>("skip-stage", tr("Skip"))),
      verdict_(new Label("campaign-verdict", 1.7, true)),
      message_(new Label("campaign-message")) {
  checks_->setObjectName("campaign-checks");
  instructions_->setWordWrap(true);
  message_->setWordWrap(true);
  auto* result = new QHBoxLayout;
  result->addWidget(verdict_);
  result->addWidget(message_, 1);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(build_top());
  layout->addWidget(build_views(), 1);
  layout->addWidget(instructions_);
  layout->addLayout(build_actions());
  layout->addLayout(result);

  connect(table_, &QTableWidget::currentCellChanged, this, &CampaignPage::show_stage);
  connect(&bench, &Bench::state_changed, this, &CampaignPage::show_stage);
  connect(&bench, &Bench::finished, this, [this] {
    if (!bench_.test().campaign || is_running_) return show_stage();
    record_ = bench_.test();
    show_campaign();
  });
  connect(&bench, &Bench::paperwork_changed, this, [this] {
    if (bench_.test().campaign && bench_.test().id == record_.id) record_.paperwork = bench_.test().paperwork;
  });
  begin(kinds_->currentData().toString().toStdString());
}

QLayout* CampaignPage::build_top() {
  for (const campaign::Shipped& each : campaign::shipped())
    kinds_->addItem(label_of(campaign::open_campaign(std::string(each.name)).title), text_of(each.name));
  auto* fresh = named<QPushButton>("new-campaign", tr("&New"));
  auto* from_file = named<QPushButton>("campaign-file", tr("From a file…"));
  report_ = named<QPushButton>("campaign-report", tr("&Report…"));
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("Campaign"), kinds_, 1);
  for (QWidget* button : {fresh, from_file, report_}) row->addWidget(button);
  idle_controls_ = {kinds_, fresh, from_file, note_};
  const auto begin_chosen = [this] {
    if (const QString name = kinds_->currentData().toString(); !name.isEmpty()) begin(native_path(name));
  };
  connect(kinds_, &QComboBox::activated, this, begin_chosen);
  connect(fresh, &QPushButton::clicked, this, begin_chosen);
  connect(from_file, &QPushButton::clicked, this, [this] {
    const QString path =
        may_open_dialog() ? QFileDialog::getOpenFileName(this, tr("Campaign"), "", "*.toml") : "";
    if (!path.isEmpty()) begin(native_path(path));
  });
  connect(report_, &QPushButton::clicked, this, [this] {
    bench_.show(record_);
    Q_EMIT report_wanted();
  });
  return row;
}

QWidget* CampaignPage::build_views() {
  auto* plots = new QWidget;
  auto* plots_layout = new QVBoxLayout(plots);
  plots_layout->setContentsMargins(0, 0, 0, 0);
  quantities_->setAccessibleName(tr("From stage to stage"));
  plots_layout->addWidget(quantities_);
  plots_layout->addWidget(chart_, 1);
  auto* pages = new QStackedWidget;
  for (QWidget* page : std::initializer_list<QWidget*>{table_, checks_, plots}) pages->addWidget(page);
  auto* views =
      new Segments("campaign-view", tr("Campaign"), {tr("Stages"), tr("Results"), tr("From stage to stage")});
  views->choose(0);
  connect(views, &Segments::clicked, pages, &QStackedWidget::setCurrentIndex);
  connect(quantities_, &QComboBox::currentIndexChanged, this, [this](int index) {
    chart_->show_charts(index < 0 ? std::vector<plots::Chart>() : std::vector{charts_.at(index)});
  });
  auto* widget = new QWidget;
  auto* layout = new QVBoxLayout(widget);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(views, 0, Qt::AlignLeft);
  layout->addWidget(pages, 1);
  return widget;
}

QLayout* CampaignPage::build_actions() {
  note_->setPlaceholderText(tr("A note on this stage"));
  note_->setAccessibleName(note_->placeholderText());
  stored_->setAccessibleName(tr("A test from the history that serves this stage"));
  stored_->setToolTip(stored_->accessibleName());
  stored_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  run_->setToolTip(tr("It uses the radio or the recordings that the “Other tests” page has."));
  auto* row = new QHBoxLayout;
  row->addWidget(run_);
  row->addWidget(note_, 2);
  row->addWidget(stored_, 2);
  row->addWidget(take_);
  row->addWidget(skip_);
  connect(run_, &QPushButton::clicked, this, &CampaignPage::run_stage);
  connect(skip_, &QPushButton::clicked, this, [this] {
    change([this](CampaignRun& run) { run.skip(chosen_stage(), note_->text().toStdString()); });
  });
  connect(take_, &QPushButton::clicked, this, [this] {
    change([this](CampaignRun& run) {
      run.take(chosen_stage(), stored_->currentData().toLongLong(), note_->text().toStdString());
    });
  });
  return row;
}

void CampaignPage::begin(const std::string& name) {
  try {
    record_ = {.started = std::chrono::system_clock::now(),
               .plan = std::string(campaign::kPlanName),
               .paperwork = {.technician = last_technician()},
               .campaign = campaign::open_campaign(name)};
    record_.report = judge(record_);
    message_->set("");
    show_campaign();
  } catch (const InputError& error) {
    complain(finding_of(error));
  }
}

void CampaignPage::store_if_new() {
  if (record_.id == 0)
    record_.id = CampaignRun::begin(TestHistory::usual_path(), *record_.campaign, record_.paperwork);
}

void CampaignPage::change(const std::function<void(CampaignRun&)>& action) {
  try {
    store_if_new();
    CampaignRun run(TestHistory::usual_path(), record_.id);
    action(run);
    record_ = run.record();
    note_->clear();
    message_->set(tr("Kept in the history."), plots::Ink::faint);
    show_campaign();
  } catch (const InputError& error) {
    complain(finding_of(error));
  }
}

void CampaignPage::run_stage() {
  const size_t place = chosen_stage();
  const std::string& name = record_.campaign->stages[place].plan;
  const Plan* plan = find_plan(name);
  if (plan == nullptr && !name.empty()) return Q_EMIT worksheet_wanted(text_of(name));
  CampaignBench bench;
  try {
    bench.test = describe_();
    store_if_new();
  } catch (const InputError& error) {
    return complain(finding_of(error));
  }
  bench.observer.say = [this](const live::Notice& notice) {
    if (notice.is_caution) return;
    QMetaObject::invokeMethod(
        this,
        [this, notice] {
          if (!is_running_) return;
          message_->set(finding_of(notice.text));
          reload();
        },
        Qt::QueuedConnection);
  };
  const auto end = [this](const QString& text, plots::Ink ink) {
    is_running_ = false;
    bench_.give_radios_back();
    message_->set(text, ink);
    reload();
  };
  is_running_ = true;
  in_background(
      this,
      [=, id = record_.id, note = note_->text().toStdString(), stop = bench_.borrow_radios()] {
        return CampaignRun(TestHistory::usual_path(), id).run(place, note, bench, stop);
      },
      [end](bool has_ended) {
        end(has_ended ? tr("Kept in the history.")
                      : tr("The stage was cut short. It can go on later, from the history too."),
            has_ended ? plots::Ink::faint : plots::Ink::doubt);
      },
      [end](const QString& error) { end("⚠ " + error, plots::Ink::alarm); });
  note_->clear();
}

void CampaignPage::reload() {
  try {
    record_ = TestHistory(TestHistory::usual_path()).load(record_.id);
    show_campaign();
  } catch (const InputError& error) {
    complain(finding_of(error));
  }
}

void CampaignPage::show_campaign() {
  const campaign::Campaign& campaign = *record_.campaign;
  // One from a file or from the history may be none of those that ship.
  if (kinds_->findText(label_of(campaign.title)) < 0) kinds_->addItem(label_of(campaign.title));
  kinds_->setCurrentText(label_of(campaign.title));
  {
    const QSignalBlocker quiet(table_);
    fill_table(*table_, table_of(campaign));
    for (int column = 0; column + 1 < table_->columnCount(); ++column) table_->resizeColumnToContents(column);
    table_->setCurrentCell(static_cast<int>(campaign.next_stage().value_or(campaign.stages.size() - 1)), 0);
  }
  checks_->show_checks(record_.report->checks);
  const QString quantity = quantities_->currentText();
  quantities_->clear();
  charts_ = plots::charts_across_stages(campaign);
  for (const plots::Chart& chart : charts_) quantities_->addItem(text_of(chart.title));
  quantities_->setCurrentText(quantity);
  const Cell verdict = cell_of(record_.report->verdict, true);
  verdict_->set(verdict.text, *verdict.ink);
  show_stage();
}

void CampaignPage::offer_stored_tests(const campaign::Stage& stage) {
  stored_->clear();
  if (!isVisible() || stage.plan.empty() || !std::filesystem::exists(TestHistory::usual_path())) return;
  try {
    for (const TestHistory::Entry& entry : TestHistory(TestHistory::usual_path()).search("", 500)) {
      if (entry.plan == stage.plan && entry.verdict)
        stored_->addItem(QString("%1, %2, %3")
                             .arg(entry.id)
                             .arg(local_time(entry.started), cell_of(*entry.verdict, true).text),
                         static_cast<qlonglong>(entry.id));
    }
  } catch (const InputError& error) {
    complain(finding_of(error));
  }
}

void CampaignPage::showEvent(QShowEvent* event) {
  QWidget::showEvent(event);
  show_stage();
}

void CampaignPage::show_stage() {
  const campaign::Stage& stage = record_.campaign->stages.at(chosen_stage());
  const Plan* plan = find_plan(stage.plan);
  const bool is_worksheet = stage.is_worksheet();
  // Only that page arms a transmitter, shows that it is on the air, and asks for a step.
  const bool is_attended = plan != nullptr && plan->needs_operator();
  const Phrase how = is_worksheet ? phrase("Fill in the worksheet, come back here, and take it.")
                     : is_attended
                         ? phrase(
                               "This test needs you at hand. Run “{}” on the “Other tests” page, under these "
                               "conditions, and then take it here.",
                               looked_up(plan->title))
                         : Phrase();
  instructions_->set(
      finding_of(phrase("{}: {}", looked_up(stage.title), sentences({instructions_for(stage), how}))));
  run_->setText(is_worksheet           ? tr("Open the worksheet")
                : stage.is_under_way() ? tr("Go on with this stage")
                : stage.is_done()      ? tr("Run this stage again")
                                       : tr("The unit is ready: begin"));
  const bool is_idle = !is_running_ && bench_.is_free() && !bench_.is_armed();
  offer_stored_tests(stage);
  for (QWidget* control : idle_controls_) control->setEnabled(!is_running_);
  // The report takes the place of the test on the bench.
  report_->setEnabled(!is_running_ && bench_.is_free());
  run_->setEnabled(is_idle && !is_attended);
  skip_->setEnabled(!is_running_ && !stage.is_done());
  for (QWidget* control : std::initializer_list<QWidget*>{stored_, take_})
    control->setEnabled(!is_running_ && stored_->count() > 0);
}

}  // namespace bb::ui
