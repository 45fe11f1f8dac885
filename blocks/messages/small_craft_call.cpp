#include "blocks/messages/small_craft_call.h"

#include <fmt/format.h>

#include <algorithm>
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
constexpr Part kType = {"call_type", N_("Call type"), 0, 2};
constexpr Part kStation = {"station_id", N_("Station ID"), 2, 5};
constexpr Part kAddressee = {"addressee", N_("Addressee"), 7, 5};
constexpr Part kPosition = {"position", N_("Position"), 7, 9};
constexpr Part kSpeed = {"speed", N_("Speed"), 16, 2};
constexpr Part kCourse = {"course", N_("Course"), 18, 2};
constexpr Part kSpare = {"spare", N_("Spare"), 20, 1};
constexpr size_t kEmergencySize = 21;
constexpr size_t kDataStart = 12;

// Attachment 3, Table 1-1
struct Prefecture {
  int number;
  std::string_view code;
  std::string_view name;
};
constexpr Prefecture kPrefectures[] = {
    {10, "NG", N_("Niigata")},   {11, "NN", N_("Nagano")},   {12, "TG", N_("Tochigi")},
    {13, "GM", N_("Gunma")},     {14, "IG", N_("Ibaraki")},  {15, "CB", N_("Chiba")},
    {16, "ST", N_("Saitama")},   {17, "TK", N_("Tokyo")},    {18, "YN", N_("Yamanashi")},
    {19, "KN", N_("Kanagawa")},  {20, "IK", N_("Ishikawa")}, {21, "TY", N_("Toyama")},
    {22, "GF", N_("Gifu")},      {23, "AC", N_("Aichi")},    {24, "SO", N_("Shizuoka")},
    {25, "ME", N_("Mie")},       {30, "FK", N_("Fukui")},    {31, "SG", N_("Shiga")},
    {32, "KT", N_("Kyoto")},     {33, "HG", N_("Hyogo")},    {34, "OS", N_("Osaka")},
    {35, "NR", N_("Nara")},      {36, "WK", N_("Wakayama")}, {40, "SN", N_("Shimane")},
    {41, "TT", N_("Tottori")},   {42, "OY", N_("Okayama")},  {43, "HS", N_("Hiroshima")},
    {44, "YG", N_("Yamaguchi")}, {50, "EH", N_("Ehime")},    {51, "KA", N_("Kagawa")},
    {52, "TO", N_("Tokushima")}, {53, "KO", N_("Kochi")},    {60, "FO", N_("Fukuoka")},
    {61, "OT", N_("Oita")},      {62, "KM", N_("Kumamoto")}, {63, "MZ", N_("Miyazaki")},
    {64, "KG", N_("Kagoshima")}, {65, "SA", N_("Saga")},     {66, "NS", N_("Nagasaki")},
    {70, "AM", N_("Aomori")},    {71, "AT", N_("Akita")},    {72, "IT", N_("Iwate")},
    {73, "YM", N_("Yamagata")},  {74, "MG", N_("Miyagi")},   {75, "FS", N_("Fukushima")},
    {80, "HK", N_("Hokkaido")},  {90, "ON", N_("Okinawa")}};
// Table 1-2
constexpr std::string_view kKinds[] = {N_("fishing vessel"),
                                       N_("pleasure craft"),
                                       N_("other vessel"),
                                       "",
                                       "",
                                       N_("group"),
                                       "",
                                       N_("coast station"),
                                       "",
                                       ""};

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

void add_station_faults(const Part& part, const std::string& id, Phrases& faults) {
  if (id.empty()) return faults.push_back(phrase("{} is not ten digits", looked_up(part.label)));
  if (kKinds[id[9] - '0'].empty())
    faults.push_back(phrase("{} has the undefined kind {}", looked_up(part.label), id.substr(9, 1)));
  // The regulation's own coast station begins with 01.
  if (prefecture_of(id) == nullptr && id[9] <= '2')
    faults.push_back(phrase("{} names no prefecture", looked_up(part.label)));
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
  add(kStation, english(describe_station(content.station_id)));
  if (content.is_emergency()) {
    add(kPosition, content.position ? to_string(*content.position) : "no position");
    add(kSpeed, content.speed_kn ? fmt::format("{:.1f} kn", *content.speed_kn) : "not available");
    add(kCourse, content.course_deg ? fmt::format("{:.1f} deg", *content.course_deg) : "not available");
    add(kSpare, std::to_string(content.spare));
  } else {
    add(kAddressee, english(describe_station(content.addressee)));
    add({"data", N_("Data"), kDataStart, content.data.size()}, fmt::to_string(fmt::join(content.data, " ")));
  }
  return views;
}

Phrases faults_in(const Characters& packet) {
  Phrases faults;
  const Content content = decode(packet);
  if (!number_of(packet, kType)) faults.push_back(phrase("the call type is not four digits"));
  add_station_faults(kStation, content.station_id, faults);
  if (!content.is_emergency()) {
    add_station_faults(kAddressee, content.addressee, faults);
    return faults;
  }
  if (packet.size() != kEmergencySize)
    return {plural("it has {} character instead of {}", "it has {} characters instead of {}", packet.size(),
                   kEmergencySize)};
  if (!content.position && packet[kPosition.first] / 10 != kNoQuadrant)
    faults.push_back(phrase("the position is out of range"));
  if (!content.speed_kn && number_of(packet, kSpeed) != kAbsent)
    faults.push_back(phrase("the speed is out of range"));
  if (!content.course_deg && number_of(packet, kCourse) != kAbsent)
    faults.push_back(phrase("the course is out of range"));
  if (!number_of(packet, kSpare)) faults.push_back(phrase("the spare character is over 99"));
  return faults;
}

Phrase describe_station(const std::string& id) {
  if (id.empty()) return phrase("not ten digits");
  const Prefecture* prefecture = prefecture_of(id);
  const std::string_view kind = kKinds[id[9] - '0'];
  // A fishing vessel's registration begins with its class.
  const Phrase registration = id[9] == '0' && prefecture != nullptr
                                  ? verbatim(fmt::format("{}{}-{}", prefecture->code, id[2], id.substr(3, 6)))
                                  : phrase("number {}", std::stoi(id.substr(2, 7)));
  return phrase("{}: {}", id,
                comma_list({prefecture != nullptr ? looked_up(prefecture->name) : Phrase(), registration,
                            kind.empty() ? phrase("undefined kind") : looked_up(kind)}));
}

std::string_view describe_type(int type) {
  return type == kSensorCall   ? N_("emergency, from a transmitter that is worn")
         : type == kSwitchCall ? N_("emergency, from the switch")
         : type == kTestCall   ? N_("test")
                               : N_("data");
}

double channel_near(double frequency_hz) {
  constexpr std::pair<double, double> kRunsKhz[] = {
      {26760, 26944}, {27524, 27988}, {39080, 39616}, {39688, 39928}};
  std::vector<double> channels_khz = {157930, 158090, 158170, 158490, 158570, 158810, 158850, 158890, 159210};
  for (const auto& [first, last] : kRunsKhz)
    channels_khz.push_back(std::clamp(first + 8 * std::round((frequency_hz / 1e3 - first) / 8), first, last));
  return 1e3 *
         std::ranges::min(channels_khz, {}, [&](double khz) { return std::abs(1e3 * khz - frequency_hz); });
}

std::optional<bool> is_listed(double channel_hz) {
  constexpr std::pair<long, long> kRunsKhz[] = {
      {26760, 26776}, {26824, 26896}, {26912, 26944}, {27524, 27556}, {27572, 27580},
      {27628, 27676}, {27724, 27780}, {27828, 27836}, {27852, 27860}, {27884, 27892},
      {27908, 27916}, {27932, 27940}, {27956, 27964}, {27980, 27988}};
  // On 40 MHz it gives only the ends of its runs, and not their gaps.
  if (channel_hz > 30e6) return true;
  const long khz = std::lround(channel_hz / 1e3);
  // It has four channels "from 27,572 to 27,556 kHz", where its total of 54 leaves room for two.
  if (khz == 27588 || khz == 27596) return std::nullopt;
  return std::ranges::any_of(kRunsKhz,
                             [&](const auto& run) { return khz >= run.first && khz <= run.second; });
}

int least_dots(const Content& content, double channel_hz) {
  return content.is_emergency() && std::abs(channel_hz - kEmergencyChannelHz) > 1 ? 600 : 200;
}

}  // namespace bb::craft
