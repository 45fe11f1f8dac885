// Short runs of the benchmark, which docs/performance.md gives in full.
#include <gtest/gtest.h>

#include "blocks/sgb/modulator.h"
#include "blocks/sgb/receiver.h"
#include "tests/support/bench.h"
#include "tests/support/trials.h"

namespace bb::test {
namespace {

int count_read(EventType type, double cn0_dbhz, int trials) {
  int right = 0;
  for (int seed = 1; seed <= trials; ++seed) {
    const Trial trial = run_narrow_trial(type, cn0_dbhz, seed);
    EXPECT_EQ(trial.wrong, 0) << seed;
    right += trial.event ? 1 : 0;
  }
  return right;
}

TEST(Sensitivity, TheFirstGenerationIsReadAt31DbHz) { EXPECT_GE(count_read(EventType::fgb, 31, 200), 174); }

// Noise makes this burst's sync pattern match out of its place, where its bits pass the cyclic code.
TEST(Sensitivity, ASlippedFirstGenerationBurstIsNoOtherBeacon) {
  EXPECT_EQ(run_narrow_trial(EventType::fgb, 29.5, 56782).wrong, 0);
}

TEST(Sensitivity, TheSecondGenerationIsReadAt31DbHz) { EXPECT_GE(count_read(EventType::sgb, 31, 20), 17); }

TEST(Sensitivity, AisIsReadAt47DbHz) { EXPECT_GE(count_read(EventType::ais, 47, 300), 279); }

TEST(Sensitivity, TheSecondGenerationIsReadAt33DbHzWithIAndQSwapped) {
  Random random(33);
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    const Bits bits = random_sgb_message(random);
    const Signal signal =
        record({{sgb::modulate(bits), sgb::kCarrierHz + random.between(-9000, 9000), {.t_s = 0.3}}},
               {"", sgb::kCarrierHz, 96e3, 1.5, noise_for(33), seed});
    const std::vector<Event> events =
        receive_all(sgb::make_receiver, with_iq_swapped(signal), sgb::kCarrierHz);
    ASSERT_EQ(events.size(), 1U) << seed;
    EXPECT_EQ(events[0].beacon()->bits, bits);
  }
}

}  // namespace
}  // namespace bb::test
