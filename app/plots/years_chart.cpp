#include "app/plots/years_chart.h"

#include <algorithm>

#include "app/language/translate.h"
#include "app/plots/readings_chart.h"
#include "app/record/certificate.h"

namespace bb::plots {
namespace {

std::vector<Reading> readings_of(std::span<const TestRecord> tests, std::string_view ending) {
  std::vector<Reading> readings;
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

Chart chart_over_years(const std::vector<Reading>& readings, const std::string& title, double zero,
                       double unit) {
  const auto [first, last] = std::ranges::minmax(readings, {}, &Reading::x);
  return chart_of_readings(readings, {title, tr("year"), {std::floor(first.x) - 1, std::floor(last.x) + 2}},
                           zero, unit);
}

}  // namespace

std::vector<Chart> charts_over_years(std::span<const TestRecord> tests) {
  std::vector<Chart> charts;
  if (const auto readings = readings_of(tests, ".frequency_hz"); !readings.empty()) {
    const double zero_hz = zero_hz_of(*readings.front().check);
    charts.push_back(chart_over_years(readings, tr(phrase("Frequency, kHz from {:.3f} MHz", zero_hz / 1e6)),
                                      zero_hz, 1e3));
  }
  if (const auto readings = readings_of(tests, ".power_dbm"); !readings.empty())
    charts.push_back(chart_over_years(readings, tr("Power, dBm"), 0, 1));
  return charts;
}

}  // namespace bb::plots
