#include "app/plots/event_charts.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/model/burst_schedule.h"

namespace bb::plots {
namespace {

using Style = Series::Style;

Series series_of(const Trace& trace, double x_scale, Style style, Ink ink) {
  Series series{{}, style, ink};
  for (size_t i = 0; i < trace.y.size(); ++i) series.points.push_back({x_scale * trace.x_at(i), trace.y[i]});
  return series;
}

void add_limit(Chart& chart, std::vector<Point> points) {
  chart.series.push_back({std::move(points), Style::limit, Ink::alarm});
}

void add_levels(Chart& chart, const Limit& limit, double scale = 1) {
  chart.add_level(scale * limit.low);
  chart.add_level(scale * limit.high);
}

void add_power_limits(const Event& event, Chart& chart) {
  if (event.ais() != nullptr) {
    // M.1371 Annex 2, Figure 2; or Annex 7, Figure 36.
    const bool is_steep = event.valid() && ais::Fields(event.ais()->bits).number("carrier_sense") == 1;
    constexpr double kBitMs = 1e3 * ais::kBitS;
    const double end_ms = 1e3 * event.duration_s;
    const double on_ms = (is_steep ? 5 : 0) * kBitMs;
    const double half_ms = (is_steep ? 8 : 6) * kBitMs;
    const double off_ms = end_ms + (is_steep ? 3 : 8) * kBitMs;
    add_limit(chart,
              {{-2, -50}, {on_ms, -50}, {on_ms, 1.5}, {off_ms, 1.5}, {off_ms, -50}, {end_ms + 4, -50}});
    add_limit(chart, {{half_ms, -90},
                      {half_ms, -3},
                      {half_ms + 2 * kBitMs, -3},
                      {half_ms + 2 * kBitMs, -1},
                      {end_ms, -1},
                      {end_ms, -90}});
    return;
  }
  const Limit& length =
      event.type() == EventType::sgb
          ? limit_for("sgb.length_s")
          : limit_for("fgb.length_s", event.beacon()->bits.size() == 112 ? kShortMessage : 0U);
  for (const double end_s : {length.low, length.high})
    add_limit(chart, {{1e3 * end_s, -90}, {1e3 * end_s, 10}});
}

/// Room above and below the values, and at least this much in all.
Range about(const std::vector<Point>& points, double least_size) {
  const auto [low, high] = std::ranges::minmax(points, {}, &Point::y);
  const double room = std::max(least_size / 2, 0.15 * (high.y - low.y));
  return {low.y - room, high.y + room};
}

}  // namespace

std::vector<Chart> charts_of(const Event& event) {
  std::vector<Chart> charts;
  const auto add = [&](const char* name, const std::string& title, const std::string& x_label, double x_scale,
                       Range y, Style style = Style::line) -> Chart* {
    const auto found = event.traces.find(name);
    if (found == event.traces.end()) return nullptr;
    const Series series = series_of(*found->second, x_scale, style, ink_of(event.band()));
    return &charts.emplace_back(
        Chart{title, x_label, {series.points.front().x, series.points.back().x}, y, {series}});
  };
  const std::string in_ms = tr("ms from its start");
  if (Chart* chart = add("phase", tr("Phase, rad"), in_ms, 1e3, {-1.6, 1.6})) {
    const double message_ms =
        event.cut_at_start ? 1e3 * event.duration_s - 2.5 * event.beacon()->bits.size() : 160;
    chart->x = {message_ms - 8, message_ms + 22};
    add_levels(*chart, limit_for("fgb.phase_pos_rad"));
    add_levels(*chart, limit_for("fgb.phase_neg_rad"));
  }
  if (Chart* chart = add("constellation", tr("Symbols, Q against I"), tr("I"), 1, {-1.5, 1.5}, Style::dots)) {
    chart->x = chart->y;
    chart->is_square = true;
  }
  if (Chart* chart = add("deviation", tr("Deviation, Hz"), in_ms, 1e3, {-3200, 3200})) {
    chart->x.high = std::min(chart->x.high, 9.0);
    for (const double side : {1, -1}) chart->add_level(side * limit_for("ais.deviation_hz").high);
  }
  if (Chart* chart = add("sweep", tr("Sweep, Hz"), in_ms, 1e3, {0, 2000}, Style::dots)) {
    add_levels(*chart, limit_for("homer.sweep_low_hz"));
    add_levels(*chart, limit_for("homer.sweep_high_hz"));
  }
  if (Chart* chart = add("envelope", tr("Envelope, of full scale"), in_ms, 1e3, {}))
    chart->y = {0, about(chart->series[0].points, 1e-6).high};
  if (Chart* chart =
          add("spectrum",
              event.traces.contains("mask") ? tr("Spectrum under its mask, dBc") : tr("Spectrum, dBc"),
              tr("kHz from the carrier"), 1e-3, {-80, 5});
      chart != nullptr && event.traces.contains("mask"))
    chart->series.push_back(series_of(*event.traces.find("mask")->second, 1e-3, Style::limit, Ink::alarm));
  // Its limits count from a start that was not heard.
  if (event.cut_at_start) {
    add("power", tr("Power, dB; the start was not heard"), in_ms, 1e3, {-70, 8});
    return charts;
  }
  if (Chart* chart = add("power", tr("Power, dB"), in_ms, 1e3, {-70, 8})) add_power_limits(event, *chart);
  if (Chart* chart = add("power_rise", tr("Power rise, dB"), in_ms, 1e3, {-30, 4})) {
    // It must reach 10 % no sooner than this before 90 %.
    const double rise_ms =
        1e3 * limit_for("fgb.power_rise_s", event.beacon()->kind == BeaconKind::elt_dt ? kEltDt : 0U).high;
    add_limit(*chart, {{-20, -10}, {-rise_ms, -10}, {-rise_ms, 10}});
  }
  return charts;
}

std::vector<Chart> trends_of(const Timeline& timeline, const std::string& hex_id) {
  Series frequencies{{}, Style::dots};
  Series periods{{}, Style::dots};
  const Event* last = nullptr;
  std::optional<double> first_hz;
  for (const Event& event : timeline.events) {
    if (event.beacon() == nullptr || !event.valid() || event.beacon()->hex_id != hex_id) continue;
    if (const auto frequency = event.measurement(Quantity::frequency_hz)) {
      first_hz = first_hz.value_or(frequency->value);
      frequencies.points.push_back({event.t_s / 60, frequency->value - *first_hz});
    }
    if (last != nullptr) periods.points.push_back({event.t_s / 60, event.t_s - last->t_s});
    last = &event;
  }
  if (periods.points.empty()) return {};
  const Range minutes = {0, 1.04 * last->t_s / 60};
  std::vector<Chart> charts;
  if (first_hz)
    charts.push_back({fmt::format(fmt::runtime(tr("Frequency, Hz from {:.6f} MHz")), *first_hz / 1e6),
                      tr("minutes"),
                      minutes,
                      about(frequencies.points, 1),
                      {frequencies}});
  Chart& chart = charts.emplace_back(
      Chart{tr("Period, s"), tr("minutes"), minutes, about(periods.points, 6), {periods}});
  for (const Stage& stage : schedule_of(last->beacon()->generation, last->beacon()->kind, false)) {
    for (const double level : {stage.low_s, stage.high_s}) {
      if (level > chart.y.low && level < chart.y.high) chart.add_level(level);
    }
  }
  return charts;
}

}  // namespace bb::plots
