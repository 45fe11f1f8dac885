// A short run of the accuracy benchmark, which docs/measurements.md gives in full.
#include <gtest/gtest.h>

#include "blocks/dsp/statistics.h"
#include "tests/support/trials.h"

namespace bb::test {
namespace {

class Accuracy : public testing::TestWithParam<EventType> {};

TEST_P(Accuracy, MeetsItsTargetsAtNinetyFiveDbHz) {
  auto scores = score_trials(GetParam(), 95, 12);
  for (const auto& [name, target] : accuracy_targets(GetParam())) {
    ASSERT_EQ(scores[name].errors.size(), 12U) << name;
    if (target == 0) continue;
    EXPECT_LE(quantile(scores[name].errors, 1), target) << name;
    EXPECT_LE(quantile(scores[name].uncertainties, 1), 2 * target) << name;
  }
}

TEST_P(Accuracy, TheUncertaintyHoldsTheTruthInNoise) {
  size_t measured = 0;
  int held = 0;
  for (const double cn0_dbhz : {50, 70}) {
    for (const auto& [name, score] : score_trials(GetParam(), cn0_dbhz, 12)) {
      EXPECT_GE(score.held, std::ssize(score.errors) - 2) << name << " at " << cn0_dbhz;
      measured += score.errors.size();
      held += score.held;
    }
  }
  EXPECT_GT(measured, 20 * accuracy_targets(GetParam()).size());
  EXPECT_GE(held, 0.93 * static_cast<double>(measured));
}

INSTANTIATE_TEST_SUITE_P(Meters, Accuracy,
                         testing::Values(EventType::fgb, EventType::sgb, EventType::homer, EventType::ais),
                         [](const auto& test) { return std::string(name_of(test.param)); });

}  // namespace
}  // namespace bb::test
