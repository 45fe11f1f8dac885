#include "app/plots/years_chart.h"

#include <algorithm>

#include "app/language/translate.h"
#include "app/record/certificate.h"

namespace bb::plots {
namespace {

struct YearlyReading {
  double year;
  const Check* check;
};

std::vector<YearlyReading> readings_of(std::span<const TestRecord> tests, std::string_view ending) {
  std::vector<YearlyReading> readings;
  for (const TestRecord& test : tests) {
    const Day day = day_of_test(test);
    const auto days = std::chrono::sys_days(day) - std::chrono::sys_days(day.year() / 1 / 1);
    for (const Check& check : test.report->checks) {
      if (check.limit.band == Band::satellite && check.limit.id.ends_with(ending) && check.value &&
          std::isfinite(check.value->low()))
        readings.push_back({static_cast<int>(day.year()) + static_cast<double>(days.count()) / 366, &check});
    }
  }
  return readings;
}

/// Values count from `zero`, in steps of `unit`.
Chart chart_of(const std::vector<YearlyReading>& readings, const std::string& title, double zero,
               double unit) {
  const auto [first, last] = std::ranges::minmax(readings, {}, &YearlyReading::year);
  Chart chart{
      title, tr("year"), {std::floor(first.year) - 1, std::floor(last.year) + 2}, {kNoBound, -kNoBound}};
  chart.least_x_step = 1;
  const auto include = [&](double y) { chart.y = {std::min(chart.y.low, y), std::max(chart.y.high, y)}; };
  Series dots{{}, Series::Style::dots};
  for (const auto& [year, check] : readings) {
    const Measurement value = check->value->shifted(-zero).scaled(1 / unit);
    dots.points.push_back({year, value.value});
    chart.series.push_back({{{year, value.low()}, {year, value.high()}}, Series::Style::line, Ink::faint});
    include(value.low());
    include(value.high());
  }
  chart.series.push_back(std::move(dots));
  const Limit& limit = readings.front().check->limit;
  for (const double bound : {limit.low, limit.high}) {
    if (!limit.rule.empty() || !std::isfinite(bound)) continue;
    chart.add_level((bound - zero) / unit);
    include((bound - zero) / unit);
  }
  const double room = std::max(0.1, 0.1 * chart.y.size());
  chart.y = {chart.y.low - room, chart.y.high + room};
  return chart;
}

}  // namespace

std::vector<Chart> charts_over_years(std::span<const TestRecord> tests) {
  std::vector<Chart> charts;
  if (const auto readings = readings_of(tests, ".frequency_hz"); !readings.empty()) {
    const Check& latest = *readings.front().check;
    const double zero_hz = channel_of(latest.limit).value_or(1e3 * std::round(latest.value->value / 1e3));
    charts.push_back(
        chart_of(readings, tr(phrase("Frequency, kHz from {:.3f} MHz", zero_hz / 1e6)), zero_hz, 1e3));
  }
  if (const auto readings = readings_of(tests, ".power_dbm"); !readings.empty())
    charts.push_back(chart_of(readings, tr("Power, dBm"), 0, 1));
  return charts;
}

}  // namespace bb::plots
