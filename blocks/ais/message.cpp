#include "blocks/ais/message.h"

#include <fmt/core.h>

#include <cmath>

#include "blocks/common/countries.h"

namespace bb::ais {
namespace {

using enum Coding;
using Names = std::string_view[];

constexpr int kReportBits = 168;
constexpr double kStepsPerDegree = 600000;
constexpr int64_t kNoLongitude = 181 * 600000;
constexpr int64_t kNoLatitude = 91 * 600000;

/// Table 46, with each type's least and greatest length in bits.
struct Type {
  std::string_view name;
  int least_bits;
  int most_bits;
};
constexpr Type kTypes[] = {
    {"undefined", 1, 0},
    {"position report", 168, 168},
    {"position report, assigned", 168, 168},
    {"position report, special", 168, 168},
    {"base station report", 168, 168},
    {"static and voyage data", 424, 424},
    {"addressed binary message", 88, 1008},
    {"binary acknowledgement", 72, 168},
    {"binary broadcast", 56, 1008},
    {"SAR aircraft position report", 168, 168},
    {"UTC inquiry", 72, 72},
    {"UTC response", 168, 168},
    {"addressed safety message", 72, 1008},
    {"safety acknowledgement", 72, 168},
    {"safety broadcast", 40, 1008},
    {"interrogation", 88, 160},
    {"assigned mode command", 96, 144},
    {"DGNSS broadcast", 80, 816},
    {"Class B position report", 168, 168},
    {"extended Class B report", 312, 312},
    {"data link management", 72, 160},
    {"aid to navigation", 272, 360},
    {"channel management", 168, 168},
    {"group assignment", 160, 160},
    {"static data report", 160, 168},
    {"single-slot binary message", 40, 168},
    {"multi-slot binary message", 60, 1064},
    {"long-range position report", 96, 96},
};
const Type& type_of(int64_t type) { return kTypes[type < std::ssize(kTypes) ? type : 0]; }

// Table 48
constexpr Names kStatuses = {"under way using engine",
                             "at anchor",
                             "not under command",
                             "restricted manoeuvrability",
                             "constrained by draught",
                             "moored",
                             "aground",
                             "fishing",
                             "under way sailing",
                             "reserved",
                             "reserved",
                             "towing astern",
                             "pushing ahead or towing alongside",
                             "reserved",
                             "SART, MOB or EPIRB active",
                             "undefined, or SART, MOB or EPIRB under test"};
constexpr Names kAccuracies = {"low, over 10 m", "high, within 10 m"};
constexpr Names kManoeuvres = {"not available", "none", "special manoeuvre"};
constexpr Names kRaim = {"not in use", "in use"};
constexpr Names kSyncStates = {"UTC direct", "UTC indirect", "synchronised to a base station",
                               "synchronised to another station, or to none"};
constexpr Names kNoYes = {"no", "yes"};

std::string describe_type(int64_t type) { return fmt::format("{}: {}", type, type_of(type).name); }
std::string describe_mmsi(int64_t mmsi) {
  // 970, 972 and 974 are not country codes.
  std::string_view name = station_name(station_of(static_cast<int>(mmsi)));
  if (name.empty()) name = country_name(static_cast<int>(mmsi / 1000000));
  return name.empty() ? fmt::format("{:09}", mmsi) : fmt::format("{:09} ({})", mmsi, name);
}
std::string describe_turn(int64_t value) {
  if (value == -128) return "not available";
  const char* side = value < 0 ? "left" : "right";
  if (std::abs(value) == 127) return fmt::format("over 10 deg/min {}", side);
  return value == 0 ? "not turning" : fmt::format("{:.0f} deg/min {}", std::pow(value / 4.733, 2), side);
}
std::string describe_speed(int64_t value) {
  return value == 1023 ? "not available"
                       : fmt::format("{:.1f} kn{}", value / 10.0, value == 1022 ? " or more" : "");
}
std::string describe_course(int64_t value) {
  return value >= 3600 ? "not available" : fmt::format("{:.1f} deg", value / 10.0);
}
std::string describe_heading(int64_t value) {
  return value >= 360 ? "not available" : fmt::format("{} deg", value);
}
template <int kLimitDeg, char kPositive, char kNegative>
std::string describe_angle(int64_t value) {
  const double angle_deg = value / kStepsPerDegree;
  if (std::abs(angle_deg) > kLimitDeg) return angle_deg == kLimitDeg + 1 ? "not available" : "out of range";
  return fmt::format("{:.5f} {}", std::abs(angle_deg), value < 0 ? kNegative : kPositive);
}
std::string describe_time_stamp(int64_t value) {
  constexpr Names kSpecial = {"not available", "manual input", "dead reckoning",
                              "positioning system inoperative"};
  return value < 60 ? fmt::format("second {}", value) : std::string(kSpecial[value - 60]);
}
std::string describe_utc(int64_t value) {
  return fmt::format("{:02}:{:02} UTC", value >> 9, value >> 2 & 127);
}

constexpr Field kHeader[] = {
    {"message_type", "Message type", 1, 6, number, 0, {}, describe_type},
    {"repeat", "Repeat indicator", 7, 8},
    {"mmsi", "User ID", 9, 38, number, 0, {}, describe_mmsi},
};
constexpr Field kReport[] = {
    {"status", "Navigational status", 39, 42, choice, 15, kStatuses},
    {"turn", "Rate of turn", 43, 50, signed_number, 128, {}, describe_turn},
    {"speed", "Speed over ground", 51, 60, number, 1023, {}, describe_speed},
    {"accuracy", "Position accuracy", 61, 61, choice, 0, kAccuracies},
    {"longitude", "Longitude", 62, 89, signed_number, kNoLongitude, {}, describe_angle<180, 'E', 'W'>},
    {"latitude", "Latitude", 90, 116, signed_number, kNoLatitude, {}, describe_angle<90, 'N', 'S'>},
    {"course", "Course over ground", 117, 128, number, 3600, {}, describe_course},
    {"heading", "True heading", 129, 137, number, 511, {}, describe_heading},
    {"time_stamp", "Time stamp", 138, 143, number, 60, {}, describe_time_stamp},
    {"manoeuvre", "Manoeuvre", 144, 145, choice, 0, kManoeuvres},
    {"spare", "Spare", 146, 148, opaque},
    {"raim", "RAIM", 149, 149, choice, 0, kRaim},
    {"sync_state", "Sync state", 150, 151, choice, 0, kSyncStates},
};
// Annex 2, 3.3.7.3.2
constexpr Field kItdma[] = {
    {"slot_increment", "Slot increment", 152, 164},
    {"slot_count", "Number of slots", 165, 167},
    {"keep", "Keep the slot", 168, 168, choice, 0, kNoYes},
};

// Annex 2, Table 19
Field sub_message(uint64_t timeout) {
  if (timeout == 1) return {"sub_message", "UTC hour and minute", 155, 168, number, 0, {}, describe_utc};
  return {"sub_message",
          timeout == 0       ? "Slot offset"
          : timeout % 2 == 0 ? "Slot number"
                             : "Received stations",
          155, 168};
}

Layout layout_of(const Bits& bits) {
  Layout layout;
  extend(layout, kHeader);
  const uint64_t type = bits.get(1, 6);
  if (type >= 1 && type <= 3 && bits.size() >= kReport[std::size(kReport) - 2].last) {
    extend(layout, kReport);
    if (type == 3) {
      extend(layout, kItdma);
    } else if (bits.size() >= kReportBits) {
      layout.push_back({"slot_timeout", "Slot time-out", 152, 154});
      layout.push_back(sub_message(bits.get(152, 154)));
    }
  } else if (type == 14 && bits.size() >= 40) {
    layout.push_back({"spare", "Spare", 39, 40, opaque});
    layout.push_back({"text", "Text", 41, 40 + (bits.size() - 40) / 6 * 6, ais_text});
  } else if (bits.size() > kHeaderBits) {
    layout.push_back({"data", "Not decoded", kHeaderBits + 1, bits.size(), opaque});
  }
  return layout;
}

PositionReport read_report(const Layout& layout, const Bits& bits) {
  const auto value = [&](std::string_view key) {
    return static_cast<int>(std::get<int64_t>(read_field(*find_field(layout, key), bits)));
  };
  PositionReport report{.status = value("status"), .time_stamp = value("time_stamp")};
  const Position position = {value("latitude") / kStepsPerDegree, value("longitude") / kStepsPerDegree};
  if (position.on_earth()) report.position = position;
  if (value("speed") != 1023) report.speed_kn = value("speed") / 10.0;
  if (value("course") < 3600) report.course_deg = value("course") / 10.0;
  if (find_field(layout, "slot_timeout") != nullptr) {
    report.comm_state = {value("sync_state"), value("slot_timeout"), value("sub_message")};
  }
  return report;
}

}  // namespace

Message decode(Bits bits) {
  Message message{
      .valid = true, .type = static_cast<int>(bits.get(1, 6)), .mmsi = static_cast<int>(bits.get(9, 38))};
  const Layout layout = layout_of(bits);
  if (find_field(layout, "status") != nullptr) message.report = read_report(layout, bits);
  if (const Field* text = find_field(layout, "text"))
    message.text = std::get<std::string>(read_field(*text, bits));
  message.bits = std::move(bits);
  return message;
}

std::vector<FieldView> explain(const Message& message) {
  return message.valid ? view_fields(layout_of(message.bits), message.bits) : std::vector<FieldView>{};
}

bool has_standard_length(const Bits& bits) {
  if (bits.size() < kHeaderBits) return false;
  const Type& type = type_of(static_cast<int64_t>(bits.get(1, 6)));
  return bits.size() >= type.least_bits && bits.size() <= type.most_bits;
}

Bits encode_position_report(int mmsi, const PositionReport& report) {
  const CommState state = report.comm_state.value_or(CommState{});
  FieldValues values = {{"message_type", 1},
                        {"mmsi", mmsi},
                        {"status", report.status},
                        {"time_stamp", report.time_stamp},
                        {"sync_state", state.sync_state},
                        {"slot_timeout", state.slot_timeout},
                        {"sub_message", state.sub_message}};
  if (report.position) {
    values["latitude"] = std::lround(report.position->latitude_deg * kStepsPerDegree);
    values["longitude"] = std::lround(report.position->longitude_deg * kStepsPerDegree);
  }
  if (report.speed_kn) values["speed"] = std::min(1022L, std::lround(*report.speed_kn * 10));
  if (report.course_deg) values["course"] = std::lround(*report.course_deg * 10) % 3600;
  Bits bits(kReportBits);
  write_fields(layout_of, values, bits);
  return bits;
}

Bits encode_safety_text(int mmsi, const std::string& text) {
  // A message is a whole number of bytes (Annex 2, 3.3.7).
  Bits bits((40 + 6 * static_cast<int>(text.size()) + 7) / 8 * 8);
  write_fields(layout_of, {{"message_type", 14}, {"mmsi", mmsi}, {"text", text}}, bits);
  return bits;
}

Station station_of(int mmsi) {
  switch (mmsi / 1000000) {
    case 970:
      return Station::sart;
    case 972:
      return Station::mob;
    case 974:
      return Station::epirb;
    default:
      return Station::other;
  }
}

std::string_view station_name(Station station) {
  constexpr Names kNames = {"", "SART", "MOB", "EPIRB"};
  return kNames[static_cast<int>(station)];
}

std::string_view channel_name(Channel channel) {
  constexpr Names kNames = {"", "A", "B"};
  return kNames[static_cast<int>(channel)];
}

}  // namespace bb::ais
