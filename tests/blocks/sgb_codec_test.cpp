#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "blocks/sgb/codec.h"
#include "blocks/sgb/spreading.h"
#include "tests/support/random.h"

namespace bb::test {
namespace {

const FieldValues kAppendixB = {{"tac", 230},       {"serial", 573},      {"country", 201},
                                {"beacon_type", 0}, {"elapsed_hours", 1}, {"position_age_minutes", 6},
                                {"altitude", 52},   {"hdop", 0},          {"vdop", 1},
                                {"battery", 5},     {"gnss_status", 2}};

TEST(SgbCodec, SpreadingCodesBeginAsInTable2_2) {
  const auto head = [](bool self_test, sgb::Arm arm) {
    Bits bits;
    for (int i = 0; i < 64; ++i) bits.push_back(sgb::spreading_code(self_test, arm)[i] < 0);
    return bits.hex();
  };
  EXPECT_EQ(head(false, sgb::kI), "80000108421284A1");
  EXPECT_EQ(head(false, sgb::kQ), "3F8358BAD030F231");
  EXPECT_EQ(head(true, sgb::kI), "0F934A4D4CF3028D");
  EXPECT_EQ(head(true, sgb::kQ), "14973DC716CDE124");
}

TEST(SgbCodec, EncodesTheMessageAndIdOfAppendixB) {
  const Bits bits = sgb::encode({kAppendixB, Position{48.793153539336956, 69.00875866413116}});
  EXPECT_EQ(bits.slice(1, 202).hex(), "00E608F4C986196188A047C000000000000FFFC0100C1A00960");
  EXPECT_EQ(bits.binary(44, 90), "00110000110010110000110001000101000000100011111");
  EXPECT_EQ(sgb::decode(bits, false).hex_id, "9934039823D000000000000");
}

TEST(SgbCodec, EncodesThePositionOfAppendixC) {
  const Bits bits = sgb::encode({{}, Position{35 + 46.295 / 60, -(148 + 21.291 / 60)}});
  EXPECT_EQ(bits.binary(44, 66),
            "0"
            "0100011"
            "110001011000011");
  // 0.35485 * 2^15 = 11627.7
  EXPECT_EQ(bits.binary(67, 90),
            "1"
            "10010100"
            "010110101101100");
}

TEST(SgbCodec, HasBothKindsOfDefaultPosition) {
  const Bits no_fix = sgb::encode({kAppendixB});
  const Bits no_receiver = sgb::encode({.fields = kAppendixB, .has_receiver = false});
  EXPECT_EQ(no_fix.binary(44, 90),
            "01111111000001111100000"
            "011111111111110000011111");
  EXPECT_EQ(no_receiver.binary(44, 90),
            "11111111000001111100000"
            "111111111111110000011111");
  for (const Bits& bits : {no_fix, no_receiver}) {
    EXPECT_FALSE(sgb::decode(bits, false).position);
    EXPECT_THAT(sgb::decode(bits, false).faults, testing::IsEmpty());
  }
  EXPECT_THAT(english(sgb::decode(no_receiver, false).notes),
              testing::ElementsAre(testing::HasSubstr("no means")));
}

// Tables 3.4 to 3.9, read bit by bit from the standard.
TEST(SgbCodec, LaysOutTheRotatingFields) {
  const auto rotating = [](const FieldValues& fields) { return sgb::encode({fields}).binary(155, 202); };
  EXPECT_EQ(rotating({{"rotating_field", 1},
                      {"position_time", 86399},
                      {"altitude", 25},
                      {"trigger", 4},
                      {"gnss_status", 2},
                      {"battery", 1}}),
            "0001"
            "10101000101111111"
            "0000011001"
            "0100"
            "10"
            "01"
            "000000000");
  EXPECT_EQ(rotating({{"rotating_field", 2}, {"received_type1", 1}, {"return_message", 0x80001}}),
            "0010"
            "00"
            "100000"
            "001"
            "10"
            "10000000000000000001"
            "00000000000");
  EXPECT_EQ(rotating({{"rotating_field", 3}, {"rotating_data", 5}}), "0011" + std::string(41, '0') + "101");
  EXPECT_EQ(rotating({{"rotating_field", 4},
                      {"database_version", 3},
                      {"received_type3", 1},
                      {"question_a", 65},
                      {"answer_b", 9},
                      {"answer_c", 1}}),
            "0100"
            "001"
            "00011"
            "1"
            "00"
            "1000001"
            "0000"
            "0000000"
            "1001"
            "0000000"
            "0001");
  EXPECT_EQ(rotating({{"rotating_field", 15}}), std::string(46, '1') + "10");
}

TEST(SgbCodec, ACancellationClearsTheSpareBits) {
  const Bits bits = sgb::encode({{{"country", 431}, {"rotating_field", 15}}});
  EXPECT_EQ(bits.get(141, 154), 0U);
  EXPECT_TRUE(sgb::decode(bits, false).cancellation);
  EXPECT_THAT(sgb::decode(bits, false).faults, testing::IsEmpty());
}

TEST(SgbCodec, JustifiesCallSignsLeftAndRegistrationsRight) {
  EXPECT_EQ(sgb::encode({{{"vessel_id_type", 2}, {"call_sign", "A"}}}).binary(94, 105), "111000100100");
  EXPECT_EQ(sgb::encode({{{"vessel_id_type", 3}, {"registration", "A"}}}).binary(124, 135), "100100111000");
  EXPECT_EQ(sgb::encode({{{"vessel_id_type", 4}, {"operator", "ZGA"}}}).binary(118, 137),
            "10001010111100000000");
}

RC_GTEST_PROP(SgbCodec, EveryVesselIdComesBackFromTheMessageAndFromTheId, (uint32_t seed)) {
  Random r(seed);
  const std::vector<FieldValues> vessels = {
      {{"vessel_id_type", 0}},
      {{"vessel_id_type", 1}, {"mmsi", 431000000 + r.below(1000000)}, {"ais_id", r.below(10000)}},
      {{"vessel_id_type", 2}, {"call_sign", "JD2AB"}},
      {{"vessel_id_type", 3}, {"registration", "VH-ABC"}},
      {{"vessel_id_type", 4}, {"aircraft_address", r.below(1 << 24)}},
      {{"vessel_id_type", 4}, {"aircraft_address", r.below(1 << 24)}, {"operator", "JAL"}},
      {{"vessel_id_type", 5}, {"operator", "ANA"}, {"operator_serial", r.below(4096)}},
      {{"vessel_id_type", 7}, {"vessel_data", r.below(1LL << 44)}}};
  for (FieldValues fields : vessels) {
    fields.insert(
        {{"country", 431}, {"tac", r.below(1 << 16)}, {"serial", r.below(1 << 14)}, {"test_protocol", 1}});
    const Position position = {r.one_of({r.between(-90, 90), 89.999999}),
                               r.one_of({r.between(-180, 180), -0.999999})};
    const BeaconMessage message = sgb::decode(sgb::encode({fields, position}), false);
    RC_ASSERT(message.faults.empty() && distance_m(*message.position, position) < 2.5);
    for (const BeaconMessage& read : {message, sgb::decode_hex_id(Bits::from_hex(message.hex_id))}) {
      size_t matched = 0;
      for (const FieldView& field : sgb::explain(read)) {
        const auto given = fields.find(field.key);
        matched += given != fields.end() && field.value == given->second ? 1 : 0;
      }
      RC_ASSERT(matched == fields.size() && read.hex_id == message.hex_id);
    }
  }
}

}  // namespace
}  // namespace bb::test
