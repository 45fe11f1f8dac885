#include "app/plots/stage_charts.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/plots/readings_chart.h"

namespace bb::plots {
namespace {

struct StageReading {
  size_t stage;
  const campaign::Run* run;
  const Check* check;
};

std::string unit_with_prefix(std::string_view unit, int exponent) {
  constexpr std::array kPrefixes = {"", "m", "µ", "n", "p"};
  const bool takes_prefix = exponent == 0 || unit == "s" || unit == "W" || unit == "Hz";
  return takes_prefix && -exponent / 3 < std::ssize(kPrefixes)
             ? fmt::format("{}{}", kPrefixes[-exponent / 3], unit)
             : fmt::format("1e{} {}", exponent, unit);
}

/// The stage that holds most of the readings, as a timed one does.
std::optional<size_t> main_stage(const std::vector<StageReading>& all) {
  const size_t stage = all[all.size() / 2].stage;
  return 2 * std::ranges::count(all, stage, &StageReading::stage) > std::ssize(all) ? std::optional(stage)
                                                                                    : std::nullopt;
}

Chart chart_across(const std::vector<StageReading>& all, const std::vector<campaign::Stage>& stages) {
  const std::optional<size_t> timed = main_stage(all);
  std::vector<Reading> readings;
  readings.reserve(all.size());
  for (const auto& [stage, run, check] : all) {
    readings.push_back({timed ? hw::seconds_between(stages[*timed].attempts.back().began, run->started) / 3600
                              : static_cast<double>(stage + 1) +
                                    0.8 * run->slot / static_cast<double>(stages[stage].at_h.size()),
                        check});
  }
  const Check& first = *readings.front().check;
  const bool is_frequency = first.limit.unit == "Hz" && first.value->value > 1e6;
  const double zero = is_frequency ? zero_hz_of(first) : 0;
  double greatest = 1e-12;
  for (const Reading& reading : readings)
    greatest =
        std::max(greatest, std::abs(reading.check->value->value - zero) + reading.check->value->uncertainty);
  const int exponent = std::min(0, 3 * static_cast<int>(std::floor(std::log10(2 * greatest) / 3)));
  const Phrase unit = verbatim(unit_with_prefix(first.limit.unit, exponent));
  const Phrase title =
      is_frequency ? phrase("{}, {} from {:.3f} MHz", title_of(first.limit), unit, zero / 1e6)
      : exponent == 0 && first.limit.unit.empty() ? title_of(first.limit)
                                                  : phrase("{}, {}", title_of(first.limit), unit);
  const auto [earliest, latest] = std::ranges::minmax(readings, {}, &Reading::x);
  const double room = 0.05 * (latest.x - earliest.x) + 1e-3;
  Chart chart =
      chart_of_readings(readings,
                        timed ? Chart{tr(title), tr("hours"), {earliest.x - room, latest.x + room}}
                              : Chart{tr(title), tr("stage"), {0, static_cast<double>(stages.size()) + 1}},
                        zero, std::pow(10, exponent));
  if (timed) chart.least_x_step = 0;
  return chart;
}

}  // namespace

std::vector<Chart> charts_across_stages(const campaign::Campaign& campaign) {
  std::map<std::string_view, std::vector<StageReading>> by_id;
  for (size_t place = 0; place < campaign.stages.size(); ++place) {
    const campaign::Stage& stage = campaign.stages[place];
    if (stage.attempts.empty()) continue;
    for (const campaign::Run& run : stage.attempts.back().runs) {
      if (!run.report || !run.is_whole) continue;
      for (const Check& check : run.report->checks) {
        if (check.value && std::isfinite(check.value->low()))
          by_id[check.limit.id].push_back({place, &run, &check});
      }
    }
  }
  std::vector<Chart> charts;
  // In the order of the limits, which keeps each signal's together.
  for (const Limit& limit : all_limits()) {
    const auto readings = by_id.extract(limit.id);
    if (!readings.empty() && readings.mapped().size() > 1)
      charts.push_back(chart_across(readings.mapped(), campaign.stages));
  }
  return charts;
}

}  // namespace bb::plots
