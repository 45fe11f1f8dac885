#include "ui/timeline_page.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QSizePolicy>
#include <QSplitter>
#include <QTableView>
#include <QToolButton>
#include <QVBoxLayout>

#include "app/model/number_text.h"
#include "app/plots/event_charts.h"
#include "ui/chart_view.h"
#include "ui/detail_panel.h"
#include "ui/event_list.h"
#include "ui/position_view.h"
#include "ui/style.h"
#include "ui/tables.h"
#include "ui/timeline_view.h"

namespace bb::ui {
namespace {

QString band_name(EventType type) {
  return type == EventType::ais     ? TimelinePage::tr("AIS")
         : type == EventType::homer ? TimelinePage::tr("121.5 MHz")
                                    : TimelinePage::tr("406 MHz");
}

}  // namespace

TimelinePage::TimelinePage(const Bench& bench, QWidget* demo)
    : bench_(bench),
      lanes_(new TimelineView(bench)),
      events_(new EventList(bench.test().timeline.events)),
      collisions_(make_table("collisions", tr("Collisions"),
                             {tr("Time (s)"), tr("Signals"), tr("Overlap"), tr("Finding")})),
      trends_(named<ChartView>("trends", tr("Trends"), tr("Trends need two 406 MHz bursts."))),
      detail_(new DetailPanel),
      lists_(new QTabWidget) {
  auto* bar = new QHBoxLayout;
  const auto add_button = [&](const QString& text, const auto& act) {
    auto* button = new QToolButton;
    button->setText(text);
    connect(button, &QToolButton::clicked, lanes_, act);
    bar->addWidget(button);
    return button;
  };
  add_button(tr("Zoom &in"), [this] { lanes_->zoom(0.5); });
  add_button(tr("Zoom &out"), [this] { lanes_->zoom(2); });
  add_button(tr("&All"), [this] { lanes_->show_all(); });
  add_button(tr("&Now"), [this] { lanes_->follow(); });
  for (const int number : {0, 1}) {
    const QString letter = number == 0 ? "A" : "B";
    QToolButton* button = add_button(letter, [this, number] { lanes_->set_cursor_on_event(number, false); });
    button->setObjectName("cursor-" + letter);
    button->setToolTip(tr("Puts cursor %1 on the chosen event, to measure the time between two").arg(letter));
    button->setAccessibleName(button->toolTip());
  }
  auto* interval = new Label("interval", 1, true);
  interval->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  bar->addWidget(interval, 1);
  bar->addWidget(demo);

  lists_->addTab(events_, tr("&Events"));
  lists_->addTab(collisions_, "");
  lists_->addTab(trends_, tr("T&rends"));
  lists_->addTab(new PositionView(bench), tr("Positions"));
  auto* below = new QSplitter;
  below->addWidget(lists_);
  below->addWidget(detail_);
  below->setSizes({560, 780});
  auto* both = new QSplitter(Qt::Vertical);
  both->addWidget(lanes_);
  both->addWidget(below);
  both->setSizes({240, 390});
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(bar);
  layout->addWidget(both, 1);
  list_collisions();

  connect(lanes_, &TimelineView::measured, interval, &QLabel::setText);
  connect(lanes_, &TimelineView::event_chosen, events_, &QTableView::selectRow);
  connect(events_, &EventList::event_chosen, this, [this](int index) {
    lanes_->mark(index);
    detail_->show_event(&bench_.test().timeline.events.at(index));
  });
  connect(collisions_, &QTableWidget::currentCellChanged, this, &TimelinePage::jump_to_collision);
  connect(collisions_, &QTableWidget::cellClicked, this, &TimelinePage::jump_to_collision);
  connect(lists_, &QTabWidget::currentChanged, this, &TimelinePage::show_trends);
  connect(&bench, &Bench::overlay_changed, this, &TimelinePage::list_collisions);
  connect(&bench, &Bench::events_added, this, [this] {
    events_->extend();
    show_trends();
    choose_first();
  });
  connect(&bench, &Bench::replaced, this, [this] {
    events_->replace();
    detail_->show_event(nullptr);
    list_collisions();
    show_trends();
    choose_first();
  });
}

void TimelinePage::choose_first() {
  if (events_->currentIndex().isValid()) return;
  const auto& events = bench_.test().timeline.events;
  const auto burst =
      std::ranges::find_if(events, [](const Event& event) { return event.beacon() != nullptr; });
  if (burst == events.end()) return;
  events_->selectRow(static_cast<int>(burst - events.begin()));
  lanes_->follow();
}

void TimelinePage::list_collisions() {
  const std::vector<Collision>& all = bench_.picture().overlay.collisions;
  lists_->setTabText(1, tr("&Collisions (%1)").arg(all.size()));
  if (std::ssize(all) == collisions_->rowCount() && !all.empty()) return;
  Rows rows;
  for (const Collision& collision : all) {
    const bool is_certain = collision.duration_s.low() > 0;
    rows.push_back({QString::number(collision.t_s, 'f', 3),
                    tr("%1 and %2").arg(band_name(collision.first), band_name(collision.second)),
                    text_of(to_string(collision.duration_s, "s")),
                    {is_certain ? tr("▼ Collision") : tr("▽ Possible"),
                     is_certain ? plots::Ink::alarm : plots::Ink::doubt}});
  }
  fill_table(*collisions_, rows);
}

void TimelinePage::jump_to_collision(int row) {
  const std::vector<Collision>& all = bench_.picture().overlay.collisions;
  if (row >= 0 && row < std::ssize(all)) lanes_->show_time({all[row].t_s - 1.2, all[row].t_s + 1.2});
}

void TimelinePage::jump_to(double t_s) {
  const auto& events = bench_.test().timeline.events;
  const auto next = std::ranges::upper_bound(events, t_s + 1e-6, {}, &Event::t_s);
  lanes_->show_time({std::max(0.0, t_s - 1.5), std::max(0.0, t_s - 1.5) + 4});
  if (next != events.begin() && next[-1].end_s() > t_s - 1.5)
    events_->selectRow(static_cast<int>(next - events.begin()) - 1);
}

void TimelinePage::show_trends() {
  if (lists_->currentWidget() != trends_) return;
  const TestRecord& test = bench_.test();
  const auto burst = std::ranges::find_if(
      test.timeline.events, [](const Event& event) { return event.beacon() != nullptr && event.valid(); });
  const std::string hex_id = test.report && test.report->beacon    ? test.report->beacon->hex_id
                             : burst == test.timeline.events.end() ? ""
                                                                   : burst->beacon()->hex_id;
  trends_->show_charts(plots::trends_of(test.timeline, hex_id));
}

}  // namespace bb::ui
