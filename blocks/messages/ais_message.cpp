#include "blocks/messages/ais_message.h"

#include <cmath>

#include "blocks/messages/ais_layout.h"

namespace bb::ais {
namespace {

using Names = std::string_view[];

constexpr int kReportBits = 168;

PositionReport read_report(const Fields& fields) {
  PositionReport report{fields.number("status").value_or(kStatusUndefined), fields.position()};
  report.time_stamp = *fields.number("time_stamp");
  if (const int speed = fields.number("speed").value_or(1023); speed != 1023) report.speed_kn = speed / 10.0;
  if (const int course = *fields.number("course"); course < 3600) report.course_deg = course / 10.0;
  if (const auto timeout = fields.number("slot_timeout"))
    report.comm_state = {*fields.number("sync_state"), *timeout, *fields.number("sub_message")};
  return report;
}

}  // namespace

Fields::Fields(const Bits& bits) : bits_(bits), layout_(layout_of(bits)) {}

std::optional<int> Fields::number(std::string_view key) const {
  const Field* field = find_field(layout_, key);
  if (field == nullptr) return std::nullopt;
  return static_cast<int>(std::get<int64_t>(read_field(*field, bits_)));
}

std::optional<std::string> Fields::text(std::string_view key) const {
  const Field* field = find_field(layout_, key);
  return field == nullptr ? std::nullopt : std::optional(std::get<std::string>(read_field(*field, bits_)));
}

std::optional<Position> Fields::position() const {
  const bool is_coarse = number("coarse_latitude").has_value();
  if (!is_coarse && !number("latitude")) return std::nullopt;
  const Position position = is_coarse ? Position{1.0 * *number("coarse_latitude") / kAreaStepsPerDegree,
                                                 1.0 * *number("coarse_longitude") / kAreaStepsPerDegree}
                                      : Position{1.0 * *number("latitude") / kStepsPerDegree,
                                                 1.0 * *number("longitude") / kStepsPerDegree};
  return position.on_earth() ? std::optional(position) : std::nullopt;
}

bool Fields::covers(Position position) const {
  if (!number("south")) return false;
  const auto edge_deg = [&](std::string_view key) { return 1.0 * *number(key) / kAreaStepsPerDegree; };
  return is_in_area(position, {edge_deg("north"), edge_deg("east")}, {edge_deg("south"), edge_deg("west")});
}

Message decode(Bits bits) {
  Message message{
      .valid = true, .type = static_cast<int>(bits.get(1, 6)), .mmsi = static_cast<int>(bits.get(9, 38))};
  const Fields fields(bits);
  // Some devices stop short of the communication state.
  if (fields.number("heading") && fields.number("raim")) message.report = read_report(fields);
  message.text = fields.text("text");
  message.bits = std::move(bits);
  return message;
}

std::vector<FieldView> explain(const Message& message) {
  return message.valid ? view_fields(layout_of(message.bits), message.bits) : std::vector<FieldView>{};
}

Bits encode(const FieldValues& values, int size) {
  Bits bits(size);
  // This flag of message 22 comes after the fields whose meaning it decides.
  if (const auto flag = values.find("addressed"); flag != values.end() && size >= 140)
    bits.set(140, 140, flag->second == FieldValue(1) ? 1 : 0);
  write_fields(layout_of, values, bits);
  return bits;
}

FieldValues motion_values(const PositionReport& report) {
  FieldValues values = {{"time_stamp", report.time_stamp}};
  if (report.position) values.merge(position_values(*report.position));
  if (report.speed_kn) values["speed"] = std::min(1022L, std::lround(*report.speed_kn * 10));
  if (report.course_deg) values["course"] = std::lround(*report.course_deg * 10) % 3600;
  return values;
}

FieldValues position_values(Position position) {
  return {{"latitude", std::lround(position.latitude_deg * kStepsPerDegree)},
          {"longitude", std::lround(position.longitude_deg * kStepsPerDegree)}};
}

Bits encode_position_report(int mmsi, const PositionReport& report) {
  const CommState state = report.comm_state.value_or(CommState{});
  FieldValues values = {{"message_type", 1},
                        {"mmsi", mmsi},
                        {"status", report.status},
                        {"sync_state", state.sync_state},
                        {"slot_timeout", state.slot_timeout},
                        {"sub_message", state.sub_message}};
  values.merge(motion_values(report));
  return encode(values, kReportBits);
}

Bits encode_safety_text(int mmsi, const std::string& text) {
  // A message is a whole number of bytes (Annex 2, 3.3.7).
  return encode({{"message_type", 14}, {"mmsi", mmsi}, {"text", text}},
                (40 + 6 * static_cast<int>(text.size()) + 7) / 8 * 8);
}

std::optional<double> frequency_of_number(int number) {
  // RR Appendix 18 interleaves 60 to 88 with 1 to 28; 2000 more is the coast station's side of a duplex pair.
  const int channel = number % 1000;
  if (number > 2999 || channel < 1 || channel > 88 || (channel > 28 && channel < 60)) return std::nullopt;
  return (channel < 60 ? 156e6 + 50e3 * channel : 156.025e6 + 50e3 * (channel - 60)) +
         (number > 2000 ? 4.6e6 : 0);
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
