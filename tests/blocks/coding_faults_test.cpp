// Messages whose codes check but whose content breaks the standard, and corrections that cannot be trusted.
#include <gmock/gmock.h>

#include "blocks/fgb/codec.h"
#include "blocks/sgb/codec.h"
#include "tests/support/random.h"

namespace bb::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

struct Edit {
  FieldValues fields;
  int first;
  int last;
  uint64_t value;
};

TEST(CodingFaults, OfTheFirstGeneration) {
  const FieldValues mmsi = {{"country", 431}, {"protocol_code", 2}};
  for (const Edit& edit : std::vector<Edit>{
           {mmsi, 41, 60, 1000000},
           {mmsi, 27, 36, 1},
           {mmsi, 107, 110, 0b1011},
           {{{"country", 431}, {"protocol_code", 12}}, 112, 112, 1},
           {{{"country", 431}, {"protocol_code", 13}, {"tac", 1}, {"serial", 1}}, 109, 110, 0}}) {
    Bits bits = fgb::encode({edit.fields});
    EXPECT_THAT(fgb::decode(bits).faults, IsEmpty()) << edit.first;
    bits.set(edit.first, edit.last, edit.value);
    fgb::bch1().seal(bits);
    fgb::bch2().seal(bits);
    EXPECT_THAT(fgb::decode(bits).faults, Not(IsEmpty())) << edit.first;
  }
}

TEST(CodingFaults, OfTheSecondGeneration) {
  const FieldValues rls = {
      {"country", 431}, {"rls", 1}, {"beacon_type", 1}, {"rotating_field", 2}, {"vessel_id_type", 1}};
  for (const Edit& edit : std::vector<Edit>{{rls, 161, 162, 0},
                                            {rls, 170, 171, 3},
                                            {rls, 180, 180, 1},
                                            {rls, 138, 140, 3},
                                            {rls, 94, 123, 1000000000}}) {
    Bits bits = sgb::encode({edit.fields});
    EXPECT_THAT(sgb::decode(bits, false).faults, IsEmpty()) << edit.first;
    bits.set(edit.first, edit.last, edit.value);
    sgb::bch().seal(bits);
    EXPECT_THAT(sgb::decode(bits, false).faults, Not(IsEmpty())) << edit.first;
  }
}

TEST(CodingFaults, UnprotectedBitsOfATruncatedSelfTestCountOnlyWhenSure) {
  Bits bits = fgb::encode({{{"country", 431}, {"protocol_code", 14}}, std::nullopt, true}).slice(1, 112);
  bits.flip(108);
  EXPECT_THAT(fgb::decode(bits, std::vector<double>(112, 8)).faults, IsEmpty());
  EXPECT_THAT(fgb::decode(bits, std::vector<double>(112, 200)).faults, Not(IsEmpty()));
}

TEST(Miscorrection, AWrongIdentityNeverComesWithoutAWarning) {
  Random random(1);
  const Bits sent = Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E");
  int miscorrected = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    Bits bits = sent;
    random.flip(bits, 4, 25, 106);
    const BeaconMessage message = fgb::decode(bits);
    if (!message.valid) continue;
    ++miscorrected;
    EXPECT_THAT(english(message.notes), Contains(HasSubstr("confirm the identity")));
  }
  EXPECT_GT(miscorrected, 0);
}

TEST(Miscorrection, AGroundStationsPaddingIsNoSecondField) {
  for (const char* padding : {"00000000", "FFFFFFFF"})
    EXPECT_EQ(fgb::decode(Bits::from_hex(std::string("FFFE2F8E3E0425A72AC0626AE5B7") + padding)).second_field,
              SecondField::missing);
}

}  // namespace
}  // namespace bb::test
