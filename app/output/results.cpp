#include "app/output/results.h"

#include <algorithm>

#include "app/model/number_text.h"

namespace bb {
namespace {

Phrase heading_for(std::optional<Band> band) {
  if (!band) return phrase("The equipment as a whole");
  if (*band == Band::satellite) return phrase("406 MHz signal to the satellites");
  return is_homer(*band) ? phrase("{} homing signal", info(*band).name) : verbatim(info(*band).name);
}

void collect_settings(const Phrase& finding, std::vector<Setting>& found) {
  for (const Phrase::Argument& argument : finding.arguments) {
    if (const auto* part = std::get_if<Phrase>(&argument.value)) collect_settings(*part, found);
    const auto* named = std::get_if<Setting>(&argument.value);
    if (named != nullptr && std::ranges::count(found, *named) == 0) found.push_back(*named);
  }
}

}  // namespace

bool is_problem(const Check& check) {
  return check.verdict == Verdict::fail || (check.is_open() && check.is_required);
}

std::vector<ResultGroup> grouped(const Checks& checks) {
  constexpr std::optional<Band> kOrder[] = {Band::satellite, Band::homer,    Band::homer_243, Band::ais,
                                            Band::craft_27,  Band::craft_40, Band::craft_150, std::nullopt};
  std::vector<ResultGroup> groups = {{phrase("Needs attention")}};
  for (const std::optional<Band> band : kOrder) {
    Checks own;
    for (const Check& check : checks) {
      if (check.limit.band == band) (is_problem(check) ? groups[0].checks : own).push_back(check);
    }
    groups.push_back({heading_for(band), std::move(own)});
  }
  for (ResultGroup& group : groups) group.checks = worst_first(std::move(group.checks));
  std::erase_if(groups, [](const ResultGroup& group) { return group.checks.empty(); });
  return groups;
}

Phrase shown_value(const Check& check) {
  if (!check.value) return {};
  const Limit& limit = check.limit;
  const Measurement value = *check.value;
  // Digits finer than this tell nothing, unless the value is that near to its limit.
  const double margin = std::min(std::abs(value.value - limit.low), std::abs(value.value - limit.high));
  const double finest = 0.01 * std::min(margin, 0.1 * (limit.high - limit.low));
  if (const auto channel_hz = channel_of(limit))
    return phrase("{} from {}", offset_text(value.shifted(-*channel_hz), finest),
                  to_string(*channel_hz, "Hz"));
  return verbatim(to_string(value, limit.unit, std::isfinite(finest) ? finest : 0));
}

Phrase shown_limit(const Limit& limit) {
  const auto channel_hz = channel_of(limit);
  if (!channel_hz) return limit_text(limit);
  return phrase("{} to {}", offset_text({limit.low - *channel_hz, 0}, 0),
                offset_text({limit.high - *channel_hz, 0}, 0));
}

std::vector<Setting> settings_in(const Phrase& finding) {
  std::vector<Setting> found;
  collect_settings(finding, found);
  return found;
}

}  // namespace bb
