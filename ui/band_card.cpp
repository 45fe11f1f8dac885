#include "ui/band_card.h"

#include <QGridLayout>
#include <QPainter>
#include <QRectF>
#include <QSizePolicy>
#include <QStringList>

#include "app/model/describe.h"
#include "app/model/number_text.h"
#include "ui/tables.h"

namespace bb::ui {

BandCard::BandCard(Band band)
    : band_(band),
      state_(new Label("state", 1.1, true)),
      identity_(new Label("identity")),
      detail_(new Label) {
  setObjectName("card-" + text_of(info(band).file_name));
  auto* title = new Label("", 1.25, true);
  title->set(text_of(info(band).name), plots::ink_of(band));
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins(16, 8, 12, 8);
  layout->setVerticalSpacing(3);
  layout->addWidget(title, 0, 0);
  layout->addWidget(state_, 0, 1, Qt::AlignRight);
  for (Label* label : {identity_, detail_}) {
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    layout->addWidget(label, layout->rowCount(), 0, 1, 2);
  }
}

void BandCard::clear(const Plan* plan) {
  is_of_epirb_ = plan == nullptr || plan->is_of_epirb();
  setVisible(std::ranges::count((plan != nullptr ? plan->listening : survey_listening()).bands, band_) > 0 &&
             (plan == nullptr || plan->listens()));
  is_heard_ = is_judged_ = false;
  for (Label* label : {state_, identity_, detail_}) label->set(" ");
}

void BandCard::set_listening(bool is_listening) {
  if (!is_heard_ && !is_judged_)
    state_->set(is_listening ? tr("◌ Listening…") : tr("Not listening"), plots::Ink::faint);
}

void BandCard::hear(const Event& event) {
  if (event.band() != band_ || !event.valid() ||
      (event.ais() != nullptr &&
       (is_of_epirb_ ? ais::station_of(event.ais()->mmsi) != ais::Station::epirb
                     : event.ais()->type != 18 && ais::station_of(event.ais()->mmsi) == ais::Station::other)))
    return;
  is_heard_ = true;
  state_->set(tr("● Heard"));
  identity_->set(event.homer() != nullptr
                     ? finding_of(sound_of(event))
                     : text_of(identity_of(event) +
                               (event.ais() != nullptr ? "  " + event.ais()->text.value_or("") : "")));
  QStringList figures;
  for (const Quantity quantity :
       {Quantity::frequency_hz,
        event.measurement(Quantity::power_dbm) ? Quantity::power_dbm : Quantity::power_dbfs}) {
    if (const auto value = event.measurement(quantity))
      figures << text_of(
          to_string(*value, info(quantity).unit, quantity == Quantity::frequency_hz ? 100 : 0.1));
  }
  detail_->set(event.clipped ? tr("⚠ Too strong: the input clips") : figures.join("    "),
               event.clipped ? plots::Ink::doubt : plots::Ink::faint);
}

void BandCard::show_report(const Report& report) {
  const std::optional<Verdict> verdict = is_of_epirb_ ? verdict_on(band_, report)
                                         : is_heard_  ? std::optional(report.verdict)
                                                      : std::nullopt;
  const Cell cell =
      verdict ? cell_of(*verdict, is_heard_)
              : Cell(is_of_epirb_ ? tr("Not in this plan") : tr("Nothing heard"), plots::Ink::faint);
  state_->set(cell.text, *cell.ink);
  if (verdict && is_of_epirb_) show();
  is_judged_ = true;
}

void BandCard::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(colour_of(plots::Ink::grid));
  painter.setBrush(colour_of(plots::Ink::paper));
  painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
  painter.fillRect(QRectF(0, 1, 5, height() - 2), colour_of(plots::ink_of(band_)));
}

}  // namespace bb::ui
