#include "app/worksheets/worksheet.h"

#include <gmock/gmock.h>

#include "hw/input_error.h"
#include "tests/app/test_beacon.h"

namespace bb::test {
namespace {

/// A beacon that is switched on at 0 s and sends this position from `fix_s` on.
TestBeacon scenario_run(double fix_s, Position position) {
  TestBeacon beacon = active_run(Generation::first, 800);
  for (TestBeacon::Burst& burst : beacon.bursts)
    burst.position = burst.t_s < fix_s ? std::nullopt : std::optional(position);
  beacon.options.switch_on_s = 0;
  return beacon;
}

Position truth_of(int scenario) {
  // EPIRB Table B.3
  return scenario == 3 || (scenario >= 7 && scenario <= 12) ? Position{80, 0}
         : scenario == 24                                   ? Position{-44, 174}
         : scenario == 25                                   ? Position{47, -8}
                                                            : Position{};
}

Report gnss_report(int without_fix, int far_off, bool indicator_works = true, int runs = 26) {
  Worksheet sheet{.kind = "gnss-scenarios", .indicator_works = indicator_works};
  for (int scenario = 1; scenario <= runs; ++scenario) {
    // 24 seconds of latitude are 740 m, and 20 are 617 m.
    Position position = truth_of(scenario);
    position.latitude_deg += (scenario > 26 - far_off ? 24.0 : 20.0) / 3600;
    const TestBeacon beacon = scenario_run(scenario <= without_fix ? 900 : 200, position);
    take_run(sheet, scenario, beacon.hear(), beacon.options);
  }
  return judge(sheet);
}

TEST(GnssWorksheet, SeventyPerCentMustPassEachPart) {
  // 19 of 26 are 73 %, and 18 are 69 %. Of 20 positions, 14 are just 70 %.
  EXPECT_EQ(gnss_report(7, 0).verdict, Verdict::pass);
  EXPECT_THAT(ids_with(gnss_report(8, 0), Verdict::fail), testing::ElementsAre("gnss.first_fix"));
  EXPECT_EQ(gnss_report(6, 6).verdict, Verdict::pass);
  EXPECT_THAT(ids_with(gnss_report(6, 7), Verdict::fail), testing::ElementsAre("gnss.accuracy"));
  EXPECT_THAT(ids_with(gnss_report(0, 0, false), Verdict::fail), testing::ElementsAre("gnss.indicator"));
  EXPECT_EQ(gnss_report(0, 0, true, 25).verdict, Verdict::not_observed);
  EXPECT_EQ(gnss_report(8, 0, true, 8).verdict, Verdict::fail);
}

TEST(GnssWorksheet, ARunIsScoredFromItsFirstPositionAndOnlyIfNoneWasMissed) {
  Worksheet sheet{"gnss-scenarios"};
  TestBeacon beacon = scenario_run(200, {80, 0.03});
  beacon.bursts.back().position = {80, 0};
  take_run(sheet, 3, beacon.hear(), beacon.options);
  const auto first =
      std::ranges::find_if(beacon.bursts, [](const auto& burst) { return burst.position.has_value(); });
  EXPECT_EQ(sheet.runs[3].time_s->value, first->t_s);
  // 0.03 x 111,320 x cos 80
  EXPECT_THAT(english(table_of(sheet)[3][4]), testing::StartsWith("579.9"));
  beacon.deaf.insert({Band::satellite, {120, 180}});
  EXPECT_THROW(take_run(sheet, 4, beacon.hear(), beacon.options), InputError);
  TestBeacon other = active_run(Generation::second, 100);
  EXPECT_THROW(take_run(sheet, 4, other.hear(), beacon.options), InputError);
  EXPECT_FALSE(sheet.runs.contains(4));
}

Report radiated(const char* kind, const std::vector<double>& readings_dbm) {
  Worksheet sheet{.kind = kind, .antenna_gain_db = 2, .cable_loss_db = 11, .uncertainty_db = 0.3};
  for (const double reading : readings_dbm) sheet.readings_dbm.emplace(sheet.readings_dbm.size(), reading);
  return judge(sheet);
}

TEST(RadiatedWorksheets, EachHasACaseOnBothSidesOfItsMark) {
  // Over 10 m the path loses 34.14 dB at 121.5 MHz and 36.64 at 162; with the cable and the antenna, 43.14
  // and 45.64.
  const auto around = [](double usual, size_t count, std::vector<double> some) {
    some.resize(count, usual);
    return some;
  };
  const Report good = radiated("homer-12", around(-26, 12, {-50, -29, -23.5}));
  EXPECT_EQ(good.verdict, Verdict::pass);
  EXPECT_NEAR(good.checks[0].value->value, 17.14, 0.005);
  EXPECT_NEAR(good.checks[1].value->value, 5.5, 1e-9);
  std::set<std::string_view> failed;
  for (const auto& [kind, passing, failing] :
       std::vector<std::tuple<const char*, std::vector<double>, std::vector<double>>>{
           {"homer-12", around(-28.7, 12, {}), around(-29.6, 12, {})},
           {"homer-12", around(-23.6, 12, {}), around(-22.7, 12, {})},
           {"homer-12", around(-26, 12, {-40}), around(-26, 12, {-32.4, -32.4})},
           {"homer-4", around(-30, 4, {-39.7}), around(-30, 4, {-40.6})},
           {"ais-12", around(-15, 12, {-18.2}), around(-15, 12, {-19.1})},
           {"ais-4", around(-15, 4, {-25.2}), around(-15, 4, {-26.1})}}) {
    EXPECT_EQ(radiated(kind, passing).verdict, Verdict::pass) << kind;
    EXPECT_EQ(radiated(kind, {passing.begin() + 1, passing.end()}).verdict, Verdict::not_observed) << kind;
    EXPECT_EQ(ids_with(radiated(kind, failing), Verdict::fail).size(), 1U) << kind;
    failed.merge(ids_with(radiated(kind, failing), Verdict::fail));
  }
  EXPECT_EQ(failed, limit_ids("radiated."));
  EXPECT_EQ(radiated("ais-4", around(-15, 4, {-25.6})).verdict, Verdict::inconclusive);
}

}  // namespace
}  // namespace bb::test
