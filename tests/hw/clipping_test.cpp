#include "hw/clipping.h"

#include <gtest/gtest.h>

#include "tests/support/bench.h"

namespace bb::test {
namespace {

TEST(Clipping, IsFoundAtAnyRailAndNotInACleanSignal) {
  const Signal tone =
      record({{{0, 1, [](double) { return Complex(1); }}, 1234, {.amplitude = 1}}}, {"", 0, 48e3, 0.02});
  EXPECT_FALSE(hw::is_clipped(tone.samples, std::nullopt));
  EXPECT_TRUE(hw::is_clipped(clipped(tone, 0.8F).samples, std::nullopt));
  EXPECT_TRUE(hw::is_clipped(clipped(tone, 0.06F).samples, 0.99F));
  EXPECT_TRUE(hw::is_clipped(clipped(tone, 0.99F).samples, 0.99F));
  EXPECT_FALSE(hw::is_clipped(record({}, {"", 0, 48e3, 0.02, 1e-6}).samples, 0.99F));
}

}  // namespace
}  // namespace bb::test
