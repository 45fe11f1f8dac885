// Every type of message, against gpsd's test set.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <set>

#include "blocks/ais/commands.h"
#include "blocks/ais/modulator.h"
#include "blocks/ais/nmea.h"
#include "blocks/ais/receiver.h"
#include "blocks/messages/ais_layout.h"
#include "hw/text.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using nlohmann::json;

std::vector<ais::Message> sample_messages() {
  std::vector<ais::Message> messages;
  ais::SentenceReader reader;
  for (const std::string& line : split(read_file(data_path("vectors/sample.aivdm")), '\n')) {
    try {
      if (const auto message = line.starts_with('#') ? std::nullopt : reader.push(line))
        messages.push_back(*message);
    } catch (const std::invalid_argument&) {
      // The set has damaged sentences on purpose, for which it expects nothing.
      continue;
    }
  }
  return messages;
}

/// Our fields, under gpsd's names and in its units.
json as_gpsd(const ais::Message& message) {
  static const std::map<std::string, std::string> renamed = {
      {"message_type", "type"},       {"time_stamp", "second"},   {"manoeuvre", "maneuver"},
      {"fix_device", "epfd"},         {"version", "ais_version"}, {"call_sign", "callsign"},
      {"ship_type", "shiptype"},      {"function", "fid"},        {"altitude", "alt"},
      {"air_speed", "speed"},         {"sequence", "seqno"},      {"retransmitted", "retransmit"},
      {"carrier_sense", "cs"},        {"whole_band", "band"},     {"message_22", "msg22"},
      {"virtual", "virtual_aid"},     {"aid_status", "regional"}, {"mode", "txrx"},
      {"narrow_a", "band_a"},         {"narrow_b", "band_b"},     {"zone", "zonesize"},
      {"station_type", "stationtype"}};
  static const std::map<std::string, std::pair<std::string, double>> scaled = {
      {"longitude", {"lon", 6e5}},        {"latitude", {"lat", 6e5}},  {"station_longitude", {"lon", 600}},
      {"station_latitude", {"lat", 600}}, {"east", {"ne_lon", 600}},   {"north", {"ne_lat", 600}},
      {"west", {"sw_lon", 600}},          {"south", {"sw_lat", 600}},  {"speed", {"speed", 10}},
      {"course", {"course", 10}},         {"draught", {"draught", 10}}};
  json ours;
  for (const FieldView& field : explain(message)) {
    std::string key(field.key);
    if (const auto* text = std::get_if<std::string>(&field.value)) {
      key = key == "call_sign"                    ? "callsign"
            : key == "name_extension"             ? "name"
            : key == "name" && message.type != 21 ? "shipname"
                                                  : key;
      ours[key] = ours.contains(key)
                      ? hw::trimmed(fmt::format("{:<20}{}", ours[key].get<std::string>(), *text))
                      : *text;
    } else if (scaled.contains(key)) {
      ours[scaled.at(key).first] =
          static_cast<double>(std::get<int64_t>(field.value)) / scaled.at(key).second;
    } else if (key == "data") {
      Bits data = Bits::from_binary(field.bits);
      data.resize((data.size() + 7) / 8 * 8);
      std::string hex = data.hex();
      for (char& digit : hex) digit = static_cast<char>(std::tolower(digit));
      ours[key] = fmt::format("{}:{}", field.bits.size(), hex);
    } else {
      if (key.starts_with("slots_")) key = "number_" + key.substr(6);
      if (const size_t line = key.find('_');
          line != std::string::npos && std::isdigit(key[line + 1]) != 0 && key != "message_22")
        key.erase(line, 1);
      if (key == "mmsi1" && message.type == 12) key = "dest_mmsi";
      if (key.starts_with("mmsi") && key.size() == 5 && message.type == 22) key.replace(0, 4, "dest");
      ours[renamed.contains(key) ? renamed.at(key) : key] = std::get<int64_t>(field.value);
    }
  }
  const auto part = [&](const char* key) { return ours.value(key, 0); };
  if (ours.contains("year"))
    ours["timestamp"] = fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", part("year"), part("month"),
                                    part("day"), part("hour"), part("minute"), part("second"));
  if (message.type == 5)
    ours["eta"] =
        fmt::format("{:02}-{:02}T{:02}:{:02}Z", part("month"), part("day"), part("hour"), part("minute"));
  if (ours.contains("sub_message") || ours.contains("keep"))
    ours["radio"] = message.bits.get(ours.contains("access") ? 149 : 150, 168);
  return ours;
}

TEST(AisMessages, AgreeWithGpsdsExpectedFields) {
  REQUIRE_DATA("vectors");
  std::multimap<std::pair<int, int>, json> heard;
  for (const ais::Message& message : sample_messages()) {
    // gpsd gives both parts of a message 24 as one.
    const auto last = heard.find({24, message.mmsi});
    message.type == 24 && last != heard.end()
        ? last->second.update(as_gpsd(message))
        : void(heard.emplace(std::pair(message.type, message.mmsi), as_gpsd(message)));
  }
  std::map<int, int> compared;
  for (const std::string& line : split(read_file(data_path("vectors/sample.aivdm.js.chk")), '\n')) {
    const json expected = json::parse(line);
    const int type = expected["type"];
    const auto found = heard.lower_bound({type, expected["mmsi"]});
    ASSERT_TRUE(found != heard.end() && found->first == std::pair(type, expected["mmsi"].get<int>())) << line;
    const json ours = found->second;
    heard.erase(found);
    // Its message 7 is cut within a field, which gpsd reads all the same.
    if (type == 6 || type == 7 || type == 10 || type == 16 || type > 24) continue;
    for (const auto& [key, value] : expected.items()) {
      // Words of gpsd's own, bits that M.1371-5 leaves spare, and the applications inside a message 8.
      const bool is_its_own =
          key.ends_with("_text") ||
          std::set<std::string>{"class", "device", "scaled", "turn", "reserved", "vendorid"}.contains(key) ||
          (key == "regional" && type != 21) ||
          (type == 8 && !std::set<std::string>{"repeat", "dac", "fid", "data"}.contains(key));
      // It prints 0 for an optional field that is not there, and fills up a state that is cut short.
      if (is_its_own || (!ours.contains(key) && (value == 0 || (key == "radio" && type == 1)))) continue;
      ASSERT_TRUE(ours.contains(key)) << key << " in " << line;
      if (value.is_string() && ours[key].is_number()) {
        EXPECT_NEAR(ours[key], std::stod(value.get<std::string>()), 1e-6) << key << " in " << line;
      } else if (value.is_string()) {
        EXPECT_EQ(ours[key], value) << key << " in " << line;
      } else {
        EXPECT_NEAR(ours[key], value.is_boolean() ? value.get<bool>() : value.get<double>(),
                    type == 17 ? 0.051 : 1e-6)
            << key << " in " << line;
      }
      ++compared[type];
    }
  }
  for (const int type : {1, 2, 3, 4, 5, 8, 9, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 22, 23, 24})
    EXPECT_GE(compared[type], 4) << type;
}

TEST(AisMessages, WhatATestSendsIsEncodedToTheSetsOwnBits) {
  REQUIRE_DATA("vectors");
  int encoded = 0;
  for (const ais::Message& message : sample_messages()) {
    if (!std::set{4, 15, 18, 20, 22, 23, 24}.contains(message.type) ||
        ais::Fields(message.bits).number("addressed") == 1)
      continue;
    FieldValues values;
    Bits expected = message.bits;
    for (const FieldView& field : explain(message)) {
      // Spare bits are sent as zeros, and text is padded with @.
      if (const auto* text = std::get_if<std::string>(&field.value)) {
        for (int first = field.first + 6 * static_cast<int>(text->size()); first < field.last; first += 6)
          expected.set(first, first + 5, 0);
      }
      field.key == "spare" ? expected.set(field.first, field.last, 0)
                           : void(values.emplace(field.key, field.value));
    }
    expected.resize(explain(message).back().last);
    EXPECT_EQ(ais::encode(values, expected.size()).binary(), expected.binary()) << message.type;
    ++encoded;
  }
  EXPECT_GE(encoded, 15);
}

TEST(AisMessages, LongOnesCrossTheAirAndComeOutInSeveralSentences) {
  REQUIRE_DATA("vectors");
  int long_ones = 0;
  for (const ais::Message& message : sample_messages()) {
    if (message.bits.size() < 400 || message.bits.size() % 8 != 0 || !ais::has_standard_length(message.bits))
      continue;
    const auto events =
        hear(ais::make_receiver,
             {{ais::modulate(ais::frame_levels(message.bits)), ais::kChannelBHz, {.t_s = 0.05}}},
             {"", 162e6, 96e3, 0.25, noise_for(70)});
    ASSERT_EQ(events.size(), 1U);
    ais::SentenceReader reader;
    std::optional<ais::Message> read;
    for (const std::string& sentence : sentences_of(*events[0].ais(), 3)) read = reader.push(sentence);
    EXPECT_EQ(read.value().bits, message.bits);
    ++long_ones;
  }
  EXPECT_GE(long_ones, 4);
}

TEST(AisMessages, ASentenceThatIsDamagedOrOutOfTurnIsRefused) {
  const auto parts =
      ais::sentences_of(ais::decode(ais::encode({{"message_type", 5}, {"mmsi", 200000406}}, 424)), 1);
  ais::SentenceReader reader;
  EXPECT_FALSE(reader.push("$GPGGA,not for us"));
  EXPECT_THROW(reader.push(parts[1]), std::invalid_argument);
  EXPECT_THROW(reader.push(std::string(parts[0]).replace(20, 1, "w")), std::invalid_argument);
  EXPECT_FALSE(reader.push("\\s:logger*00\\" + parts[0]));
  EXPECT_EQ(reader.push(parts[1]).value().mmsi, 200000406);
}

TEST(AisCommands, ChannelNumbersAreThoseOfAppendix18) {
  for (const auto& [number, mhz] : {std::pair{2087, 161.975},
                                    {2088, 162.025},
                                    {2028, 162.0},
                                    {16, 156.8},
                                    {70, 156.525},
                                    {1087, 157.375}})
    EXPECT_NEAR(ais::frequency_of_number(number).value(), 1e6 * mhz, 1e-3) << number;
  EXPECT_FALSE(ais::frequency_of_number(40));
}

}  // namespace
}  // namespace bb::test
