#include "blocks/messages/small_craft_call.h"

#include <fmt/format.h>

#include <cmath>

namespace bb::craft {
namespace {

constexpr int kAbsent = 9999;
constexpr int kNoQuadrant = 9;
/// Ten-thousandths of a minute.
constexpr long kStepsPerDegree = 600000;

/// Two decimal digits a character.
struct Part {
  std::string_view key;
  std::string_view label;
  size_t first;
  size_t count;
};
constexpr Part kType = {"call_type", "Call type", 0, 2};
constexpr Part kStation = {"station_id", "Station ID", 2, 5};
constexpr Part kAddressee = {"addressee", "Addressee", 7, 5};
constexpr Part kPosition = {"position", "Position", 7, 9};
constexpr Part kSpeed = {"speed", "Speed", 16, 2};
constexpr Part kCourse = {"course", "Course", 18, 2};
constexpr Part kSpare = {"spare", "Spare", 20, 1};
constexpr size_t kEmergencySize = 21;
constexpr size_t kDataStart = 12;

// Attachment 3, Table 1-1
struct Prefecture {
  int number;
  std::string_view code;
  std::string_view name;
};
constexpr Prefecture kPrefectures[] = {
    {10, "NG", "Niigata"},   {11, "NN", "Nagano"},   {12, "TG", "Tochigi"},   {13, "GM", "Gunma"},
    {14, "IG", "Ibaraki"},   {15, "CB", "Chiba"},    {16, "ST", "Saitama"},   {17, "TK", "Tokyo"},
    {18, "YN", "Yamanashi"}, {19, "KN", "Kanagawa"}, {20, "IK", "Ishikawa"},  {21, "TY", "Toyama"},
    {22, "GF", "Gifu"},      {23, "AC", "Aichi"},    {24, "SO", "Shizuoka"},  {25, "ME", "Mie"},
    {30, "FK", "Fukui"},     {31, "SG", "Shiga"},    {32, "KT", "Kyoto"},     {33, "HG", "Hyogo"},
    {34, "OS", "Osaka"},     {35, "NR", "Nara"},     {36, "WK", "Wakayama"},  {40, "SN", "Shimane"},
    {41, "TT", "Tottori"},   {42, "OY", "Okayama"},  {43, "HS", "Hiroshima"}, {44, "YG", "Yamaguchi"},
    {50, "EH", "Ehime"},     {51, "KA", "Kagawa"},   {52, "TO", "Tokushima"}, {53, "KO", "Kochi"},
    {60, "FO", "Fukuoka"},   {61, "OT", "Oita"},     {62, "KM", "Kumamoto"},  {63, "MZ", "Miyazaki"},
    {64, "KG", "Kagoshima"}, {65, "SA", "Saga"},     {66, "NS", "Nagasaki"},  {70, "AM", "Aomori"},
    {71, "AT", "Akita"},     {72, "IT", "Iwate"},    {73, "YM", "Yamagata"},  {74, "MG", "Miyagi"},
    {75, "FS", "Fukushima"}, {80, "HK", "Hokkaido"}, {90, "ON", "Okinawa"}};
// Table 1-2
constexpr std::string_view kKinds[] = {
    "fishing vessel", "pleasure craft", "other vessel", "", "", "group", "", "coast station", "", ""};

/// Empty if the packet lacks the part, or a character of it is over 99.
std::string digits_of(const Characters& packet, const Part& part) {
  std::string digits;
  for (size_t i = part.first; i < part.first + part.count; ++i) {
    if (i >= packet.size() || packet[i] > 99) return "";
    digits += fmt::format("{:02}", packet[i]);
  }
  return digits;
}

std::optional<int> number_of(const Characters& packet, const Part& part) {
  const std::string digits = digits_of(packet, part);
  return digits.empty() ? std::nullopt : std::optional(std::stoi(digits));
}

void append(const Part& part, const std::string& digits, Characters& packet) {
  if (digits.size() != 2 * part.count || digits.find_first_not_of("0123456789") != std::string::npos)
    throw FieldError(part.key, fmt::format("give {} digits", 2 * part.count));
  for (size_t i = 0; i < digits.size(); i += 2) packet.push_back(std::stoi(digits.substr(i, 2)));
}

// Attachment 4, 6
std::string position_digits(const std::optional<Position>& position) {
  if (!position) return std::string(18, '0' + kNoQuadrant);
  const long north = std::lround(std::abs(position->latitude_deg) * kStepsPerDegree);
  const long east = std::lround(std::abs(position->longitude_deg) * kStepsPerDegree);
  return fmt::format(
      "{}{:02}{:06}{:03}{:06}", (position->latitude_deg < 0 ? 2 : 0) + (position->longitude_deg < 0 ? 1 : 0),
      north / kStepsPerDegree, north % kStepsPerDegree, east / kStepsPerDegree, east % kStepsPerDegree);
}

std::optional<Position> position_in(const std::string& digits) {
  if (digits.empty() || digits[0] > '3' || digits[3] > '5' || digits[12] > '5') return std::nullopt;
  const auto degrees = [&](size_t first, size_t count) {
    return std::stoi(digits.substr(first, count)) +
           std::stod(digits.substr(first + count, 6)) / kStepsPerDegree;
  };
  const Position position = {degrees(1, 2) * (digits[0] >= '2' ? -1 : 1),
                             degrees(9, 3) * (digits[0] % 2 == 1 ? -1 : 1)};
  return position.on_earth() ? std::optional(position) : std::nullopt;
}

const Prefecture* prefecture_of(const std::string& id) {
  const auto* found = std::ranges::find(kPrefectures, std::stoi(id.substr(0, 2)), &Prefecture::number);
  return found == std::end(kPrefectures) ? nullptr : found;
}

void add_station_faults(const Part& part, const std::string& id, std::vector<std::string>& faults) {
  if (id.empty()) return faults.push_back(fmt::format("{} is not ten digits", part.label));
  if (kKinds[id[9] - '0'].empty())
    faults.push_back(fmt::format("{} has the undefined kind {}", part.label, id[9]));
  // The regulation's own coast station begins with 01.
  if (prefecture_of(id) == nullptr && id[9] <= '2')
    faults.push_back(fmt::format("{} names no prefecture", part.label));
}

}  // namespace

Characters encode(const Content& content) {
  Characters packet;
  append(kType, fmt::format("{:04}", content.type), packet);
  append(kStation, content.station_id, packet);
  if (!content.is_emergency()) {
    append(kAddressee, content.addressee, packet);
    if (std::ranges::any_of(content.data, [](int value) { return value > 126; }))
      throw FieldError("data", "characters run to 126, as 127 ends the call");
    packet.insert(packet.end(), content.data.begin(), content.data.end());
    return packet;
  }
  append(kPosition, position_digits(content.position), packet);
  append(
      kSpeed,
      fmt::format("{:04}", content.speed_kn ? std::min(1024L, std::lround(10 * *content.speed_kn)) : kAbsent),
      packet);
  append(kCourse, fmt::format("{:04}", content.course_deg ? std::lround(10 * *content.course_deg) : kAbsent),
         packet);
  append(kSpare, fmt::format("{:02}", content.spare), packet);
  return packet;
}

Content decode(const Characters& packet) {
  Content content{number_of(packet, kType).value_or(0), digits_of(packet, kStation)};
  if (!content.is_emergency()) {
    content.addressee = digits_of(packet, kAddressee);
    content.data.assign(packet.begin() + static_cast<long>(std::min(kDataStart, packet.size())),
                        packet.end());
    return content;
  }
  content.position = position_in(digits_of(packet, kPosition));
  if (const int speed = number_of(packet, kSpeed).value_or(kAbsent); speed <= 1024)
    content.speed_kn = speed / 10.0;
  if (const int course = number_of(packet, kCourse).value_or(kAbsent); course <= 3600)
    content.course_deg = course / 10.0;
  content.spare = number_of(packet, kSpare).value_or(0);
  return content;
}

std::vector<FieldView> explain(const Call& call) {
  if (!call.valid) return {};
  Bits bits;
  for (const uint8_t character : call.packet) bits.append(character, 7);
  std::vector<FieldView> views;
  const auto add = [&](const Part& part, const std::string& meaning) {
    const auto first = static_cast<int>(7 * part.first + 1);
    const auto last = static_cast<int>(7 * (part.first + part.count));
    if (last <= bits.size() && part.count > 0)
      views.push_back({part.key, part.label, first, last, bits.binary(first, last),
                       digits_of(call.packet, part), meaning});
  };
  const Content content = decode(call.packet);
  add(kType, fmt::format("{:04}: {}", content.type, describe_type(content.type)));
  add(kStation, describe_station(content.station_id));
  if (content.is_emergency()) {
    add(kPosition, content.position ? to_string(*content.position) : "no position");
    add(kSpeed, content.speed_kn ? fmt::format("{:.1f} kn", *content.speed_kn) : "not available");
    add(kCourse, content.course_deg ? fmt::format("{:.1f} deg", *content.course_deg) : "not available");
    add(kSpare, std::to_string(content.spare));
  } else {
    add(kAddressee, describe_station(content.addressee));
    add({"data", "Data", kDataStart, content.data.size()}, fmt::to_string(fmt::join(content.data, " ")));
  }
  return views;
}

std::vector<std::string> faults_in(const Characters& packet) {
  std::vector<std::string> faults;
  const Content content = decode(packet);
  if (!number_of(packet, kType)) faults.emplace_back("the call type is not four digits");
  add_station_faults(kStation, content.station_id, faults);
  if (!content.is_emergency()) {
    add_station_faults(kAddressee, content.addressee, faults);
    return faults;
  }
  if (packet.size() != kEmergencySize)
    return {fmt::format("it has {} characters instead of {}", packet.size(), kEmergencySize)};
  if (!content.position && packet[kPosition.first] / 10 != kNoQuadrant)
    faults.emplace_back("the position is out of range");
  if (!content.speed_kn && number_of(packet, kSpeed) != kAbsent)
    faults.emplace_back("the speed is out of range");
  if (!content.course_deg && number_of(packet, kCourse) != kAbsent)
    faults.emplace_back("the course is out of range");
  if (!number_of(packet, kSpare)) faults.emplace_back("the spare character is over 99");
  return faults;
}

std::string describe_station(const std::string& id) {
  if (id.empty()) return "not ten digits";
  const Prefecture* prefecture = prefecture_of(id);
  const std::string_view kind = kKinds[id[9] - '0'];
  // A fishing vessel's registration begins with its class.
  const std::string registration = id[9] == '0' && prefecture != nullptr
                                       ? fmt::format("{}{}-{}", prefecture->code, id[2], id.substr(3, 6))
                                       : "number " + std::to_string(std::stoi(id.substr(2, 7)));
  return fmt::format("{}: {}{}{}, {}", id, prefecture != nullptr ? prefecture->name : "",
                     prefecture != nullptr ? ", " : "", registration, kind.empty() ? "undefined kind" : kind);
}

std::string_view describe_type(int type) {
  return type == kSensorCall   ? "emergency, from a transmitter that is worn"
         : type == kSwitchCall ? "emergency, from the switch"
         : type == kTestCall   ? "test"
                               : "data";
}

double channel_near(double frequency_hz) {
  // The regulation's lists are runs of 8 kHz steps with gaps; the gaps are not told apart.
  constexpr std::pair<double, double> kRunsKhz[] = {
      {26760, 26944}, {27524, 27988}, {39080, 39616}, {39688, 39928}};
  std::vector<double> channels_khz = {157930, 158090, 158170, 158490, 158570, 158810, 158850, 158890, 159210};
  for (const auto& [first, last] : kRunsKhz)
    channels_khz.push_back(std::clamp(first + 8 * std::round((frequency_hz / 1e3 - first) / 8), first, last));
  return 1e3 *
         std::ranges::min(channels_khz, {}, [&](double khz) { return std::abs(1e3 * khz - frequency_hz); });
}

}  // namespace bb::craft
