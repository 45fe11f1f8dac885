#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "blocks/fgb/codec.h"
#include "blocks/sgb/codec.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

TEST(Bch, FirstCodeGivesTheParityOfT001AnnexB1) {
  Bits bits = Bits::from_hex("FFFE2F56E6804002202009655250");
  bits.set(86, 106, 0);
  fgb::bch1().seal(bits);
  EXPECT_EQ(bits.binary(86, 106), "001011001010101001001");
}

TEST(Bch, SecondCodeGivesTheParityOfT001AnnexB2) {
  Bits bits(144);
  bits.set(107, 132, 0b10'0101'0111'0000'0000'0001'0111);
  fgb::bch2().seal(bits);
  EXPECT_EQ(bits.binary(133, 144), "000101010001");
}

TEST(Bch, SecondGenerationCodeGivesTheParityOfT018AppendixB) {
  Bits bits = Bits::from_hex("0039823D32618658622811F0000000000003FFF004030680258").slice(3, 204);
  bits.resize(250);
  sgb::bch().seal(bits);
  EXPECT_EQ(bits.binary(203, 250), "010010010010101001001111110001010111101001001001");
}

RC_GTEST_PROP(Bch, CorrectsEveryWeightInBothFirstGenerationFields, (uint32_t seed)) {
  Random random(seed);
  const Bits sent = random_fgb_message(random);
  for (int first = 0; first <= 3; ++first) {
    for (int second = 0; second <= 2; ++second) {
      Bits heard = sent;
      random.flip(heard, first, 25, 106);
      random.flip(heard, second, 107, 144);
      const BeaconMessage message = fgb::decode(heard);
      RC_ASSERT(message.valid && message.bits == sent);
      RC_ASSERT(std::ssize(message.corrected_bits) == first + second);
    }
  }
}

RC_GTEST_PROP(Bch, CorrectsEveryWeightInTheSecondGenerationAndRefusesOneMore, (uint32_t seed)) {
  Random random(seed);
  const Bits sent = random_sgb_message(random);
  for (int weight = 0; weight <= 7; ++weight) {
    Bits heard = sent;
    random.flip(heard, weight, 1, 250);
    const BeaconMessage message = sgb::decode(heard, false);
    RC_ASSERT((message.valid && message.bits == sent) == (weight <= 6));
    if (weight <= 6) RC_ASSERT(std::ssize(message.corrected_bits) == weight);
  }
}

TEST(Bch, InWhiteNoiseDoubtfulBitsAreCorrectedBeyondTheCodesNumber) {
  Bits message(144);
  message.set(25, 85, 0x0123456789ABCDEF);
  fgb::bch1().seal(message);
  const std::vector<int> wrong = {30, 41, 52, 77, 100};
  std::vector<double> llr(144, 12);
  for (const int number : wrong) {
    message.flip(number);
    llr[number - 1] = 0.5;
  }
  EXPECT_EQ(fgb::bch1().find_errors(message, llr, Noise::white), wrong);
  EXPECT_EQ(fgb::bch1().find_errors(message, llr), std::nullopt);
  // Not if those bits were as sure as the rest.
  EXPECT_EQ(fgb::bch1().find_errors(message, std::vector<double>(144, 12), Noise::white), std::nullopt);
}

TEST(Bch, SoftDecisionsRefuseTheRandomWordsThatTheCodeAloneTakes) {
  Random random(1);
  const std::vector<double> unsure(144, 1.5);
  int taken_hard = 0;
  int taken_soft = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    Bits bits;
    for (int i = 0; i < 144; ++i) bits.push_back(random.coin());
    taken_hard += fgb::bch1().find_errors(bits) ? 1 : 0;
    taken_soft += fgb::bch1().find_errors(bits, unsure) ? 1 : 0;
  }
  // 91,964 patterns of up to three errors among 2^21 syndromes.
  EXPECT_NEAR(taken_hard, 132, 40);
  EXPECT_EQ(taken_soft, 0);
}

}  // namespace
}  // namespace bb::test
