#include "app/checks/limits.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "app/model/number_text.h"

namespace bb {

Limit Limit::on(double frequency_hz) const {
  Limit placed = *this;
  placed.nominal_hz = frequency_hz;
  return placed;
}

Limit Limit::only(Scope where) const {
  Limit narrowed = *this;
  narrowed.scope = where;
  return narrowed;
}

Limit Limit::about(double nominal) const {
  Limit moved = *this;
  moved.low += nominal;
  moved.high += nominal;
  return moved;
}

const Limit& limit_for(std::string_view id, unsigned traits) {
  for (const Limit& limit : all_limits()) {
    if (limit.id == id && (limit.traits & ~traits) == 0) return limit;
  }
  throw std::logic_error("no limit is called " + std::string(id));
}

void label_from_table(Limit& limit) {
  const auto row = std::ranges::find(all_limits(), limit.id, &Limit::id);
  limit.title = row != all_limits().end() ? row->title : limit.id;
  if (row != all_limits().end()) limit.band = row->band;
  if (limit.id == "campaign.stage") limit.title = limit.rule;
}

std::optional<double> channel_of(const Limit& limit) {
  if (!limit.id.ends_with(".frequency_hz") || !limit.rule.empty() || limit.low < 1e6) return std::nullopt;
  // A stored limit has only its bounds, so the row is found by their distance.
  for (const Limit& row : all_limits()) {
    if (row.id == limit.id && std::abs((row.high - row.low) - (limit.high - limit.low)) < 0.01)
      return std::round(limit.low - row.low);
  }
  return std::nullopt;
}

Phrase title_of(const Limit& limit) {
  return limit.band ? phrase("{}: {}", info(*limit.band).name, looked_up(limit.title))
                    : looked_up(limit.title);
}

Phrase limit_text(const Limit& limit) {
  // A stage's title is stored as its rule.
  if (limit.id == "campaign.stage") return looked_up(limit_for(limit.id).rule);
  if (!limit.rule.empty()) return looked_up(limit.rule);
  const std::string low = to_string(limit.low, limit.unit);
  const std::string high = to_string(limit.high, limit.unit);
  if (std::isinf(limit.low)) return phrase("at most {}", high);
  if (std::isinf(limit.high)) return phrase("at least {}", low);
  const size_t unit = low.find(' ');
  return phrase("{} to {}",
                unit != std::string::npos && high.ends_with(low.substr(unit)) ? low.substr(0, unit) : low,
                high);
}

}  // namespace bb
