// The clock on which the other live tests run.
#include "hw/host_clock.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

TEST_F(Chamber, ADrivenClockStandsStillWhileAThreadWorksAndSkipsAWait) {
  const double start_s = hw::host_s();
  const auto real_start = std::chrono::steady_clock::now();
  std::jthread sleeper([] { hw::sleep_for(60); });
  while (std::chrono::steady_clock::now() < real_start + std::chrono::milliseconds(100)) continue;
  EXPECT_LT(hw::host_s() - start_s, 0.05);
  sleeper.join();
  EXPECT_NEAR(hw::host_s() - start_s, 60, 0.1);
  EXPECT_LT(std::chrono::steady_clock::now(), real_start + std::chrono::seconds(30));
}

}  // namespace
}  // namespace bb::test
