// How long one radio that shares its time is credited with.
#include <gtest/gtest.h>

#include "app/checks/interleave.h"

namespace bb::test {
namespace {

/// It spends a second on each band in turn until `faint_s`, and then stays on 406 MHz.
Verdict duration_verdict(double faint_s) {
  Timeline timeline;
  timeline.sources.push_back({.hops = true});
  for (int second = 0; second < 920; ++second) {
    const Band band = second < faint_s ? kBands.at(second % 3) : Band::satellite;
    timeline.coverage.add(0, {1.0 * second, second + 0.95, info(band).center_hz, 250e3});
  }
  const CheckOptions options;
  return check_duration(Evidence{timeline, options}).verdict;
}

TEST(FollowedTime, CountsOnlyWhileTheRadioKeepsComingBackToEveryBand) {
  EXPECT_EQ(duration_verdict(920), Verdict::pass);
  EXPECT_EQ(duration_verdict(6), Verdict::not_observed);
  EXPECT_EQ(duration_verdict(700), Verdict::not_observed);
}

}  // namespace
}  // namespace bb::test
