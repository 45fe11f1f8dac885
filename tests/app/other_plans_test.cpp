// Small craft, SARTs and man-overboard devices, and homers by themselves.
#include <gmock/gmock.h>

#include "app/output/text.h"
#include "blocks/small_craft/modulator.h"
#include "tests/app/loose_times.h"
#include "tests/app/test_beacon.h"

namespace bb::test {
namespace {

using testing::IsEmpty;
using Ids = std::set<std::string_view>;

Report judge_scene(const char* plan, const Scene& scene, const Listener& listener, Band band,
                   double full_scale_dbm) {
  Sources sources;
  sources.push_back(make_scene_source(scene, listener));
  return run_plan(plan_named(plan), listen(sources, {0, false, {{band, {full_scale_dbm, 0.5}}}}),
                  {.clock_uncertainty_ppm = 0});
}

struct Craft {
  craft::Modulation modulation = {.lead_tone_s = 5};
  double frequency_hz = 27.524e6;
  double full_scale_dbm = 41;
  std::string id = "1921234560";
  std::vector<int> wrong_bits;
  double cn0_dbhz = 95;
  int type = 399;

  Report judge() const {
    Bits bits = craft::frame_bits(craft::encode({.type = type, .station_id = id, .addressee = "0100000017"}));
    for (const int number : wrong_bits) bits.flip(number);
    return judge_scene(
        "small-craft", {{craft::modulate(bits, modulation), frequency_hz, {.t_s = 0.3}}},
        {"", frequency_hz - 11e3, 96e3, modulation.lead_tone_s + 2.4, 0.25 / from_db(cn0_dbhz)},
        *band_near(frequency_hz), full_scale_dbm);
  }
};

TEST(SmallCraftPlan, AGoodCallPassesOnEachBandAndEachFaultFailsItsCheck) {
  EXPECT_EQ(ids_with(Craft{}.judge(), Verdict::pass), limit_ids("small_craft."));
  constexpr craft::Modulation kScanned = {.dots = 600};
  for (const Craft& good :
       {Craft{kScanned, 39.088e6 + 700, 48}, Craft{kScanned, 39.928e6 + 788, 48}, Craft{kScanned, 27.988e6},
        Craft{{.lead_tone_s = 1}},
        Craft{.modulation = {.bit_rate_hz = 2400}, .frequency_hz = 158.57e6 - 1500, .type = 1001}})
    EXPECT_EQ(good.judge().verdict, Verdict::pass) << to_text(good.judge());
  const std::multimap<std::string_view, Craft> faults = {
      {"small_craft.format", {.wrong_bits = {200}}},
      {"small_craft.format", {.wrong_bits = {202, 252}}},
      {"small_craft.format", {.id = "9921234563"}},
      {"small_craft.format", {{.dots = 150}}},
      {"small_craft.frequency_hz", {.frequency_hz = 27.524e6 + 55}},
      {"small_craft.frequency_hz", {.frequency_hz = 27.524e6 + 25, .id = "0100000017"}},
      {"small_craft.frequency_hz", {kScanned, 39.088e6 + 820, 48}},
      {"small_craft.format", {{.dots = 590}, 27.532e6}},
      {"small_craft.channel", {kScanned, 27.7e6}},
      {"small_craft.channel", {kScanned, 158.57e6}},
      {"small_craft.modulation_factor", {{.depth = 0.66}}},
      {"small_craft.modulation_factor", {{.depth = 1.15}}},
      {"small_craft.mark_hz", {{.mark_hz = 1220}}},
      {"small_craft.space_hz", {{.space_hz = 1770}}},
      {"small_craft.bit_rate_hz", {{.bit_rate_hz = 1216}}},
      {"small_craft.occupied_bandwidth_hz", {{.bit_rate_hz = 2400, .space_hz = 2400, .depth = 2}}},
      {"small_craft.power_dbm", {.full_scale_dbm = 44}},
      {"small_craft.lead_tone_hz", {{.lead_tone_s = 0.6, .lead_tone_hz = 2130}}}};
  // Its length is only recommended.
  Ids tried = {"small_craft.lead_tone_s"};
  EXPECT_TRUE(check_in(Craft{{.lead_tone_s = 1}}.judge(), "small_craft.lead_tone_s").is_not_judged());
  for (const auto& [id, unit] : faults) {
    const Report report = unit.judge();
    Ids failed = ids_with(report, Verdict::fail);
    // Only overmodulation makes it so wide.
    if (id.ends_with("bandwidth_hz"))
      std::erase_if(
          failed, [](std::string_view other) { return other.ends_with("factor") || other.ends_with("dbm"); });
    EXPECT_EQ(failed, Ids{id}) << to_text(report);
    tried.insert(id);
  }
  EXPECT_EQ(tried, limit_ids("small_craft."));
  EXPECT_EQ(check_in(Craft{.wrong_bits = {200}, .cn0_dbhz = 68}.judge(), "small_craft.format").verdict,
            Verdict::inconclusive);
}

TestBeacon locator(int mmsi, const std::string& name, bool is_active) {
  TestBeacon beacon = gnss_self_test();
  if (is_active) {
    beacon.pulses.clear();
    beacon.end_s = 330;
  }
  for (int number = 1; is_active && number <= 6; ++number) beacon.add_ais_burst(number, 60.0 * number - 58);
  beacon.plan = "sart";
  beacon.through_receivers = !is_active;
  beacon.bursts.clear();
  for (TestBeacon::Pulse& pulse : beacon.pulses) {
    pulse.mmsi = mmsi;
    if (pulse.text) pulse.text = name + (is_active ? " ACTIVE" : " TEST");
  }
  return beacon;
}

TEST(SartPlan, EachDeviceIsHeldToItsOwnIdentityAndTexts) {
  for (const auto& [mmsi, name, other] :
       {std::tuple{970010001, "SART", "MOB"}, {972010001, "MOB", "EPIRB"}}) {
    EXPECT_EQ(locator(mmsi, name, false).judge().verdict, Verdict::pass)
        << to_text(locator(mmsi, name, false).judge());
    EXPECT_EQ(check_in(locator(mmsi, name, true).judge(), "ais.sequence").verdict, Verdict::pass);
    EXPECT_EQ(ids_with(locator(mmsi, other, false).judge(), Verdict::fail), Ids{"ais.test_burst"});
    EXPECT_EQ(ids_with(locator(mmsi, other, true).judge(), Verdict::fail), Ids{"ais.sequence"});
  }
  for (const bool is_active : {false, true}) {
    TestBeacon lacking = locator(970010001, "SART", is_active);
    lacking.pulses.erase(lacking.pulses.begin() + 2);
    EXPECT_EQ(ids_with(lacking.judge(), Verdict::fail), Ids{is_active ? "ais.sequence" : "ais.test_burst"});
  }
  TestBeacon mislabelled = locator(970010001, "SART", true);
  mislabelled.options.expected_mmsi = 970010002;
  EXPECT_EQ(ids_with(mislabelled.judge(), Verdict::fail), Ids{"ais.identity"});
  EXPECT_THAT(ids_with(locator(974010001, "EPIRB", true).judge(), Verdict::pass), IsEmpty());
}

TEST(SartPlan, LooseTimesFailNoLawfulDevice) {
  for (const bool is_active : {false, true}) {
    const TestBeacon sart = locator(970010001, "SART", is_active);
    expect_never_on_loose_benches(Verdict::fail, sart.hear(), sart.plan, sart.options);
  }
}

TEST(HomerPlan, A243MhzHomerIsMeasuredAlikeAndIsNotTakenForOneOn121) {
  const auto judge = [](const char* plan, double offset_hz, double factor) {
    return judge_scene(
        plan, {{homer::modulate(0, 3, {.factor = factor}), 243e6, {.t_s = 0.2, .offset_hz = offset_hz}}},
        {"", 243.004e6, 240e3, 3.4, 0.25 / from_db(105)}, Band::homer_243, 23);
  };
  const Report good = judge("homer", -11e3, 0.95);
  EXPECT_EQ(good.verdict, Verdict::pass) << to_text(good);
  EXPECT_NEAR(check_in(good, "homer.frequency_hz").value->value, 243e6 - 11e3, 1);
  EXPECT_EQ(ids_with(judge("homer", 17e3, 0.95), Verdict::fail), Ids{"homer.frequency_hz"});
  EXPECT_EQ(ids_with(judge("homer", 0, 0.7), Verdict::fail), Ids{"homer.modulation_factor"});
  EXPECT_EQ(ids_with(judge("quick", 0, 0.95), Verdict::pass), Ids{"homer_243.present"});
}

}  // namespace
}  // namespace bb::test
