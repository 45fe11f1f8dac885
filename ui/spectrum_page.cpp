#include "ui/spectrum_page.h"

#include <QPainter>
#include <QRectF>

#include "app/plots/chart.h"
#include "ui/painter_canvas.h"

namespace bb::ui {
namespace {

constexpr plots::Range kLevelsDb = {-110, 0};
constexpr int kRows = 300;

/// From dark blue through green to yellow, rising evenly in lightness.
QRgb heat_of(double level_db) {
  const double part = std::clamp((level_db - kLevelsDb.low) / kLevelsDb.size(), 0.0, 1.0);
  return qRgb(static_cast<int>(20 + 235 * part * part * part),
              static_cast<int>(8 + 235 * std::pow(part, 1.3)),
              static_cast<int>(40 + 420 * part * (1 - part)));
}

plots::Series series_of(const SpectrumRow& row, const std::vector<float>& levels_db, plots::Ink ink) {
  plots::Series series{{}, plots::Series::Style::line, ink};
  for (size_t i = 0; i < levels_db.size(); ++i)
    series.points.push_back(
        {1e-3 * row.rate_hz * (static_cast<double>(i) / static_cast<double>(levels_db.size()) - 0.5),
         levels_db[i]});
  return series;
}

}  // namespace

SpectrumPage::SpectrumPage(const Bench& bench) {
  setAccessibleName(tr("Spectrum and waterfall"));
  connect(&bench, &Bench::spectrum, this, &SpectrumPage::add);
  connect(&bench, &Bench::replaced, this, [this] {
    panes_.clear();
    update();
  });
}

void SpectrumPage::add(const SpectrumRow& row) {
  const auto center_of = [](const Pane& pane) { return pane.latest.center_hz.value_or(0); };
  auto pane = std::ranges::find(panes_, row.center_hz.value_or(0), center_of);
  if (pane == panes_.end()) {
    if (panes_.size() == 3) panes_.erase(std::ranges::min_element(panes_, {}, &Pane::last_row));
    pane = panes_.insert(
        std::ranges::upper_bound(panes_, row.center_hz.value_or(0), {}, center_of),
        {row, row.levels_db, QImage(static_cast<int>(row.levels_db.size()), kRows, QImage::Format_RGB32)});
    pane->waterfall.fill(heat_of(kLevelsDb.low));
  }
  pane->latest = row;
  pane->last_row = ++rows_;
  QImage& image = pane->waterfall;
  std::memmove(image.scanLine(1), image.scanLine(0), (kRows - 1) * image.bytesPerLine());
  for (int i = 0; i < image.width(); ++i) {
    image.setPixel(i, 0, heat_of(row.levels_db[i]));
    pane->peaks_db[i] = std::max(pane->peaks_db[i], row.levels_db[i]);
  }
  update();
}

void SpectrumPage::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  PainterCanvas canvas(painter);
  if (panes_.empty())
    return canvas.text({width() / 2.0, height() / 2.0},
                       tr("The spectrum shows while a test or the demo runs.").toStdString(),
                       plots::Align::center, plots::Ink::faint);
  const double pane_width = width() / static_cast<double>(panes_.size());
  for (size_t i = 0; i < panes_.size(); ++i) {
    const SpectrumRow& row = panes_[i].latest;
    const double center_hz = row.center_hz.value_or(0);
    const plots::Ink ink = plots::ink_of(band_near(center_hz).value_or(Band::satellite));
    const QString x_label =
        row.center_hz ? tr("kHz from %1 MHz").arg(center_hz / 1e6, 0, 'f', 3) : tr("kHz from the centre");
    const plots::Chart chart{
        tr("dBFS, now and at its peak").toStdString(),
        x_label.toStdString(),
        {-row.rate_hz / 2e3, row.rate_hz / 2e3},
        kLevelsDb,
        {series_of(row, panes_[i].peaks_db, plots::Ink::faint), series_of(row, row.levels_db, ink)}};
    const plots::Box box = {static_cast<double>(i) * pane_width, 4, pane_width, 0.45 * height()};
    draw(chart, canvas, box);
    const plots::Box area = plot_area(chart, box, canvas.em());
    painter.drawImage(QRectF(area.x, box.bottom() + 4, area.width, height() - box.bottom() - 14),
                      panes_[i].waterfall);
  }
}

}  // namespace bb::ui
