#include "app/checks/report.h"

#include <fmt/core.h>

namespace bb {

std::string identity_of(const Report& report) {
  return report.beacon     ? report.beacon->hex_id
         : report.ais_mmsi ? fmt::format("{:09}", *report.ais_mmsi)
                           : report.station_id;
}

std::optional<Verdict> verdict_on(Band band, const Report& report) {
  std::optional<Verdict> verdict;
  for (const Check& check : report.checks) {
    if (check.limit.band == band) verdict = std::max(check.verdict, verdict.value_or(Verdict::pass));
  }
  return verdict;
}

}  // namespace bb
