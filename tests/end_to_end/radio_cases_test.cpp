// Recordings through modelled radios that we did not make, and calibration from a recording.
#include "tests/end_to_end/json_lines.h"
#include "tests/support/bench.h"
#include "tests/support/ships.h"

namespace bb::test {
namespace {

Outcome check_case(const std::string& name) {
  return run_cli({"check", "--plan", "self-test", "--json", "--clock-uncertainty-ppm", "0.5",
                  data_path("cases/" + name)});
}

void expect_held(const std::string& name, const std::string& quantity, double truth) {
  const json measured = decode({data_path("cases/" + name)}).at(0)["measurements"][quantity];
  EXPECT_NEAR(measured["value"], truth, measured["uncertainty"]) << quantity;
}

TEST(RadioCases, TheRadiosPhaseNoiseAndSpursFailNothing) {
  REQUIRE_DATA("cases");
  for (const char* name : {"sgb-phase-noise", "homer-spurs"})
    EXPECT_THAT(ids_with(check_case(name), "fail"), testing::IsEmpty()) << name;
  expect_held("sgb-phase-noise", "evm", 0);
  EXPECT_THAT(ids_with(check_case("fgb-phase-noise"), "pass"),
              testing::IsSupersetOf({"fgb.phase_pos_rad", "fgb.phase_neg_rad", "fgb.symmetry"}));
  expect_held("fgb-phase-noise", "phase_pos_rad", 1.1);
  expect_held("fgb-phase-noise", "phase_neg_rad", -1.1);
  expect_held("fgb-phase-noise", "symmetry", 0);
}

TEST(RadioCases, AisIsReadFortyPpmOffAndNotFailed) {
  REQUIRE_DATA("cases");
  const std::vector<json> events = decode({data_path("cases/ais-40-ppm")});
  ASSERT_EQ(events.size(), 2U);
  for (const json& event : events) EXPECT_EQ(event["mmsi"], 974000042);
  EXPECT_EQ(run_cli({"check", "--plan", "self-test", data_path("cases/ais-40-ppm")}).status, 3);
}

TEST(RadioCases, NoAverageHidesAFault) {
  REQUIRE_DATA("cases");
  EXPECT_THAT(ids_with(check_case("fgb-sliding-phase"), "fail"),
              testing::ElementsAre("fgb.phase_neg_rad", "fgb.phase_pos_rad"));
  EXPECT_THAT(ids_with(check_case("homer-from-1900"), "fail"), testing::ElementsAre("homer.sweep_high_hz"));
  expect_held("homer-from-1900", "sweep_high_hz", 1900);
}

TEST(Calibrate, ARecordingOfShipsGivesTheClockAndStoresNothing) {
  Random random(1);
  const Folder folder;
  const auto calibrate = [&](std::vector<Ship> ships) {
    for (Ship& ship : ships) ship.interval_s = 2;
    constexpr double kFast = 1 + 80e-6;
    const auto source =
        make_scene_source(reports_of(ships, 20, random), {"", 162e6 * kFast, 96e3 * kFast, 20, 1e-9});
    const std::string path = folder.write("ships.cs16", pack(read_all(*source), "cs16"));
    return run_cli({"calibrate", path, "--rate", "96k", "--center", "162M", "--against", "ais", "--json"});
  };
  const Outcome outcome = calibrate(honest_ships(4, random));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const json found = json::parse(outcome.out);
  EXPECT_NEAR(found["error_ppm"], 80, found["uncertainty_ppm"]);
  EXPECT_LT(found["uncertainty_ppm"], 4);
  EXPECT_EQ(found["stored"], false);
  const Outcome refused = calibrate({{200000001, 3}, {200000002, 3}});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, testing::HasSubstr("do not keep UTC: 200000001, 200000002"));
}

}  // namespace
}  // namespace bb::test
