#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "blocks/coding/baudot.h"
#include "blocks/fgb/codec.h"
#include "tests/support/random.h"

namespace bb::test {
namespace {

using testing::HasSubstr;

std::string meaning_of(const BeaconMessage& message, std::string_view key) {
  for (const FieldView& field : fgb::explain(message)) {
    if (field.key == key) return field.meaning;
  }
  return "absent";
}

TEST(FgbCodec, EncodesTheShortMessageOfAnnexB1) {
  const Bits bits = fgb::encode({{{"format", 0},
                                  {"protocol_flag", 1},
                                  {"country", 366},
                                  {"protocol_code", 3},
                                  {"beacon_type", 2},
                                  {"serial", 2 << 12 | 1},
                                  {"national_use", 1 << 6},
                                  {"national_use_2", 1 << 8},
                                  {"homer", 1},
                                  {"activation", 1}}});
  EXPECT_EQ(bits.hex(), "FFFE2F56E6804002202009655250");
  EXPECT_EQ(fgb::decode(bits).hex_id, "ADCD00800440401");
}

TEST(FgbCodec, RoundsTheUserLocationOfAnnexB2) {
  const Bits bits =
      fgb::encode({{{"protocol_flag", 1}, {"protocol_code", 7}}, Position{43 + 33.63 / 60, 1 + 28.85 / 60}});
  EXPECT_EQ(bits.binary(107, 144), "10010101110000000000010111000101010001");
}

// Messages of other encoders: one from a recording, and two of AMSA's cases.
TEST(FgbCodec, EncodesOthersMessagesBitForBit) {
  EXPECT_EQ(
      fgb::encode({{{"country", 227}, {"protocol_code", 3}, {"aircraft_address", 0x01E240}, {"homer", 0}},
                   Position{41.41222, 2.44222},
                   true})
          .hex(),
      "FFFED08E3301E240298056CF99F61503780B");
  EXPECT_EQ(fgb::encode({{{"country", 366},
                          {"protocol_code", 13},
                          {"tac", 153},
                          {"serial", 5},
                          {"position_source", 0},
                          {"homer", 0}},
                         Position{38.852222, -76.937778}})
                .hex(),
            "FFFE2F96ED09900149D4D467EE0851A3B2E8");
  EXPECT_EQ(fgb::encode({{{"country", 503}, {"protocol_code", 11}, {"serial", 999}},
                         Position{-35.738889, 115.493333}})
                .hex(),
            "FFFE2F9F7B00F9E8EC737E5312378A1802B0");
}

TEST(FgbCodec, BaudotFollowsTableA3) {
  EXPECT_EQ(baudot_encode("AZ 09", 6), 0b111000'110001'100100'001101'000011U);
  EXPECT_EQ(baudot_encode("-/5", 6), 0b011000'010111'000001U);
  EXPECT_EQ(baudot_decode(0b10001'01011'11000, 3, 5), "ZGA");
}

TEST(FgbCodec, EltDtCancellationHasTheFixedBitsAndTheBeaconsUsualId) {
  const FieldValues fields = {{"country", 227}, {"protocol_code", 9}, {"aircraft_address", 0x39C494}};
  const Bits bits = fgb::encode({.fields = fields, .cancellation = true});
  EXPECT_EQ(bits.binary(67, 85), "1111110101111111010");
  EXPECT_EQ(bits.binary(107, 132), "00111100011110000011110000");
  const BeaconMessage message = fgb::decode(bits);
  EXPECT_TRUE(message.cancellation);
  EXPECT_FALSE(message.position);
  EXPECT_THAT(message.faults, testing::IsEmpty());
  EXPECT_EQ(message.hex_id, fgb::decode(fgb::encode({fields, Position{10, 20}})).hex_id);
}

TEST(FgbCodec, EltDtRotatingFieldNamesTheOperatorAndLeavesTheCoarsePosition) {
  FieldValues fields = {
      {"country", 227}, {"protocol_code", 9}, {"aircraft_address", 1}, {"freshness", 0}, {"altitude", 4}};
  EXPECT_EQ(fgb::encode({fields}).binary(113, 132), "00000100010101111000");
  fields["rotating_operator"] = "AFR";
  const BeaconMessage message = fgb::decode(fgb::encode({fields, Position{48.6, -2.4}}));
  EXPECT_EQ(meaning_of(message, "rotating_operator"), "AFR");
  EXPECT_EQ(meaning_of(message, "altitude"), "1600 to 2200 m");
  EXPECT_EQ(message.position, (Position{48.5, -2.5}));
  EXPECT_EQ(message.kind, BeaconKind::elt_dt);
}

TEST(FgbCodec, KnowsEveryKindOfTestCoding) {
  const auto is_test = [](const FieldValues& fields) {
    return fgb::decode(fgb::encode({fields})).test_protocol;
  };
  EXPECT_TRUE(is_test({{"protocol_flag", 1}, {"protocol_code", 7}}));
  EXPECT_TRUE(is_test({{"protocol_code", 14}}));
  EXPECT_TRUE(is_test({{"protocol_code", 15}}));
  EXPECT_TRUE(is_test({{"protocol_code", 13}, {"beacon_type", 3}}));
  EXPECT_TRUE(is_test({{"protocol_code", 9}, {"aircraft_address", 0}}));
  EXPECT_TRUE(is_test({{"protocol_code", 9}, {"aircraft_address", 0xFFFFFF}}));
  EXPECT_FALSE(is_test({{"protocol_code", 9}, {"aircraft_address", 1}}));
  EXPECT_FALSE(is_test({{"protocol_code", 13}, {"beacon_type", 1}}));
  EXPECT_FALSE(is_test({{"protocol_code", 7}}));
  EXPECT_FALSE(is_test({{"protocol_flag", 1}, {"protocol_code", 6}}));
}

TEST(FgbCodec, ABadSecondFieldCostsOnlyThatField) {
  Bits bits = Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E");
  for (const int number : {114, 119, 125, 131, 140}) bits.flip(number);
  const BeaconMessage message = fgb::decode(bits);
  EXPECT_TRUE(message.valid);
  EXPECT_EQ(message.second_field, SecondField::bad);
  EXPECT_EQ(message.hex_id, "1C7C084B4EFFBFF");
  EXPECT_EQ(message.position, (Position{42.75, 3}));
  EXPECT_EQ(meaning_of(message, "latitude_offset"), "absent");
}

TEST(FgbCodec, ABadFirstFieldGivesNoIdentity) {
  Bits bits = Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E");
  for (const int number : {30, 41, 52, 63, 74}) bits.flip(number);
  const BeaconMessage message = fgb::decode(bits);
  EXPECT_FALSE(message.valid);
  EXPECT_EQ(message.hex_id, "");
  EXPECT_FALSE(message.position);
  EXPECT_EQ(meaning_of(message, "country"), "absent");
}

TEST(FgbCodec, NamesWhatItCannotEncode) {
  const auto error_of = [](const fgb::Content& content) {
    try {
      return fgb::encode(content).hex();
    } catch (const std::invalid_argument& error) {
      return std::string(error.what());
    }
  };
  EXPECT_THAT(error_of({{{"protocol_code", 6}, {"serial", 16384}}}),
              HasSubstr("serial: 16384 is outside 1 to 16383"));
  EXPECT_THAT(error_of({{{"protocol_code", 6}, {"mmsi", 1}}}),
              HasSubstr("mmsi: this kind of message has no such field"));
  EXPECT_THAT(error_of({{{"protocol_code", 5}, {"operator", "A1"}}}), HasSubstr("use A-Z"));
  EXPECT_THAT(error_of({{{"protocol_code", 6}}, Position{91, 0}}), HasSubstr("position"));
  EXPECT_THAT(error_of({{{"format", 0}, {"protocol_flag", 1}, {"protocol_code", 7}}, Position{1, 1}}),
              HasSubstr("carries none"));
  EXPECT_THAT(error_of({.fields = {{"protocol_code", 6}}, .cancellation = true}), HasSubstr("ELT(DT)"));
}

/// Every protocol, with its position's resolution in degrees; 0 if it has none.
std::vector<std::pair<FieldValues, double>> every_protocol(Random& r) {
  constexpr double kFine = 4.0 / 3600;
  const auto user = [](int code, FieldValues more) {
    more.insert({{"protocol_flag", 1}, {"protocol_code", code}});
    return std::pair(more, code == 0 || code == 4 || more.contains("format") ? 0 : 4.0 / 60);
  };
  const auto location = [&](int code, FieldValues more) {
    more.insert({"protocol_code", code});
    return std::pair(more, kFine);
  };
  return {
      user(0, {{"data", r.below(1LL << 46)}}),
      user(1, {{"registration", "JA-123X"}, {"elt_number", r.below(4)}}),
      user(2, {{"ship_id", std::to_string(100000 + r.below(900000))}, {"beacon_number", "B"}}),
      user(2, {{"format", 0}, {"ship_id", "JD2AB"}, {"has_emergency_code", 1}, {"emergency", r.below(9)}}),
      user(3, {{"beacon_type", r.one_of({0, 2, 4, 6})},
               {"has_tac", 1},
               {"serial", r.below(1 << 20)},
               {"tac", r.below(1024)}}),
      user(3, {{"beacon_type", 3}, {"aircraft_address", r.below(1 << 24)}}),
      user(3, {{"beacon_type", 1}, {"operator", "JAL"}, {"serial", r.below(4096)}}),
      user(4, {{"data", r.below(1LL << 46)}, {"data_2", r.below(1 << 26)}}),
      user(6, {{"call_sign", "7JAB12"}}),
      user(7, {{"data", r.below(1LL << 46)}}),
      location(2, {{"mmsi", r.below(1000000)}, {"beacon_number", r.below(16)}}),
      location(3, {{"aircraft_address", r.below(1 << 24)}}),
      location(r.one_of({4, 6, 7}), {{"tac", r.below(1024)}, {"serial", r.below(1 << 14)}}),
      location(5, {{"operator", "ANA"}, {"serial", r.below(512)}}),
      location(12, {{"mmsi", r.below(1000000)}, {"homer", 0}}),
      location(14, {{"data", r.below(1 << 24)}}),
      location(r.one_of({8, 10, 11, 15}), {{"serial", r.below(1 << 18)}}),
      location(13, {{"beacon_type", r.below(4)}, {"tac", r.below(950)}, {"serial", r.below(1 << 14)}}),
      location(13, {{"beacon_type", r.below(4)}, {"mmsi", r.below(1000000)}}),
      location(9, {{"identity_type", 0}, {"aircraft_address", r.below(1 << 24)}, {"freshness", 3}}),
      location(9, {{"identity_type", 1}, {"operator", "QFA"}, {"serial", r.below(512)}}),
      location(9, {{"identity_type", 2}, {"tac", r.below(1024)}, {"serial", r.below(1 << 14)}})};
}

RC_GTEST_PROP(FgbCodec, EveryProtocolComesBackWithItsFieldsAndPosition, (uint32_t seed)) {
  Random random(seed);
  for (auto [fields, step_deg] : every_protocol(random)) {
    fields["country"] = 431;
    const BeaconMessage without = fgb::decode(fgb::encode({fields}));
    RC_ASSERT(without.valid && without.faults.empty() && !without.position);
    for (const FieldView& field : fgb::explain(without)) {
      if (const auto given = fields.find(field.key); given != fields.end())
        RC_ASSERT(field.value == given->second);
    }
    RC_ASSERT(fgb::decode_hex_id(Bits::from_hex(without.hex_id)).hex_id == without.hex_id);
    if (step_deg == 0) continue;
    const Position position = {
        random.one_of({random.between(-90, 90), random.between(-0.3, 0.3), 90.0, -89.9999}),
        random.one_of({random.between(-180, 180), random.between(-0.3, 0.3), -180.0, 179.9999})};
    const BeaconMessage with = fgb::decode(fgb::encode({fields, position}));
    RC_ASSERT(with.hex_id == without.hex_id && with.faults.empty() && with.position.has_value());
    RC_ASSERT(std::abs(with.position->latitude_deg - position.latitude_deg) <= step_deg / 2 + 1e-9);
    RC_ASSERT(std::abs(with.position->longitude_deg - position.longitude_deg) <= step_deg / 2 + 1e-9);
  }
}

RC_GTEST_PROP(FgbCodec, TheFieldsOfAnyMessageCoverEachBitOnce, (uint32_t seed)) {
  Random random(seed);
  for (int trial = 0; trial < 20; ++trial) {
    Bits bits;
    for (int i = 0; i < 144; ++i) bits.push_back(random.coin());
    fgb::bch1().seal(bits);
    fgb::bch2().seal(bits);
    const BeaconMessage message = fgb::decode(bits);
    int next = 1;
    for (const FieldView& field : fgb::explain(message))
      RC_ASSERT(std::exchange(next, field.last + 1) == field.first);
    RC_ASSERT(next == message.bits.size() + 1);
  }
}

}  // namespace
}  // namespace bb::test
