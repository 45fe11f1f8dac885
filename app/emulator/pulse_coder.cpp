#include "app/emulator/pulse_coder.h"

#include "app/emulator/ais_cycle.h"

namespace bb::emulator {
namespace {

/// Empty where a position report is due.
std::string text_of(const PulseOccasion& occasion) {
  const int place = occasion.pulse.place;
  if (occasion.activity != Activity::active) {
    const int last = occasion.activity == Activity::self_test ? 1 : kPulsesPerBurst - 1;
    return place == 0 ? "EPIRB TEST" : place == last ? "T" + occasion.hex_id : "";
  }
  if (place != 4 && place != 5) return "";
  return occasion.pulse.timeout == 7   ? "EPIRB ACTIVE"
         : occasion.pulse.timeout == 3 ? "O" + occasion.hex_id
                                       : "";
}

// M.1371 Annex 2, Table 19
int sub_message_of(const PulseOccasion& occasion) {
  const PulsePlace& pulse = occasion.pulse;
  if (pulse.timeout == 0) return pulse.increment;
  if (pulse.timeout % 2 == 0) return pulse.slot;
  if (pulse.timeout != 1) return 0;
  const auto minutes = static_cast<int>(occasion.utc_s / 60 + 1e-6);
  return (minutes / 60 % 24) << 9 | (minutes % 60) << 2;
}

ais::PositionReport report_of(const PulseOccasion& occasion) {
  constexpr int kInoperative = 63;
  constexpr int kUnsynchronised = 3;
  const auto& [fix, current] = occasion.navigation;
  const bool active = occasion.activity == Activity::active;
  ais::PositionReport report{
      .status = active ? ais::kStatusActive : ais::kStatusUndefined,
      .time_stamp = current ? static_cast<int>(occasion.fix_utc_s) % 60 : kInoperative,
      .comm_state = ais::CommState{current ? 0 : kUnsynchronised, active ? occasion.pulse.timeout : 0,
                                   active ? sub_message_of(occasion) : 0}};
  if (fix) {
    report.position = fix->position;
    report.speed_kn = fix->speed_kn;
    report.course_deg = fix->course_deg;
  }
  return report;
}

}  // namespace

ais::Message code_pulse(const PulseOccasion& occasion) {
  const std::string text = text_of(occasion);
  ais::Message message =
      ais::decode(text.empty() ? ais::encode_position_report(occasion.mmsi, report_of(occasion))
                               : ais::encode_safety_text(occasion.mmsi, text));
  message.channel = occasion.pulse.place % 2 == 0 ? ais::Channel::a : ais::Channel::b;
  return message;
}

}  // namespace bb::emulator
