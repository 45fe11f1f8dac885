// The names by which enumerators are stored (docs/formats.md). They are never changed, and a compiler's
// warning asks for the name of a new one.
#pragma once

#include "blocks/stream/event.h"

namespace bb {

constexpr std::string_view name_of(Generation value) {
  switch (value) {
    case Generation::first:
      return "first";
    case Generation::second:
      return "second";
  }
  return "";
}

constexpr std::string_view name_of(Band value) {
  return static_cast<size_t>(value) < kAllBands.size() ? info(value).file_name : "";
}

constexpr std::string_view name_of(SecondField value) {
  switch (value) {
    case SecondField::none:
      return "none";
    case SecondField::good:
      return "good";
    case SecondField::bad:
      return "bad";
    case SecondField::missing:
      return "missing";
  }
  return "";
}

constexpr std::string_view name_of(BeaconKind value) {
  switch (value) {
    case BeaconKind::ordinary:
      return "ordinary";
    case BeaconKind::rls:
      return "rls";
    case BeaconKind::elt_dt:
      return "elt_dt";
    case BeaconKind::system:
      return "system";
  }
  return "";
}

constexpr std::string_view name_of(Device value) {
  switch (value) {
    case Device::unstated:
      return "unstated";
    case Device::epirb:
      return "epirb";
    case Device::elt:
      return "elt";
    case Device::plb:
      return "plb";
    case Device::ship_security:
      return "ship_security";
  }
  return "";
}

namespace homer {
constexpr std::string_view name_of(Sound value) {
  switch (value) {
    case Sound::sweep:
      return "sweep";
    case Sound::tone:
      return "tone";
    case Sound::silence:
      return "silence";
    case Sound::other:
      return "other";
  }
  return "";
}

}  // namespace homer

namespace ais {
constexpr std::string_view name_of(Channel value) {
  switch (value) {
    case Channel::unknown:
      return "unknown";
    case Channel::a:
      return "a";
    case Channel::b:
      return "b";
  }
  return "";
}

}  // namespace ais

}  // namespace bb
