#include "app/checks/interference.h"

#include <gmock/gmock.h>

#include "tests/app/test_beacon.h"

namespace bb::test {
namespace {

/// Every packet comes through, but for what `alter` does to the last point.
Check interfered(const InterferenceCase& which, const std::function<void(InterferenceTally&)>& alter,
                 double noise_dbc = -100, PacketCount pilots = {16, 16}) {
  InterferenceRun run{.name = std::string(which.name), .pilots = pilots};
  for (const InterferencePoint& point : which.points({21.4e6}))
    run.tallies.push_back({point, {{200, 196}, {200, 200}}});
  alter(run.tallies.back());
  Checks checks;
  add_interference_checks({.noise_dbc = -100, .interference = {run}, .interferer_noise_dbc = noise_dbc},
                          checks);
  return checks.at(0);
}

TEST(Interference, TheWorstPointDecidesAndOnlyACleanSourceCanFailAUnit) {
  const auto lose = [](InterferenceTally& it) { it.tally = {{200, 90}, {200, 120}}; };
  for (const InterferenceCase& which : kInterferenceCases) {
    const auto verdict = [&](const auto& alter) { return interfered(which, alter).verdict; };
    EXPECT_EQ(interfered(which, [](auto&) {}, -55).verdict, Verdict::pass) << which.name;
    EXPECT_EQ(verdict(lose), Verdict::fail) << which.name;
    EXPECT_EQ(interfered(which, lose).figures.at(1).second, which.points({21.4e6}).back().frequency_hz);
    EXPECT_EQ(interfered(which, lose, -55).verdict, Verdict::inconclusive) << which.name;
    EXPECT_EQ(interfered(which, lose, -100, {16, 8}).verdict, Verdict::not_observed) << which.name;
    EXPECT_EQ(verdict([](InterferenceTally& it) { it.had_gap = true; }), Verdict::inconclusive);
    EXPECT_EQ(verdict([](InterferenceTally& it) { it.tally = {}; }), Verdict::not_observed);
    EXPECT_EQ(verdict([](InterferenceTally& it) { it.obstacle = verbatim("out of reach"); }),
              Verdict::not_observed);
  }
}

TEST(Interference, ThePointsAreThoseOfTheRegulation) {
  std::map<double, double> blocking;
  for (const InterferencePoint& point : blocking_points({})) {
    EXPECT_TRUE(point.is_plain);
    if (point.side == 1) blocking[std::abs(point.frequency_hz - ais::kChannelBHz)] += point.level_dbm / 2;
  }
  EXPECT_EQ(blocking,
            (std::map<double, double>{{0.5e6, -23}, {1e6, -23}, {2e6, -23}, {5e6, -15}, {10e6, -15}}));
  for (const InterferencePoint& point : intermodulation_points({})) {
    const double wanted_hz = point.side == 0 ? ais::kChannelAHz : ais::kChannelBHz;
    EXPECT_EQ(2 * (wanted_hz + point.carrier_offset_hz) - point.frequency_hz, wanted_hz);
    EXPECT_EQ(std::abs(point.carrier_offset_hz), 50e3);
  }
  std::vector<double> on_a_hz;
  for (const InterferencePoint& point : response_points({21.4e6, {150e6, 162e6}})) {
    if (point.side == 0) on_a_hz.push_back(point.frequency_hz);
  }
  EXPECT_THAT(on_a_hz, testing::IsSupersetOf({21.4e6, 119.175e6, 150e6, 151.275e6, 204.775e6, 259.75e6}));
  EXPECT_THAT(on_a_hz, testing::Not(testing::Contains(162e6)));
  EXPECT_THAT(response_points({}), testing::IsEmpty());
}

}  // namespace
}  // namespace bb::test
