#include "blocks/stream/event.h"

#include <algorithm>

namespace bb {

std::string_view name_of(EventType type) {
  switch (type) {
    case EventType::fgb:
      return "fgb";
    case EventType::sgb:
      return "sgb";
    case EventType::ais:
      return "ais";
    case EventType::homer:
      return "homer";
    case EventType::unknown:
      return "unknown";
    case EventType::small_craft:
      return "small_craft";
  }
  return "";
}

EventType Event::type() const {
  if (beacon() != nullptr) return beacon()->generation == Generation::first ? EventType::fgb : EventType::sgb;
  if (ais() != nullptr) return EventType::ais;
  if (call() != nullptr) return EventType::small_craft;
  return homer() != nullptr ? EventType::homer : EventType::unknown;
}

Band Event::band() const {
  if (glimpse() != nullptr) return glimpse()->band;
  if (ais() != nullptr) return Band::ais;
  if (homer() == nullptr && call() == nullptr) return Band::satellite;
  const Band near =
      band_near(measurement(Quantity::frequency_hz).value_or(Measurement{}).value).value_or(Band::homer);
  if (call() != nullptr) return is_craft(near) ? near : Band::craft_27;
  return near == Band::homer_243 ? near : Band::homer;
}

bool Event::valid() const {
  if (beacon() != nullptr) return beacon()->valid;
  if (ais() != nullptr) return ais()->valid;
  if (call() != nullptr) return call()->valid;
  return homer() != nullptr && homer()->sweeps();
}

std::optional<Measurement> Event::measurement(Quantity quantity) const {
  const auto found = measurements.find(quantity);
  return found == measurements.end() ? std::nullopt : std::optional(found->second);
}

double channel_hz(const Event& frame) {
  if (frame.ais()->channel != ais::Channel::unknown) return ais::frequency_of(frame.ais()->channel);
  return 25e3 * std::round(frame.measurement(Quantity::frequency_hz).value_or(Measurement{}).value / 25e3);
}

double overlap_s(const Event& a, const Event& b) {
  return std::min(a.end_s(), b.end_s()) - std::max(a.t_s, b.t_s);
}

}  // namespace bb
