#include "ui/position_view.h"

#include <QDesktopServices>
#include <QUrl>

#include "app/plots/position_chart.h"
#include "ui/chart_view.h"
#include "ui/style.h"

namespace bb::ui {

PositionView::PositionView(const Bench& bench)
    : bench_(bench),
      chart_(named<ChartView>("positions", tr("Positions"), tr("No position has been received."))),
      words_(paragraph("")),
      map_(named<QPushButton>("map", tr("Open a map"))) {
  words_->setObjectName("position-words");
  map_->setToolTip(tr("Sends the last position to OpenStreetMap, in your web browser"));
  auto* side = new QVBoxLayout;
  side->addWidget(map_);
  side->addWidget(words_);
  side->addStretch();
  auto* layout = new QHBoxLayout(this);
  layout->addWidget(chart_, 3);
  layout->addLayout(side, 2);
  connect(map_, &QPushButton::clicked, this, [this] {
    if (!QDesktopServices::openUrl(QUrl(text_of(plots::map_address(last_)))))
      words_->set(
          tr("No web browser could be opened. The map is at %1").arg(text_of(plots::map_address(last_))),
          plots::Ink::doubt);
  });
  connect(&bench, &Bench::replaced, this, &PositionView::refresh);
  connect(&bench, &Bench::events_added, this, &PositionView::refresh);
  connect(&bench, &Bench::finished, this, &PositionView::refresh);
}

void PositionView::showEvent(QShowEvent* /*event*/) { refresh(); }

void PositionView::refresh() {
  if (!isVisible()) return;
  const TestRecord& test = bench_.test();
  const std::vector<plots::ReceivedPosition> positions = plots::positions_of(test);
  chart_->show_charts(plots::position_charts(test));
  map_->setEnabled(!positions.empty());
  if (positions.empty()) return words_->set("");
  last_ = positions.back().position;
  words_->set(finding_of(sentences(
      {phrase("The last is {}.", to_string(last_)), phrase("Blue is 406 MHz, and orange is AIS."),
       test.options.true_position ? phrase("Each circle is that signal's limit.")
                                  : phrase("State {} to see the limits.", setting::kTruePosition)})));
}

}  // namespace bb::ui
