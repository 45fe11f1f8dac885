#include "app/model/dialogue_log.h"

#include "blocks/ais/test_traffic.h"

namespace bb {

std::string_view name_of(Probe probe) {
  switch (probe) {
    case Probe::background:
      return "background";
    case Probe::under:
      return "under";
    case Probe::over:
      return "over";
    case Probe::window:
      return "window";
    case Probe::early:
      return "early";
  }
  return "";
}

std::string tester_kind_of(const ais::Message& message) {
  if (!message.valid || (message.mmsi != ais::kTestBaseMmsi && message.mmsi != ais::kTestTrafficMmsi))
    return "";
  const ais::Fields fields(message.bits);
  const auto part = fields.number("part");
  return std::to_string(message.type) +
         (!part       ? ""
          : part == 0 ? "A"
                      : "B") +
         (fields.number("repeat") > 0 ? "R" : "");
}

}  // namespace bb
