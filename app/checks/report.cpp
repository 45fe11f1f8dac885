#include "app/checks/report.h"

#include <fmt/core.h>

namespace bb {

std::string identity_of(const Report& report) {
  return report.beacon     ? report.beacon->hex_id
         : report.ais_mmsi ? fmt::format("{:09}", *report.ais_mmsi)
                           : report.station_id;
}

Facts outfit_facts(const Report& report) {
  if (!report.outfit || !report.beacon) return {};
  const std::optional<Rules>& rules = report.outfit->rules;
  return {{phrase("Kind"), kind_text(*report.beacon)},
          {phrase("Fitted"), fitted_text(*report.outfit)},
          {phrase("Rules"), rules ? title_of(*rules) : phrase("they depend on whether AIS is fitted")}};
}

Verdict verdict_of(const Checks& checks) {
  Verdict verdict = Verdict::pass;
  for (const Check& check : checks) {
    if (!check.is_not_judged()) verdict = std::max(verdict, check.verdict);
  }
  return verdict;
}

std::optional<Verdict> verdict_on(Band band, const Report& report) {
  std::optional<Verdict> verdict;
  for (const Check& check : report.checks) {
    if (check.limit.band == band && !check.is_not_judged())
      verdict = std::max(check.verdict, verdict.value_or(check.verdict));
  }
  return verdict;
}

}  // namespace bb
