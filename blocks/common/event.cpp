#include "blocks/common/event.h"

#include <algorithm>

namespace bb {

std::string_view type_name(EventType type) {
  constexpr std::string_view kNames[] = {"fgb", "sgb", "ais", "homer", "unknown"};
  return kNames[static_cast<int>(type)];
}

EventType Event::type() const {
  if (beacon() != nullptr) return beacon()->generation == Generation::first ? EventType::fgb : EventType::sgb;
  if (ais() != nullptr) return EventType::ais;
  return homer() != nullptr ? EventType::homer : EventType::unknown;
}

Band Event::band() const {
  if (ais() != nullptr) return Band::ais;
  return homer() != nullptr ? Band::homer : Band::satellite;
}

bool Event::valid() const {
  if (beacon() != nullptr) return beacon()->valid;
  if (ais() != nullptr) return ais()->valid;
  return homer() != nullptr && homer()->sweeps();
}

std::optional<Measurement> Event::measurement(std::string_view name) const {
  const auto found = measurements.find(name);
  return found == measurements.end() ? std::nullopt : std::optional(found->second);
}

double overlap_s(const Event& a, const Event& b) {
  return std::min(a.end_s(), b.end_s()) - std::max(a.t_s, b.t_s);
}

}  // namespace bb
