#include "app/transmit/interlock.h"

#include <gmock/gmock.h>

#include "app/emulator/modulation.h"
#include "app/transmit/by_products.h"
#include "blocks/fgb/codec.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

bool may_leave(const Bits& bits) {
  return live::objection_to({{}, 406.031e6, RawMessage{Generation::first, bits}}).empty();
}

TEST(Interlock, NoWrongBitsMakeAnOperationalMessagePass) {
  Random random(1);
  const Bits operational = fgb::encode({{{"country", 431}, {"protocol_code", 6}}});
  const Bits test = fgb::encode({{{"country", 431}, {"protocol_code", 14}}});
  for (int trial = 0; trial < 3000; ++trial) {
    Bits bits = trial % 2 == 0 ? operational : test;
    const int wrong = static_cast<int>(random.below(8));
    random.flip(bits, wrong, 25, 106);
    if (wrong <= 2) EXPECT_EQ(may_leave(bits), trial % 2 == 1);
    // A plain BCH decoder, which has none of our receiver's doubts.
    Bits corrected = bits;
    for (const int number : fgb::bch1().find_errors(bits).value_or(std::vector<int>{}))
      corrected.flip(number);
    if (may_leave(bits)) EXPECT_TRUE(fgb::decode(corrected).test_protocol);
  }
}

TEST(Interlock, OnlyTheExactSelfTestSyncCounts) {
  const Bits self_test = fgb::encode({{{"country", 431}, {"protocol_code", 6}}, std::nullopt, true});
  EXPECT_TRUE(may_leave(self_test));
  for (int number = 1; number <= 24; ++number) {
    Bits bits = self_test;
    bits.flip(number);
    EXPECT_FALSE(may_leave(bits)) << number;
  }
  Bits nested = self_test.slice(1, 32);
  nested.append(fgb::encode({{{"country", 431}, {"protocol_code", 6}}}).slice(1, 112));
  EXPECT_FALSE(may_leave(nested));
}

TEST(Interlock, NoThirdHarmonicMayFallOnAnyDistressFrequency) {
  for (const double distress_hz : {27.524e6, 121.5e6, 156.525e6, 156.8e6, 162e6, 243e6, 406.05e6}) {
    EXPECT_FALSE(live::objection_to_training(distress_hz / 3).empty()) << distress_hz;
    EXPECT_FALSE(live::objection_to_lo(distress_hz / 3 - 5e6, distress_hz / 3, false).empty()) << distress_hz;
  }
  for (const double center_hz : {8.291e6, 8.2e6, 1544.5e6, 1646e6, 1544.5e6 / 3})
    EXPECT_FALSE(live::objection_to_training(center_hz).empty()) << center_hz;
  EXPECT_TRUE(live::objection_to_training(433.9e6).empty());
  // From here, AIS's copy would lie at 406.4 MHz.
  EXPECT_FALSE(live::objection_to_lo(162e6, 142.1e6, false).empty());
}

}  // namespace
}  // namespace bb::test
