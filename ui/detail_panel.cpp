#include "ui/detail_panel.h"

#include <QPoint>
#include <QToolTip>

#include "app/model/describe.h"
#include "app/model/number_text.h"
#include "app/plots/event_charts.h"
#include "ui/chart_view.h"
#include "ui/fields_view.h"
#include "ui/sound.h"
#include "ui/style.h"
#include "ui/tables.h"

namespace bb::ui {

DetailPanel::DetailPanel()
    : charts_(named<ChartView>("plots", tr("Plots"), tr("Choose an event that was received as I and Q."))),
      fields_(new FieldsView),
      facts_(make_table("facts", tr("Summary"), {tr("Item"), tr("Value")})),
      measurements_(make_table("measurements", tr("Measurements"),
                               {tr("Quantity"), tr("Value, with its 95 % uncertainty")})),
      listen_(named<QPushButton>("listen", tr("♪ Listen"))) {
  addTab(charts_, tr("&Plots"));
  addTab(scrolling(fields_), tr("&Bits and fields"));
  addTab(facts_, tr("S&ummary"));
  addTab(measurements_, tr("&Measurements"));
  setCornerWidget(listen_);
  listen_->setEnabled(false);
  connect(listen_, &QPushButton::clicked, this, [this] {
    if (!play(*sound_, this))
      QToolTip::showText(listen_->mapToGlobal(QPoint()), tr("No sound output was found."));
  });
}

void DetailPanel::show_event(const Event* event) {
  Rows facts;
  Rows measurements;
  sound_ =
      event != nullptr && event->traces.contains("sound") ? event->traces.find("sound")->second : nullptr;
  listen_->setEnabled(sound_ != nullptr);
  if (event != nullptr) {
    for (const Fact& fact : facts_of(*event))
      facts.push_back({finding_of(fact.label), finding_of(fact.text)});
    for (const auto& [quantity, value] : event->measurements)
      measurements.push_back(
          {label_of(info(quantity).title), text_of(to_string(value, info(quantity).unit))});
  }
  charts_->show_charts(event != nullptr ? plots::charts_of(*event) : std::vector<plots::Chart>{});
  fields_->show_fields(
      event != nullptr ? fields_of(*event) : std::vector<FieldView>{},
      event != nullptr && event->beacon() != nullptr ? event->beacon()->corrected_bits : std::vector<int>{});
  fill_table(*facts_, facts);
  fill_table(*measurements_, measurements);
}

}  // namespace bb::ui
