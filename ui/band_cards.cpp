#include "ui/band_cards.h"

#include "ui/band_card.h"

namespace bb::ui {

BandCards::BandCards(const Bench& bench) : bench_(bench) {
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  for (const Band band : kAllBands) row->addWidget(cards_.emplace_back(new BandCard(band)), 1);
  clear();
  connect(&bench, &Bench::replaced, this, [this] {
    clear();
    hear_new_events();
  });
  connect(&bench, &Bench::events_added, this, &BandCards::hear_new_events);
  connect(&bench, &Bench::moved, this, &BandCards::show_listening);
  connect(&bench, &Bench::sighted, this, [this](const Event& event) {
    for (BandCard* card : cards_) card->hear(event);
  });
  connect(&bench, &Bench::finished, this, [this](const Phrase& error) {
    if (!error.empty()) return clear();
    if (!bench_.test().report) return;
    for (BandCard* card : cards_) card->show_report(*bench_.test().report);
  });
}

void BandCards::clear() {
  heard_ = 0;
  for (BandCard* card : cards_) {
    card->clear(bench_.plan());
    // A worksheet has no bands.
    if (bench_.plan() == nullptr && !bench_.test().plan.empty()) card->hide();
  }
}

void BandCards::hear_new_events() {
  const std::vector<Event>& events = bench_.test().timeline.events;
  if (bench_.test().plan.empty()) return;
  // Only the last few of a long test can show.
  for (heard_ = std::max(heard_, events.size() - std::min<size_t>(events.size(), 300));
       heard_ < events.size(); ++heard_) {
    for (BandCard* card : cards_) card->hear(events[heard_]);
  }
}

void BandCards::show_listening() {
  if (!bench_.is_testing() || !isVisible()) return;
  const plots::Picture& picture = bench_.picture();
  const double now_s = picture.now_s.value_or(picture.extent.end_s);
  for (const Band band : kAllBands) {
    const std::vector<Interval>& heard = picture.watched[plots::lane_of(band, ais::Channel::a)];
    cards_[static_cast<size_t>(band)]->set_listening(
        !heard.empty() &&
        heard.back().end_s > now_s - (bench_.simulation() != nullptr || !picture.now_s ? 1e9 : 0.3));
  }
}

}  // namespace bb::ui
