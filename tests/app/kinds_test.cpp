// Each beacon is judged by its kind, by what is fitted, and by the rules that hold for it.
#include <gmock/gmock.h>

#include "app/model/beacon_identity.h"
#include "app/model/hex_input.h"
#include "app/output/text.h"
#include "tests/app/emulated.h"
#include "tests/app/twins.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

class Twins : public testing::TestWithParam<Twin> {};
INSTANTIATE_TEST_SUITE_P(Each, Twins, testing::ValuesIn(twins()),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(Twins, OnlyTheLawfulOneGetsThrough) {
  const Twin& twin = GetParam();
  TestBeacon beacon = twin.lawful();
  const Report lawful = beacon.judge();
  std::set<std::string_view> failed = ids_with(lawful, Verdict::fail);
  // A burst that tries the cut-off is too long.
  if (twin.id == "fgb.stuck_carrier") failed.erase("fgb.length_s");
  EXPECT_THAT(failed, IsEmpty()) << to_text(lawful);
  // A run of bare events lacks the measurements that the other plans wait for.
  if (beacon.plan == "annual" || (beacon.plan == "self-test" && !beacon.full_scale_dbm.empty()))
    EXPECT_EQ(lawful.verdict, Verdict::pass) << to_text(lawful);
  // Nothing shows when it was switched on, or when it lost its fix.
  const bool stays_open = (twin.id == "ais.start" && !beacon.options.switch_on_s) ||
                          std::string_view(twin.name) == "burst_drops_a_lost_position";
  EXPECT_EQ(ids_with(lawful, Verdict::inconclusive).count(twin.id), 0U) << to_text(lawful);
  EXPECT_EQ(ids_with(lawful, Verdict::not_observed).contains(twin.id), stays_open) << to_text(lawful);
  twin.spoil(beacon);
  const Report spoiled = beacon.judge();
  EXPECT_EQ(check_in(spoiled, twin.id).verdict, twin.spoiled) << to_text(spoiled);
  EXPECT_GE(spoiled.verdict, twin.spoiled);
}

TEST(Fitting, AnEpirbThatSentNoAisIsAskedAbout) {
  TestBeacon beacon = old_epirb();
  beacon.plan = "annual";
  const Timeline heard = beacon.hear();
  const auto judged = [&](const std::string& fitted) {
    if (!fitted.empty()) beacon.options.fitted = to_fitted(fitted);
    return run_plan(plan_named(beacon.plan), heard, beacon.options);
  };
  const Report asked = judged("");
  EXPECT_EQ(asked.verdict, Verdict::inconclusive);
  EXPECT_THAT(english(check_in(asked, "ais.present").reason), HasSubstr("--fitted"));
  const Report without = judged("homer, GNSS");
  EXPECT_EQ(without.verdict, Verdict::pass);
  EXPECT_EQ(verdict_on(Band::ais, without), Verdict::not_applicable);
  EXPECT_EQ(without.outfit->rules, Rules::cospas_sarsat);
  const Report with = judged("ais,homer");
  EXPECT_EQ(check_in(with, "ais.present").verdict, Verdict::fail);
  EXPECT_EQ(with.outfit->rules, Rules::epirb);
  for (const char* text : {"", "homer,", "none,ais", "sart"})
    EXPECT_THROW(to_fitted(text), std::invalid_argument) << text;
}

TEST(Annual, PassesWhatAnUncalibratedRadioCannotSettleAndFailsWhatItCan) {
  TestBeacon beacon = old_epirb();
  beacon.plan = "annual";
  beacon.options = {.clock_uncertainty_ppm = 20, .fitted = Fitted{.homer = true}};
  beacon.full_scale_dbm.clear();
  beacon.bursts[0].offset_hz = 406.031e6 - 406.04e6 - 4000;
  const Report report = beacon.judge();
  EXPECT_EQ(report.verdict, Verdict::pass) << to_text(report);
  for (const char* id : {"fgb.frequency_hz", "fgb.power_dbm"})
    EXPECT_TRUE(check_in(report, id).is_not_judged()) << id;
  EXPECT_THAT(to_text(report), testing::AllOf(HasSubstr("NOT JUDGED"), testing::Not(HasSubstr("406.025")),
                                              HasSubstr("too uncertain to tell the channel")));

  beacon.bursts[0].offset_hz = 18e3;
  EXPECT_THAT(english(check_in(beacon.judge(), "fgb.frequency_hz").reason), HasSubstr("may be cold"));
  beacon.bursts[0].first.bit_rate_hz = 408;
  const Report worse = beacon.judge();
  EXPECT_EQ(worse.verdict, Verdict::fail);
  EXPECT_THAT(to_text(worse), testing::Not(HasSubstr("may be cold")));

  beacon = old_epirb();
  beacon.plan = "annual";
  beacon.options.fitted = Fitted{.homer = true};
  beacon.deaf = {{Band::homer, {-9, 9}}};
  EXPECT_EQ(beacon.judge().verdict, Verdict::not_observed);
}

TEST(StuckCarrier, IsNotPassedUntriedAndHoldsNothingBack) {
  const Check check = check_in(active_run(Generation::first).judge(), "fgb.stuck_carrier");
  EXPECT_EQ(check.verdict, Verdict::not_observed);
  EXPECT_EQ(verdict_of(Checks{check}), Verdict::pass);
}

TEST(Identity, TheChecksumAndTheNumbersAreThoseOfOtherDecoders) {
  EXPECT_EQ(checksum_of("1C7C084B4EFFBFF"), "04B79");
  // T.001 Annex B's example.
  EXPECT_EQ(identity_in(read_hex("56E6804002202009655250")).serial_number, "8193");
  EXPECT_THAT(english(read_hex("B5F49C440071E8384458196").faults),
              testing::Contains(HasSubstr("not a ship's")));
}

TEST(TruePosition, IsTypedOrAveragedFromALog) {
  EXPECT_EQ(to_true_position("-33.9, 151.2, 3").uncertainty_m, 3);
  const Folder folder;
  const TruePosition logged = to_true_position(
      folder.write("fix.nmea", "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n"));
  EXPECT_LT(distance_m(logged.position, {48.1173, 11.516667}), 0.1);
  EXPECT_NEAR(logged.uncertainty_m, 7.2, 1e-9);
  for (const char* text : {"35", "91,0", "1,2,3,4", "no-such.nmea"})
    EXPECT_THROW(to_true_position(text), std::invalid_argument) << text;
}

TEST(EmulatedKinds, AnEltDtNamesItsOperatorAsT001Lays) {
  const Sent sent(preset_scenario("fgb-elt-dt", 1700));
  std::vector<size_t> named;
  for (size_t i = 0; i < sent.bursts.size(); ++i) {
    if (names_operator(sent.bursts[i].second)) named.push_back(i + 1);
  }
  EXPECT_THAT(named, testing::ElementsAre(2, 6, 10, 14, 18, 22, 26, 33, 40, 62, 93));
  EXPECT_NEAR(sent.bursts[25].first - sent.bursts[24].first, 5, 0.5);
  EXPECT_NEAR(sent.bursts[26].first - sent.bursts[24].first, 9.9, 0.1);
  EXPECT_NEAR(sent.bursts[61].first - sent.bursts[60].first, 15, 0.5);
}

TEST(EmulatedKinds, APositionIsUpdatedAndHeldAsEachKindMust) {
  for (const auto& [preset, hold_h] :
       {std::pair{"fgb-epirb-no-ais", 4.0}, {"fgb-elt-dt", 4.0}, {"sgb-plb", 99.0}}) {
    emulator::Scenario scenario = preset_scenario(preset, 6 * 3600);
    scenario.profile.position = {.start = Position{35, 139}, .speed_kn = 20, .lost_at_s = 3600};
    const Sent sent(scenario);
    EXPECT_TRUE(sent.burst_after(4.9 * 3600).position) << preset;
    EXPECT_EQ(sent.burst_after(5.1 * 3600).position.has_value(), hold_h > 4) << preset;
    if (std::string_view(preset) != "fgb-epirb-no-ais") continue;
    std::vector<double> updates_s;
    for (size_t i = 1; sent.bursts[i].first < 3600; ++i) {
      if (sent.bursts[i].second.position != sent.bursts[i - 1].second.position)
        updates_s.push_back(sent.bursts[i].first);
    }
    ASSERT_GT(updates_s.size(), 4U);
    for (size_t i = 1; i < updates_s.size(); ++i) EXPECT_GE(updates_s[i] - updates_s[i - 1], 265);
  }
}

TEST(EmulatedKinds, ShortSelfTestsAcknowledgementsAndNoGnss) {
  emulator::Scenario scenario = preset_scenario("fgb-epirb-no-ais");
  scenario.steps = {{0, emulator::Action::self_test}};
  EXPECT_EQ(Sent(scenario).burst_after(0).second_field, SecondField::missing);
  scenario.profile.generation = Generation::second;
  scenario.profile.fields.clear();
  scenario.profile.message =
      RawMessage{Generation::second, Sent(preset_scenario("sgb-epirb", 10)).burst_after(0).bits};
  EXPECT_EQ(Sent(scenario).burst_after(0).bits.size(), sgb::kMessageBits);
  for (const char* preset : {"fgb-rls-epirb", "sgb-rls-epirb"}) {
    scenario = preset_scenario(preset, 400);
    scenario.profile.acknowledged_after_s = 200;
    const Sent sent(scenario);
    for (const auto& [t_s, message] : sent.bursts) {
      EXPECT_EQ(number_in(message, "received_type1").value_or(t_s > 200), t_s > 200) << preset << t_s;
      EXPECT_THAT(message.faults, IsEmpty());
    }
    EXPECT_TRUE(std::ranges::any_of(sent.bursts, [](const auto& burst) {
      return number_in(burst.second, "received_type1") == 1;
    })) << preset;
  }
  scenario = preset_scenario("sgb-plb", 10);
  scenario.profile.position.is_fitted = false;
  EXPECT_TRUE(sgb::has_no_receiver(Sent(scenario).burst_after(0)));
}

TEST(GnssSelfTest, ARecordingThatEndsBeforeAUserLocationPositionFailsNothing) {
  const TestBeacon beacon = gnss_self_test();
  Timeline timeline = beacon.hear();
  Event& burst = *std::ranges::find(timeline.events, EventType::fgb, &Event::type);
  auto& message = std::get<BeaconMessage>(burst.content);
  message.position.reset();
  message.second_field = SecondField::missing;
  burst.cut_at_end = true;
  const Report report = run_plan(plan_named(beacon.plan), timeline, beacon.options);
  EXPECT_EQ(check_in(report, "gnss_self_test.position").verdict, Verdict::not_observed);
  EXPECT_THAT(ids_with(report, Verdict::fail), IsEmpty());
}

TEST(Annual, AGnssSelfTestIsNotFailedForItsPositionOrItsSilentHomer) {
  TestBeacon beacon = gnss_self_test();
  beacon.plan = "annual";
  beacon.options.true_position = {{35.3, 139.7}};
  const Report report = beacon.judge();
  EXPECT_EQ(report.verdict, Verdict::not_observed) << to_text(report);
  EXPECT_EQ(check_in(report, "beacon.position_error_m").verdict, Verdict::pass);
  EXPECT_THAT(english(check_in(report, "homer.present").reason), HasSubstr("plain self-test"));
}

}  // namespace
}  // namespace bb::test
