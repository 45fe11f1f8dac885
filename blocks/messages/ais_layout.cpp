#include "blocks/messages/ais_layout.h"

#include <fmt/core.h>

#include <cmath>

#include "blocks/coding/countries.h"
#include "blocks/messages/ais_message.h"

namespace bb::ais {
namespace {

using enum Coding;
using Names = std::string_view[];
using Describe = std::string (*)(int64_t);

/// Table 46, with each type's least and greatest length in bits.
struct Type {
  std::string_view name;
  int least_bits;
  int most_bits;
};
constexpr Type kTypes[] = {
    {N_("undefined"), 1, 0},
    {N_("position report"), 168, 168},
    {N_("position report, assigned"), 168, 168},
    {N_("position report, special"), 168, 168},
    {N_("base station report"), 168, 168},
    {N_("static and voyage data"), 424, 424},
    {N_("addressed binary message"), 88, 1008},
    {N_("binary acknowledgement"), 72, 168},
    {N_("binary broadcast"), 56, 1008},
    {N_("SAR aircraft position report"), 168, 168},
    {N_("UTC inquiry"), 72, 72},
    {N_("UTC response"), 168, 168},
    {N_("addressed safety message"), 72, 1008},
    {N_("safety acknowledgement"), 72, 168},
    {N_("safety broadcast"), 40, 1008},
    {N_("interrogation"), 88, 160},
    {N_("assigned mode command"), 96, 144},
    {N_("DGNSS broadcast"), 80, 816},
    {N_("Class B position report"), 168, 168},
    {N_("extended Class B report"), 312, 312},
    {N_("data link management"), 72, 160},
    {N_("aid to navigation"), 272, 360},
    {N_("channel management"), 168, 168},
    {N_("group assignment"), 160, 160},
    {N_("static data report"), 160, 168},
    {N_("single-slot binary message"), 40, 168},
    {N_("multi-slot binary message"), 60, 1064},
    {N_("long-range position report"), 96, 96},
};
const Type& type_of(int64_t type) { return kTypes[type < std::ssize(kTypes) ? type : 0]; }

// Table 48
constexpr Names kStatuses = {N_("under way using engine"),
                             N_("at anchor"),
                             N_("not under command"),
                             N_("restricted manoeuvrability"),
                             N_("constrained by draught"),
                             N_("moored"),
                             N_("aground"),
                             N_("fishing"),
                             N_("under way sailing"),
                             N_("reserved"),
                             N_("reserved"),
                             N_("towing astern"),
                             N_("pushing ahead or towing alongside"),
                             N_("reserved"),
                             N_("SART, MOB or EPIRB active"),
                             N_("undefined, or SART, MOB or EPIRB under test")};
constexpr Names kAccuracies = {N_("low, over 10 m"), N_("high, within 10 m")};
constexpr Names kManoeuvres = {N_("not available"), N_("none"), N_("special manoeuvre")};
constexpr Names kRaim = {N_("not in use"), N_("in use")};
constexpr Names kSyncStates = {N_("UTC direct"), N_("UTC indirect"), N_("synchronised to a base station"),
                               N_("synchronised to another station, or to none")};

std::string describe_type(int64_t type) { return fmt::format("{}: {}", type, type_of(type).name); }
std::string describe_mmsi(int64_t mmsi) {
  // 970, 972 and 974 are not country codes.
  std::string_view name = station_name(station_of(static_cast<int>(mmsi)));
  if (name.empty()) name = country_name(static_cast<int>(mmsi / 1000000));
  return name.empty() ? fmt::format("{:09}", mmsi) : fmt::format("{:09} ({})", mmsi, name);
}
std::string describe_turn(int64_t value) {
  if (value == -128) return N_("not available");
  const char* side = value < 0 ? "left" : "right";
  if (std::abs(value) == 127) return fmt::format("over 10 deg/min {}", side);
  return value == 0 ? N_("not turning") : fmt::format("{:.0f} deg/min {}", std::pow(value / 4.733, 2), side);
}
std::string describe_speed(int64_t value) {
  return value == 1023 ? N_("not available")
                       : fmt::format("{:.1f} kn{}", value / 10.0, value == 1022 ? " or more" : "");
}
std::string describe_course(int64_t value) {
  return value >= 3600 ? N_("not available") : fmt::format("{:.1f} deg", value / 10.0);
}
std::string describe_heading(int64_t value) {
  return value >= 360 ? N_("not available") : fmt::format("{} deg", value);
}
template <int kLimitDeg, char kPositive, char kNegative, int kSteps>
std::string describe_angle(int64_t value) {
  const double angle_deg = static_cast<double>(value) / kSteps;
  if (std::abs(angle_deg) > kLimitDeg)
    return angle_deg == kLimitDeg + 1 ? N_("not available") : N_("out of range");
  return fmt::format("{:.5f} {}", std::abs(angle_deg), value < 0 ? kNegative : kPositive);
}
std::string describe_time_stamp(int64_t value) {
  constexpr Names kSpecial = {N_("not available"), N_("manual input"), N_("dead reckoning"),
                              N_("positioning system inoperative")};
  return value < 60 ? fmt::format("second {}", value) : std::string(kSpecial[value - 60]);
}
std::string describe_utc(int64_t value) {
  return fmt::format("{:02}:{:02} UTC", value >> 9, value >> 2 & 127);
}

// Tables 51, 74, 75, 76 and 77
constexpr Names kFixDevices = {N_("undefined"),
                               "GPS",
                               "GLONASS",
                               N_("GPS and GLONASS"),
                               N_("Loran-C"),
                               N_("Chayka"),
                               N_("integrated navigation system"),
                               N_("surveyed"),
                               N_("Galileo"),
                               "",
                               "",
                               "",
                               "",
                               "",
                               "",
                               N_("internal GNSS")};
constexpr Names kAids = {N_("not specified"),
                         N_("reference point"),
                         N_("racon"),
                         N_("fixed offshore structure"),
                         N_("emergency wreck buoy"),
                         N_("light"),
                         N_("light with sectors"),
                         N_("leading light, front"),
                         N_("leading light, rear"),
                         N_("beacon, cardinal north"),
                         N_("beacon, cardinal east"),
                         N_("beacon, cardinal south"),
                         N_("beacon, cardinal west"),
                         N_("beacon, port hand"),
                         N_("beacon, starboard hand"),
                         N_("beacon, preferred channel to port"),
                         N_("beacon, preferred channel to starboard"),
                         N_("beacon, isolated danger"),
                         N_("beacon, safe water"),
                         N_("beacon, special mark"),
                         N_("cardinal mark north"),
                         N_("cardinal mark east"),
                         N_("cardinal mark south"),
                         N_("cardinal mark west"),
                         N_("port hand mark"),
                         N_("starboard hand mark"),
                         N_("preferred channel to port"),
                         N_("preferred channel to starboard"),
                         N_("isolated danger"),
                         N_("safe water"),
                         N_("special mark"),
                         N_("light vessel or rig")};
constexpr Names kModes = {N_("sends on A and B"), N_("sends on A"), N_("sends on B")};
constexpr Names kPowers = {N_("high"), N_("low")};
constexpr Names kStationTypes = {N_("all mobiles"),
                                 N_("Class A"),
                                 N_("all Class B"),
                                 N_("SAR aircraft"),
                                 N_("Class B SO"),
                                 N_("Class B CS"),
                                 N_("inland waterways"),
                                 N_("regional"),
                                 N_("regional"),
                                 N_("regional"),
                                 N_("a base station's coverage")};
constexpr Names kIntervals = {
    N_("autonomous"),   "10 min",          "6 min", "3 min", "1 min", "30 s", "15 s", "10 s", "5 s",
    N_("next shorter"), N_("next longer"), "2 s"};
constexpr Names kAccesses = {"SOTDMA", "ITDMA"};
constexpr Names kUnits = {"SOTDMA", N_("carrier sense")};
constexpr Names kTerminals = {N_("ready"), N_("not ready")};
constexpr Names kParts = {"A", "B"};
constexpr Names kAltitudeSensors = {"GNSS", N_("barometric")};

// Table 53
std::string describe_ship(int64_t type) {
  constexpr Names kGroups = {"",
                             "",
                             N_("wing in ground"),
                             "",
                             N_("high-speed craft"),
                             "",
                             N_("passenger ship"),
                             N_("cargo ship"),
                             N_("tanker"),
                             N_("other ship")};
  constexpr Names kThirties = {N_("fishing"),
                               N_("towing"),
                               N_("long or wide tow"),
                               N_("dredging"),
                               N_("diving"),
                               N_("military"),
                               N_("sailing"),
                               N_("pleasure craft"),
                               "",
                               ""};
  constexpr Names kFifties = {
      N_("pilot vessel"),      N_("search and rescue"), N_("tug"),   N_("port tender"),
      N_("anti-pollution"),    N_("law enforcement"),   N_("local"), N_("local"),
      N_("medical transport"), N_("of a neutral state")};
  if (type == 0) return N_("not stated");
  const std::string_view name = type > 99        ? ""
                                : type / 10 == 3 ? kThirties[type % 10]
                                : type / 10 == 5 ? kFifties[type % 10]
                                                 : kGroups[type / 10];
  return fmt::format("{}: {}", type, name.empty() ? "reserved" : name);
}
template <int kAbsent>
std::string describe_count(int64_t value) {
  return value == kAbsent ? N_("not available") : std::to_string(value);
}
std::string describe_draught(int64_t value) {
  return value == 0 ? N_("not available") : fmt::format("{:.1f} m", value / 10.0);
}

/// Rows in the order sent, each after the last.
class Rows {
 public:
  explicit Rows(const Bits& bits) : bits_(bits) {}

  /// A text is cut to the characters that are there; any other row that is not whole is left out.
  void add(Field field, int width) {
    field.first = next_;
    next_ += width;
    field.last = next_ - 1;
    if (field.coding == ais_text && field.first <= bits_.size() + 1)
      field.last = field.first - 1 + std::min(width, bits_.size() + 1 - field.first) / 6 * 6;
    if (field.last <= bits_.size()) layout_.push_back(field);
  }
  void count(std::string_view key, std::string_view label, int width, uint64_t usual = 0,
             Describe describe = nullptr) {
    add({key, label, 0, 0, number, usual, {}, describe}, width);
  }
  void pick(std::string_view key, std::string_view label, int width, std::span<const std::string_view> names,
            uint64_t usual = 0) {
    add({key, label, 0, 0, choice, usual, names}, width);
  }
  void flag(std::string_view key, std::string_view label) { pick(key, label, 1, kNoYes); }
  void text(std::string_view key, std::string_view label, int characters) {
    add({key, label, 0, 0, ais_text}, 6 * characters);
  }
  void spare(int width) { add({"spare", N_("Spare"), 0, 0, opaque}, width); }
  void station(std::string_view key, std::string_view label) { count(key, label, 30, 0, describe_mmsi); }
  void rest(std::string_view label) {
    if (left() > 0) add({"data", label, 0, 0, opaque}, left());
  }
  template <int kSteps>
  void place(std::string_view longitude, std::string_view latitude, std::string_view east,
             std::string_view north) {
    constexpr int kWidth = kSteps == kStepsPerDegree ? 28 : 18;
    add({longitude, east, 0, 0, signed_number, 181 * kSteps, {}, describe_angle<180, 'E', 'W', kSteps>},
        kWidth);
    add({latitude, north, 0, 0, signed_number, 91 * kSteps, {}, describe_angle<90, 'N', 'S', kSteps>},
        kWidth - 1);
  }

  int left() const { return bits_.size() + 1 - next_; }
  /// 0 beyond the message's end.
  uint64_t peek(int first, int last) const { return last <= bits_.size() ? bits_.get(first, last) : 0; }
  Layout take() { return std::move(layout_); }

 private:
  const Bits& bits_;
  Layout layout_;
  int next_ = 1;
};

void add_position(Rows& rows) {
  rows.pick("accuracy", N_("Position accuracy"), 1, kAccuracies);
  rows.place<kStepsPerDegree>("longitude", "latitude", N_("Longitude"), N_("Latitude"));
}
void add_time_stamp(Rows& rows) { rows.count("time_stamp", N_("Time stamp"), 6, 60, describe_time_stamp); }
void add_raim(Rows& rows) { rows.pick("raim", "RAIM", 1, kRaim); }
void add_fix_device(Rows& rows) { rows.pick("fix_device", N_("Position fixing device"), 4, kFixDevices); }
void add_ship_type(Rows& rows) { rows.count("ship_type", N_("Type of ship and cargo"), 8, 0, describe_ship); }

void add_motion(Rows& rows) {
  rows.count("speed", N_("Speed over ground"), 10, 1023, describe_speed);
  add_position(rows);
  rows.count("course", N_("Course over ground"), 12, 3600, describe_course);
  rows.count("heading", N_("True heading"), 9, 511, describe_heading);
  add_time_stamp(rows);
}

void add_dimensions(Rows& rows) {
  rows.count("to_bow", N_("Metres to the bow"), 9);
  rows.count("to_stern", N_("Metres to the stern"), 9);
  rows.count("to_port", N_("Metres to port"), 6);
  rows.count("to_starboard", N_("Metres to starboard"), 6);
  add_fix_device(rows);
}

void add_area(Rows& rows) {
  rows.place<kAreaStepsPerDegree>("east", "north", N_("Eastern edge"), N_("Northern edge"));
  rows.place<kAreaStepsPerDegree>("west", "south", N_("Western edge"), N_("Southern edge"));
}

void add_day(Rows& rows) {
  rows.count("month", N_("UTC month"), 4, 0, describe_count<0>);
  rows.count("day", N_("UTC day"), 5, 0, describe_count<0>);
  rows.count("hour", N_("UTC hour"), 5, 24, describe_count<24>);
  rows.count("minute", N_("UTC minute"), 6, 60, describe_count<60>);
}

// Annex 2, 3.3.7.2.2 and 3.3.7.3.2
void add_comm_state(Rows& rows, bool is_itdma) {
  rows.pick("sync_state", N_("Sync state"), 2, kSyncStates);
  if (is_itdma) {
    rows.count("slot_increment", N_("Slot increment"), 13);
    rows.count("slot_count", N_("Number of slots"), 3);
    return rows.flag("keep", N_("Keep the slot"));
  }
  if (rows.left() < 17) return;
  const uint64_t timeout = rows.peek(152, 154);
  rows.count("slot_timeout", N_("Slot time-out"), 3);
  if (timeout == 1) return rows.count("sub_message", N_("UTC hour and minute"), 14, 0, describe_utc);
  rows.count("sub_message",
             timeout == 0       ? N_("Slot offset")
             : timeout % 2 == 0 ? N_("Slot number")
                                : N_("Received stations"),
             14);
}

void add_chosen_comm_state(Rows& rows) {
  rows.flag("assigned", N_("Assigned mode"));
  add_raim(rows);
  rows.pick("access", N_("Communication state"), 1, kAccesses);
  add_comm_state(rows, rows.peek(149, 149) == 1);
}

void position_report(Rows& rows) {
  rows.pick("status", N_("Navigational status"), 4, kStatuses, 15);
  rows.add({"turn", N_("Rate of turn"), 0, 0, signed_number, 128, {}, describe_turn}, 8);
  add_motion(rows);
  rows.pick("manoeuvre", N_("Manoeuvre"), 2, kManoeuvres);
  rows.spare(3);
  add_raim(rows);
  add_comm_state(rows, rows.peek(1, 6) == 3);
}

void base_report(Rows& rows) {
  rows.count("year", N_("UTC year"), 14, 0, describe_count<0>);
  add_day(rows);
  rows.count("second", N_("UTC second"), 6, 60, describe_count<60>);
  add_position(rows);
  add_fix_device(rows);
  rows.flag("long_range", N_("Message 27 is asked for"));
  rows.spare(9);
  add_raim(rows);
  add_comm_state(rows, false);
}

void voyage(Rows& rows) {
  rows.count("version", N_("AIS version"), 2);
  rows.count("imo", N_("IMO number"), 30, 0, describe_count<0>);
  rows.text("call_sign", N_("Call sign"), 7);
  rows.text("name", N_("Name"), 20);
  add_ship_type(rows);
  add_dimensions(rows);
  add_day(rows);
  rows.count("draught", N_("Draught"), 8, 0, describe_draught);
  rows.text("destination", N_("Destination"), 20);
  rows.pick("dte", N_("Data terminal"), 1, kTerminals, 1);
  rows.spare(1);
}

void binary_broadcast(Rows& rows) {
  rows.spare(2);
  rows.count("dac", N_("Designated area code"), 10);
  rows.count("function", N_("Function identifier"), 6);
  rows.rest(N_("Application data"));
}

void aircraft(Rows& rows) {
  rows.count("altitude", N_("Altitude, m"), 12, 4095, describe_count<4095>);
  rows.count("air_speed", N_("Speed over ground, kn"), 10, 1023, describe_count<1023>);
  add_position(rows);
  rows.count("course", N_("Course over ground"), 12, 3600, describe_course);
  add_time_stamp(rows);
  rows.pick("altitude_sensor", N_("Altitude sensor"), 1, kAltitudeSensors);
  rows.spare(7);
  rows.pick("dte", N_("Data terminal"), 1, kTerminals, 1);
  rows.spare(3);
  add_chosen_comm_state(rows);
}

void safety_text(Rows& rows) {
  if (rows.peek(1, 6) == 12) {
    rows.count("sequence", N_("Sequence number"), 2);
    rows.station("mmsi_1", N_("Destination"));
    rows.flag("retransmitted", N_("Retransmitted"));
  }
  rows.spare(rows.peek(1, 6) == 12 ? 1 : 2);
  if (rows.left() >= 0) rows.text("text", N_("Text"), rows.left() / 6);
}

constexpr Names kDestinations = {"mmsi_1", "mmsi_2", "mmsi_3", "mmsi_4"};

void acknowledgement(Rows& rows) {
  constexpr Names kSequences = {"sequence_1", "sequence_2", "sequence_3", "sequence_4"};
  rows.spare(2);
  for (int i = 0; i < 4; ++i) {
    rows.station(kDestinations[i], N_("Destination"));
    rows.count(kSequences[i], N_("Sequence number"), 2);
  }
}

void interrogation(Rows& rows) {
  constexpr Names kTypeKeys = {"type_1_1", "type_1_2", "type_2_1"};
  constexpr Names kOffsets = {"offset_1_1", "offset_1_2", "offset_2_1"};
  for (int i = 0; i < 3; ++i) {
    rows.spare(2);
    if (i != 1) rows.station(kDestinations[i / 2], N_("Interrogated station"));
    rows.count(kTypeKeys[i], N_("Message asked for"), 6);
    rows.count(kOffsets[i], N_("Slot offset of the answer"), 12);
  }
}

void corrections(Rows& rows) {
  rows.spare(2);
  rows.place<kAreaStepsPerDegree>("station_longitude", "station_latitude", N_("Longitude"), N_("Latitude"));
  rows.spare(5);
  rows.rest(N_("Differential corrections"));
}

void long_range_report(Rows& rows) {
  rows.pick("accuracy", N_("Position accuracy"), 1, kAccuracies);
  add_raim(rows);
  rows.pick("status", N_("Navigational status"), 4, kStatuses, 15);
  rows.place<kAreaStepsPerDegree>("coarse_longitude", "coarse_latitude", N_("Longitude"), N_("Latitude"));
  rows.count("whole_speed", N_("Speed over ground"), 6, 63,
             [](int64_t value) { return describe_speed(value == 63 ? 1023 : 10 * value); });
  rows.count("whole_course", N_("Course over ground"), 9, 511,
             [](int64_t value) { return describe_course(std::min<int64_t>(3600, 10 * value)); });
  rows.pick("is_late", N_("Position older than 5 s"), 1, kNoYes);
  rows.spare(1);
}

void class_b_report(Rows& rows) {
  rows.spare(8);
  add_motion(rows);
  rows.spare(2);
  rows.pick("carrier_sense", N_("Kind of unit"), 1, kUnits);
  rows.flag("display", N_("Has a display"));
  rows.flag("dsc", N_("Has DSC"));
  rows.flag("whole_band", N_("Covers the whole marine band"));
  rows.flag("message_22", N_("Obeys message 22"));
  add_chosen_comm_state(rows);
}

void extended_report(Rows& rows) {
  rows.spare(8);
  add_motion(rows);
  rows.spare(4);
  rows.text("name", N_("Name"), 20);
  add_ship_type(rows);
  add_dimensions(rows);
  add_raim(rows);
  rows.pick("dte", N_("Data terminal"), 1, kTerminals, 1);
  rows.flag("assigned", N_("Assigned mode"));
  rows.spare(4);
}

void reservations(Rows& rows) {
  constexpr std::string_view kKeys[4][4] = {{"offset_1", "slots_1", "timeout_1", "increment_1"},
                                            {"offset_2", "slots_2", "timeout_2", "increment_2"},
                                            {"offset_3", "slots_3", "timeout_3", "increment_3"},
                                            {"offset_4", "slots_4", "timeout_4", "increment_4"}};
  rows.spare(2);
  for (const auto& keys : kKeys) {
    if (rows.left() < 30) return;
    rows.count(keys[0], N_("Offset of the reserved block"), 12);
    rows.count(keys[1], N_("Its slots"), 4);
    rows.count(keys[2], N_("Its time-out, min"), 3);
    rows.count(keys[3], N_("Slots until it repeats"), 11);
  }
}

void aid(Rows& rows) {
  rows.pick("aid_type", N_("Type of aid"), 5, kAids);
  rows.text("name", N_("Name"), 20);
  add_position(rows);
  add_dimensions(rows);
  add_time_stamp(rows);
  rows.flag("off_position", N_("Off its position"));
  rows.count("aid_status", N_("Status bits"), 8);
  add_raim(rows);
  rows.flag("virtual", N_("Virtual"));
  rows.flag("assigned", N_("Assigned mode"));
  rows.spare(1);
  if (rows.left() >= 6) rows.text("name_extension", N_("Name, continued"), 14);
}

void channel_management(Rows& rows) {
  rows.spare(2);
  rows.count("channel_a", N_("Channel A"), 12, 2087);
  rows.count("channel_b", N_("Channel B"), 12, 2088);
  rows.pick("mode", N_("Channels in use"), 4, kModes);
  rows.pick("power", N_("Power"), 1, kPowers);
  if (rows.peek(140, 140) == 0) add_area(rows);
  for (int i = 0; i < 2 && rows.peek(140, 140) == 1; ++i) {
    rows.station(kDestinations[i], N_("Destination"));
    rows.spare(5);
  }
  rows.flag("addressed", N_("Addressed to stations"));
  rows.flag("narrow_a", N_("Channel A is 12.5 kHz wide"));
  rows.flag("narrow_b", N_("Channel B is 12.5 kHz wide"));
  rows.count("zone", N_("Transitional zone, NM less 1"), 3, 4);
  rows.spare(23);
}

void group_assignment(Rows& rows) {
  rows.spare(2);
  add_area(rows);
  rows.pick("station_type", N_("Stations"), 4, kStationTypes);
  add_ship_type(rows);
  rows.spare(22);
  rows.pick("mode", N_("Channels in use"), 2, kModes);
  rows.pick("interval", N_("Reporting interval"), 4, kIntervals);
  rows.count("quiet", N_("Quiet time, min"), 4);
  rows.spare(6);
}

void static_data(Rows& rows) {
  rows.pick("part", N_("Part"), 2, kParts);
  if (rows.peek(39, 40) == 0) return rows.text("name", N_("Name"), 20);
  if (rows.peek(39, 40) > 1) return rows.rest(N_("Not decoded"));
  add_ship_type(rows);
  rows.text("maker", N_("Maker"), 3);
  rows.count("model", N_("Model"), 4);
  rows.count("serial", N_("Serial number"), 20);
  rows.text("call_sign", N_("Call sign"), 7);
  add_dimensions(rows);
  rows.spare(2);
}

}  // namespace

Layout layout_of(const Bits& bits) {
  static const std::map<uint64_t, void (*)(Rows&)> bodies = {{1, position_report},
                                                             {2, position_report},
                                                             {3, position_report},
                                                             {4, base_report},
                                                             {5, voyage},
                                                             {7, acknowledgement},
                                                             {8, binary_broadcast},
                                                             {9, aircraft},
                                                             {11, base_report},
                                                             {12, safety_text},
                                                             {13, acknowledgement},
                                                             {14, safety_text},
                                                             {15, interrogation},
                                                             {17, corrections},
                                                             {18, class_b_report},
                                                             {19, extended_report},
                                                             {20, reservations},
                                                             {21, aid},
                                                             {22, channel_management},
                                                             {23, group_assignment},
                                                             {24, static_data},
                                                             {27, long_range_report}};
  Rows rows(bits);
  rows.count("message_type", N_("Message type"), 6, 0, describe_type);
  rows.count("repeat", N_("Repeat indicator"), 2);
  rows.station("mmsi", N_("User ID"));
  const auto body = bodies.find(rows.peek(1, 6));
  body != bodies.end() ? body->second(rows) : rows.rest(N_("Not decoded"));
  return rows.take();
}

bool has_standard_length(const Bits& bits) {
  if (bits.size() < kHeaderBits) return false;
  const Type& type = type_of(static_cast<int64_t>(bits.get(1, 6)));
  return bits.size() >= type.least_bits && bits.size() <= type.most_bits;
}

std::string_view name_of_type(int type) { return type_of(type).name; }

}  // namespace bb::ais
