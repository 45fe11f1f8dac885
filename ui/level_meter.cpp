#include "ui/level_meter.h"

#include <QPainter>

#include "ui/style.h"

namespace bb::ui {
namespace {

/// One radio needs this much to follow a self-test from band to band.
constexpr double kGoodCn0Dbhz = 55;
constexpr double kMeterFloorDbfs = -90;

}  // namespace

class LevelMeter::Bar : public QWidget {
 public:
  Bar() {
    setFixedHeight(fontMetrics().height());
    setMinimumWidth(8 * fontMetrics().height());
  }

  double now_dbfs = kMeterFloorDbfs;
  double peak_dbfs = kMeterFloorDbfs;
  plots::Ink ink = plots::Ink::faint;

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    constexpr int kLamps = 30;
    QPainter painter(this);
    const double pitch = 1.0 * width() / kLamps;
    for (int lamp = 0; lamp < kLamps; ++lamp) {
      const double level_dbfs = kMeterFloorDbfs * (1 - (lamp + 0.5) / kLamps);
      painter.fillRect(QRectF(lamp * pitch, 0, pitch - 2, height()),
                       colour_of(level_dbfs < peak_dbfs  ? ink
                                 : level_dbfs < now_dbfs ? plots::Ink::faint
                                                         : plots::Ink::grid));
    }
  }
};

LevelMeter::LevelMeter(const Bench& bench) : bar_(new Bar), words_(new Label("level", 1, true)) {
  setAccessibleName(tr("Level"));
  words_->setWordWrap(true);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(new QLabel(tr("Level")));
  row->addWidget(bar_, 1);
  row->addWidget(words_, 2);
  connect(&bench, &Bench::spectrum, this, [this](const SpectrumRow& spectrum) {
    bar_->now_dbfs = std::ranges::max(spectrum.levels_db);
    bar_->update();
  });
  connect(&bench, &Bench::sighted, this, &LevelMeter::hear);
  connect(&bench, &Bench::events_added, this, [this, &bench] {
    for (const std::vector<Event>& events = bench.test().timeline.events; heard_ < events.size(); ++heard_)
      hear(events[heard_]);
  });
  connect(&bench, &Bench::replaced, this, [this] {
    level_ = Level::none;
    heard_ = 0;
    bar_->now_dbfs = bar_->peak_dbfs = kMeterFloorDbfs;
    show_level();
  });
  show_level();
}

void LevelMeter::hear(const Event& event) {
  const bool is_ship =
      event.ais() != nullptr && event.valid() && ais::station_of(event.ais()->mmsi) != ais::Station::epirb;
  // What cannot be read may be a radio's own spur, or a ship far off, unless it is on 406 MHz.
  const bool is_beacon = event.valid() ? !is_ship : event.beacon() != nullptr;
  if (!event.clipped && !is_beacon) return;
  const Level level = event.clipped                                          ? Level::clipping
                      : event.cn0_dbhz.value_or(kGoodCn0Dbhz) < kGoodCn0Dbhz ? Level::weak
                                                                             : Level::good;
  if (level < level_) return;
  const auto power = event.measurement(Quantity::power_dbfs);
  const double level_dbfs = event.clipped ? 0 : power ? power->value : bar_->peak_dbfs;
  bar_->peak_dbfs = level > level_ ? level_dbfs : std::max(level_dbfs, bar_->peak_dbfs);
  level_ = level;
  show_level();
}

void LevelMeter::show_level() {
  using plots::Ink;
  const std::pair<QString, Ink> states[] = {
      {tr("No signal from a beacon yet"), Ink::faint},
      {tr("✓ Good"), Ink::good},
      {tr("▽ Too weak: take out 10 dB of attenuation, or move closer"), Ink::doubt},
      {tr("▲ Clipping: add 20 dB of attenuation, or move further away"), Ink::alarm}};
  const auto& [text, ink] = states[static_cast<int>(level_)];
  words_->set(text, ink);
  bar_->ink = ink;
  bar_->update();
}

}  // namespace bb::ui
