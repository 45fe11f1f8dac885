#include "ui/register_view.h"

#include <QDate>

#include "app/plots/years_chart.h"
#include "ui/background.h"
#include "ui/chart_view.h"
#include "ui/tables.h"

namespace bb::ui {
namespace {

Day local_today() {
  const QDate today = QDate::currentDate();
  return std::chrono::year(today.year()) / today.month() / today.day();
}

Cell due_cell(const Due& due) {
  const auto days = (std::chrono::sys_days(due.day) - std::chrono::sys_days(local_today())).count();
  const QString day = text_of(day_text(due.day));
  if (days > kDueWithinDays) return day;
  if (days < 0) return {RegisterView::tr("%1, overdue").arg(day), plots::Ink::alarm};
  return {finding_of(plural("{1}, in {0} day", "{1}, in {0} days", days, day_text(due.day))),
          plots::Ink::doubt};
}

}  // namespace

RegisterView::RegisterView()
    : table_(make_table("register", tr("Beacons"),
                        {tr("Vessel"), tr("Identity"), tr("Last test"), tr("Verdict"), tr("Due"),
                         tr("What is due"), tr("Beacon")})),
      caption_(paragraph("")),
      years_(named<ChartView>("years", tr("Frequency and power over the years"), "")) {
  caption_->setObjectName("register-caption");
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(table_, 1);
  layout->addWidget(caption_);
  layout->addWidget(years_, 1);
  connect(table_, &QTableWidget::currentCellChanged, this, &RegisterView::show_years);
  connect(table_, &QTableWidget::cellActivated, this, &RegisterView::activated);
}

void RegisterView::load() {
  in_background(
      this, [] { return register_of(TestHistory(TestHistory::usual_path())); },
      [this, number = ++loads_](std::vector<RegisteredBeacon> beacons) {
        if (number != loads_) return;
        table_->setRowCount(0);
        beacons_ = std::move(beacons);
        list();
      },
      [this](const QString& error) { caption_->warn(error); });
}

void RegisterView::filter(const QString& text, bool only_due) {
  text_ = text.trimmed();
  only_due_ = only_due;
  list();
}

int64_t RegisterView::chosen_test() const {
  return table_->currentRow() < 0 ? 0 : beacons_.at(listed_.at(table_->currentRow())).last_id;
}

void RegisterView::list() {
  std::vector<std::pair<size_t, std::optional<Due>>> lines;
  for (size_t place = 0; place < beacons_.size(); ++place) {
    const RegisteredBeacon& beacon = beacons_[place];
    if (!text_of(beacon.vessel).contains(text_, Qt::CaseInsensitive) &&
        !text_of(beacon.identity).contains(QString(text_).remove(' '), Qt::CaseInsensitive))
      continue;
    if (!only_due_)
      lines.emplace_back(place, beacon.dues.empty() ? std::nullopt : std::optional(beacon.dues[0]));
    for (const Due& due : only_due_ ? due_soon(beacon, local_today()) : std::vector<Due>())
      lines.emplace_back(place, due);
  }
  if (only_due_) std::ranges::stable_sort(lines, {}, [](const auto& line) { return line.second->day; });
  table_->setRowCount(0);
  listed_.clear();
  Rows rows;
  for (const auto& [place, due] : lines) {
    const RegisteredBeacon& beacon = beacons_[place];
    listed_.push_back(place);
    rows.push_back({text_of(beacon.vessel), text_of(beacon.identity), text_of(day_text(beacon.last_day)),
                    cell_of(beacon.last_verdict, true), due ? due_cell(*due) : QString(),
                    due ? finding_of(due->what) : QString(), text_of(beacon.description)});
  }
  fill_table(*table_, rows);
  if (!rows.empty()) return table_->selectRow(0);
  show_years();
  caption_->set(
      only_due_ ? tr("Nothing falls due in the next %1 days.").arg(kDueWithinDays)
                : tr("No beacon was found. Every beacon that a radio or a recording has heard is kept here."),
      plots::Ink::faint);
}

void RegisterView::show_years() {
  Q_EMIT choice_changed();
  years_->show_charts({});
  ++choices_;
  if (table_->currentRow() < 0) return;
  in_background(
      this,
      [identity = beacons_.at(listed_.at(table_->currentRow())).identity] {
        std::vector<TestRecord> tests;
        TestHistory(TestHistory::usual_path()).for_each_outline(identity, [&](TestRecord test) {
          tests.push_back(std::move(test));
        });
        return plots::charts_over_years(tests);
      },
      [this, number = choices_](std::vector<plots::Chart> charts) {
        if (number != choices_) return;
        caption_->set(charts.size() == 2
                          ? tr("This beacon's frequency and power on 406 MHz, with each test's uncertainty.")
                      : charts.empty()
                          ? tr("No frequency or power on 406 MHz has been measured for it.")
                          : tr("This beacon's frequency on 406 MHz, with each test's uncertainty. Its power "
                               "shows once the radio's level is calibrated."),
                      plots::Ink::faint);
        years_->show_charts(std::move(charts));
      },
      [this](const QString& error) { caption_->warn(error); });
}

}  // namespace bb::ui
