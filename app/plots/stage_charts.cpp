#include "app/plots/stage_charts.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/plots/readings_chart.h"

namespace bb::plots {
namespace {

struct StageReadings {
  std::vector<Reading> by_stage;
  std::vector<Reading> by_hour;
};

Chart chart_across(const StageReadings& all, size_t stages) {
  const bool is_of_one_stage = std::floor(all.by_stage.front().x) == std::floor(all.by_stage.back().x);
  const std::vector<Reading>& readings = is_of_one_stage ? all.by_hour : all.by_stage;
  const Check& first = *readings.front().check;
  const bool is_frequency = first.limit.unit == "Hz" && first.value->value > 1e6;
  const double zero =
      is_frequency ? channel_of(first.limit).value_or(1e3 * std::round(first.value->value / 1e3)) : 0;
  double greatest = 1e-12;
  for (const Reading& reading : readings)
    greatest =
        std::max(greatest, std::abs(reading.check->value->value - zero) + reading.check->value->uncertainty);
  const int exponent = std::min(0, 3 * static_cast<int>(std::floor(std::log10(2 * greatest) / 3)));
  const Phrase unit =
      verbatim((exponent == 0 ? "" : fmt::format("1e{} ", exponent)) + std::string(first.limit.unit));
  const Phrase title =
      is_frequency ? phrase("{}, {} from {:.3f} MHz", title_of(first.limit), unit, zero / 1e6)
      : exponent == 0 && first.limit.unit.empty() ? title_of(first.limit)
                                                  : phrase("{}, {}", title_of(first.limit), unit);
  const double last = readings.back().x;
  Chart chart =
      chart_of_readings(readings,
                        is_of_one_stage ? Chart{tr(title), tr("hours"), {-0.05 * last, 1.05 * last + 1e-3}}
                                        : Chart{tr(title), tr("stage"), {0, static_cast<double>(stages) + 1}},
                        zero, std::pow(10, exponent));
  if (is_of_one_stage) chart.least_x_step = 0;
  return chart;
}

}  // namespace

std::vector<Chart> charts_across_stages(const campaign::Campaign& campaign) {
  std::map<std::string_view, StageReadings> by_id;
  for (size_t place = 0; place < campaign.stages.size(); ++place) {
    const campaign::Stage& stage = campaign.stages[place];
    if (stage.attempts.empty()) continue;
    for (const campaign::Run& run : stage.attempts.back().runs) {
      if (!run.report || !run.is_whole) continue;
      for (const Check& check : run.report->checks) {
        if (!check.value || !std::isfinite(check.value->low())) continue;
        StageReadings& readings = by_id[check.limit.id];
        readings.by_stage.push_back(
            {static_cast<double>(place + 1) + 0.8 * run.slot / static_cast<double>(stage.at_h.size()),
             &check});
        readings.by_hour.push_back(
            {hw::seconds_between(stage.attempts.back().began, run.started) / 3600, &check});
      }
    }
  }
  std::vector<Chart> charts;
  // In the order of the limits, which keeps each signal's together.
  for (const Limit& limit : all_limits()) {
    const auto readings = by_id.extract(limit.id);
    if (!readings.empty() && readings.mapped().by_stage.size() > 1)
      charts.push_back(chart_across(readings.mapped(), campaign.stages.size()));
  }
  return charts;
}

}  // namespace bb::plots
