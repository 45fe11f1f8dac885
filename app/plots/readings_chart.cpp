#include "app/plots/readings_chart.h"

#include <algorithm>
#include <cmath>

namespace bb::plots {

double zero_hz_of(const Check& check) {
  return channel_of(check.limit).value_or(1e3 * std::round(check.value->value / 1e3));
}

Chart chart_of_readings(std::vector<Reading> readings, Chart chart, double zero, double unit) {
  std::ranges::stable_sort(readings, {}, &Reading::x);
  chart.y = {kNoBound, -kNoBound};
  chart.least_x_step = 1;
  const auto shown = [&](double value) {
    const double y = (value - zero) / unit;
    chart.y = {std::min(chart.y.low, y), std::max(chart.y.high, y)};
    return y;
  };
  Series dots{{}, Series::Style::dots};
  for (const auto& [x, check] : readings) {
    dots.points.push_back({x, shown(check->value->value)});
    chart.series.push_back({{{x, shown(check->value->low())}, {x, shown(check->value->high())}},
                            Series::Style::line,
                            Ink::faint});
  }
  chart.series.push_back(std::move(dots));
  // A limit may differ from one reading to the next, as it does at an extreme.
  for (const auto bound : {&Limit::low, &Limit::high}) {
    Series steps{{}, Series::Style::limit, Ink::alarm};
    for (size_t i = 0; i < readings.size(); ++i) {
      const Limit& limit = readings[i].check->limit;
      if (!limit.rule.empty() || !std::isfinite(limit.*bound)) continue;
      steps.points.push_back(
          {i == 0 ? chart.x.low : (readings[i - 1].x + readings[i].x) / 2, shown(limit.*bound)});
      steps.points.push_back(
          {i + 1 == readings.size() ? chart.x.high : (readings[i].x + readings[i + 1].x) / 2,
           shown(limit.*bound)});
    }
    if (!steps.points.empty()) chart.series.push_back(std::move(steps));
  }
  const double room = std::max(0.1, 0.1 * chart.y.size());
  chart.y = {chart.y.low - room, chart.y.high + room};
  return chart;
}

}  // namespace bb::plots
