#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "blocks/ais/hdlc.h"
#include "blocks/ais/nmea.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

ais::Message read_sentence(const std::string& sentence) {
  const std::vector<std::string> parts = split(sentence, ',');
  ais::Message message = ais::decode(ais::bits_of_payload(parts[5], parts[6][0] - '0'));
  message.channel = parts[4] == "A" ? ais::Channel::a : ais::Channel::b;
  return message;
}

/// gpsdecode's unscaled fields against ours.
void expect_same_fields(const ais::Message& message, const nlohmann::json& theirs) {
  EXPECT_EQ(message.type, theirs["type"]);
  EXPECT_EQ(message.mmsi, theirs["mmsi"]);
  if (message.type == 14) EXPECT_EQ(message.text, theirs["text"].get<std::string>());
  if (message.type > 3) return;
  std::map<std::string_view, int64_t> ours;
  for (const FieldView& field : ais::explain(message)) ours[field.key] = std::get<int64_t>(field.value);
  for (const auto& [key, their_key] : {std::pair{"status", "status"},
                                       {"turn", "turn"},
                                       {"speed", "speed"},
                                       {"longitude", "lon"},
                                       {"latitude", "lat"},
                                       {"course", "course"},
                                       {"heading", "heading"},
                                       {"time_stamp", "second"},
                                       {"manoeuvre", "maneuver"}}) {
    EXPECT_EQ(ours.at(key), theirs[their_key]) << key;
  }
  EXPECT_EQ(ours.at("accuracy") == 1, theirs["accuracy"]);
  EXPECT_EQ(ours.at("raim") == 1, theirs["raim"]);
  if (const auto state = message.report->comm_state)
    EXPECT_EQ(state->sync_state << 17 | state->slot_timeout << 14 | state->sub_message, theirs["radio"]);
}

nlohmann::json gpsdecode(const std::string& sentence) {
  const Folder folder;
  return nlohmann::json::parse(run_shell("gpsdecode -u < " + folder.write("sentence", sentence + "\n")).out);
}

TEST(AisCodec, ReadsSurvivalDevicesAsGpsdecodeDoes) {
  REQUIRE_DATA("vectors");
  std::map<std::string_view, int> stations;
  for (const std::string& sentence : split(read_file(data_path("vectors/ais-survival-devices.nmea")), '\n')) {
    SCOPED_TRACE(sentence);
    const ais::Message message = read_sentence(sentence);
    expect_same_fields(message, gpsdecode(sentence));
    EXPECT_EQ(ais::sentences_of(message, 0), std::vector{sentence});
    ++stations[ais::station_name(ais::station_of(message.mmsi))];
  }
  EXPECT_EQ(stations, (std::map<std::string_view, int>{{"SART", 7}, {"MOB", 4}, {"EPIRB", 2}}));
}

TEST(AisCodec, GpsdecodeReadsWhatWeEncode) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const ais::Message message = ais::decode(
        trial % 2 == 0
            ? random_ais_message(random)
            : ais::encode_safety_text(974001234, std::string("O35FC003E34FFBFF EPIRB").substr(0, 5 + trial)));
    expect_same_fields(message, gpsdecode(ais::sentences_of(message, 0).front()));
  }
}

TEST(AisCodec, AReportWithoutAFixHasTheDefaults) {
  const ais::Message message =
      ais::decode(ais::encode_position_report(974001234, {.status = 14, .time_stamp = 63}));
  EXPECT_EQ(message.bits.get(62, 89), 0x6791AC0U);
  EXPECT_EQ(message.bits.get(90, 116), 0x3412140U);
  EXPECT_FALSE(message.report->position || message.report->speed_kn || message.report->course_deg);
}

TEST(AisCodec, NamesTheSubMessageByItsTimeOut) {
  const auto last_field = [](int timeout, int sub_message) {
    const FieldView field =
        ais::explain(ais::decode(ais::encode_position_report(1, {.comm_state = {{0, timeout, sub_message}}})))
            .back();
    return std::string(field.label) + ": " + field.meaning;
  };
  EXPECT_EQ(last_field(0, 2250), "Slot offset: 2250");
  EXPECT_EQ(last_field(1, 13 << 9 | 45 << 2), "UTC hour and minute: 13:45 UTC");
  EXPECT_EQ(last_field(4, 17), "Slot number: 17");
  EXPECT_EQ(last_field(7, 3), "Received stations: 3");
}

TEST(AisCodec, FrameCheckIsThatOfIso3309) {
  Bits sent;
  for (const char character : std::string("123456789")) {
    for (int i = 0; i < 8; ++i) sent.push_back((character >> i & 1) != 0);
  }
  EXPECT_EQ(ais::frame_check(sent), 0x906E);
}

TEST(AisCodec, StuffsRunsOfOnesAndNoticesATurnedLevel) {
  const Bits ones = Bits::from_hex("07FFFFFFFFFFFF");
  ais::Levels levels = ais::frame_levels(ones);
  EXPECT_GE(levels.size(), 32U + 56 + 9 + 16 + 8);
  EXPECT_TRUE(ais::read_frame(levels)->crc_ok);
  EXPECT_EQ(ais::read_frame(levels)->message, ones);
  levels[36] = static_cast<int8_t>(-levels[36]);
  EXPECT_FALSE(ais::read_frame(levels)->crc_ok);
}

}  // namespace
}  // namespace bb::test
