// The checks that type approval adds: activation and silence, coding, external positions, Morse and warm-up.
#include "tests/app/twins.h"
#include "tests/app/verdict_tally.h"

namespace bb::test {
namespace approval {

using enum Generation;

Report judged_by(const char* plan, TestBeacon beacon) {
  beacon.plan = plan;
  beacon.through_receivers = false;
  return beacon.judge();
}

/// With only this check.
Report only(std::string_view id, Report report) {
  report.checks = {check_in(report, id)};
  report.verdict = verdict_of(report.checks);
  return report;
}

TestBeacon nothing_for(double duration_s) { return {first, "", 0, duration_s}; }

TEST(Activation, AndSilenceAreEachOthersFailure) {
  VerdictTally tally;
  const TestBeacon on = active_run(first, 140);
  tally.expect_pass(judged_by("activation", on));
  tally.expect({"activation.silence"}, judged_by("silence", on));
  tally.expect_pass(judged_by("silence", nothing_for(135)));
  tally.expect({"activation.burst"}, judged_by("activation", nothing_for(135)));
  TestBeacon tested = self_test(first);
  tested.end_s = 140;
  tally.expect_pass(judged_by("silence", tested));
  EXPECT_NE(judged_by("activation", tested).verdict, Verdict::pass);
  EXPECT_NE(check_in(judged_by("performance-check", tested), "activation.burst").verdict, Verdict::pass);
  EXPECT_EQ(run_plan(plan_named("silence"), on.hear(), {.expected_id = "1C7C084B4EFFBFF"}).verdict,
            Verdict::inconclusive);

  TestBeacon located = gnss_self_test();
  located.end_s = 340;
  tally.expect_pass(judged_by("no-fix-silence", nothing_for(340)));
  EXPECT_EQ(judged_by("no-fix-silence", located).verdict, Verdict::inconclusive);
  for (TestBeacon::Pulse& pulse : located.pulses) pulse.report.position.reset();
  tally.expect({"activation.no_fix_silence"}, judged_by("no-fix-silence", located));
  tally.expect_both_verdicts_of(limit_ids("activation."));
}

TEST(Silence, ThatWasTooShortOrNotHeardIsNotPassed) {
  EXPECT_EQ(judged_by("silence", nothing_for(100)).verdict, Verdict::not_observed);
  EXPECT_EQ(judged_by("no-fix-silence", nothing_for(290)).verdict, Verdict::not_observed);
  for (const Interval deaf : {Interval{60, 61}, {0, 300}}) {
    TestBeacon beacon = nothing_for(300);
    beacon.deaf = {{Band::satellite, deaf}};
    EXPECT_EQ(judged_by("silence", beacon).verdict, Verdict::not_observed);
  }
  // Its 406 MHz transmitter may be dead, or on another cable.
  TestBeacon homing = active_run(first, 140);
  homing.bursts.clear();
  EXPECT_EQ(judged_by("silence", homing).verdict, Verdict::inconclusive);
}

TEST(ApprovalCoding, NeedsTestIdentitiesAndAnEpirbsLocationProtocol) {
  VerdictTally tally;
  const auto judge = [](const TestBeacon& beacon) { return judged_by("approval-coding", beacon); };
  for (const Generation generation : {first, second}) tally.expect({}, judge(self_test(generation)));
  TestBeacon beacon = self_test(first);
  for (TestBeacon::Pulse& pulse : beacon.pulses) pulse.mmsi = 974120001;
  tally.expect({"approval.ais_identity"}, judge(beacon));
  const auto in_service = [&](const FieldValues& fields) {
    TestBeacon recoded = coded(self_test(first), fields);
    recoded.options.rules = Rules::epirb;
    for (TestBeacon::Pulse& pulse : recoded.pulses) pulse.text = "EPIRB TEST" + recoded.hex_id();
    Report report = judge(recoded);
    std::erase_if(report.checks, [](const Check& check) {
      return check.limit.id != "beacon.protocol" && check.limit.id != "approval.test_coding";
    });
    return report;
  };
  tally.expect({"approval.test_coding"},
               in_service({{"country", 431}, {"protocol_code", 2}, {"mmsi", 123456}}));
  tally.expect({"approval.test_coding", "beacon.protocol"},
               in_service({{"country", 431}, {"protocol_code", 7}, {"tac", 250}, {"serial", 77}}));
  tally.expect_both_verdicts_of({"approval.test_coding", "approval.ais_identity", "beacon.protocol"});
}

TEST(ExternalPosition, MustComeInTimeAndBeTheOneThatWasFed) {
  VerdictTally tally;
  const auto judge = [](Generation generation, size_t blind_bursts, double north_m, int source = 0) {
    TestBeacon beacon = active_run(generation, 300);
    const Position fed = *beacon.bursts[0].position;
    beacon.options.true_position = {{fed.latitude_deg + north_m / 111e3, fed.longitude_deg}, 5};
    beacon.options.switch_on_s = 2.5;
    for (TestBeacon::Burst& burst : std::span(beacon.bursts).first(blind_bursts)) burst.position.reset();
    for (TestBeacon::Burst& burst :
         generation == first ? std::span(beacon.bursts) : std::span<TestBeacon::Burst>())
      burst.fields["position_source"] = source;
    return judged_by("external-position", beacon);
  };
  tally.expect_pass(judge(second, 0, 60));
  tally.expect_pass(judge(first, 0, 300));
  tally.expect({"external.position_error_m"}, judge(second, 0, 150));
  tally.expect({"external.position_error_m"}, judge(first, 0, 700));
  tally.expect({"external.first_position_s"}, judge(second, 2, 0));
  EXPECT_EQ(check_in(judge(first, 3, 0), "external.first_position_s").verdict, Verdict::inconclusive);
  EXPECT_EQ(check_in(judge(first, 0, 0, 1), "external.source").verdict, Verdict::inconclusive);
  tally.expect_both_verdicts_of({"external.first_position_s", "external.position_error_m"});
}

TEST(BurstPosition, MustFollowTheDriftThatAisShows) {
  VerdictTally tally;
  const auto judge = [](double update_s) {
    TestBeacon beacon = active_run(first);
    const Position start = *beacon.bursts[0].position;
    const auto at = [&](double t_s) {
      return Position{start.latitude_deg + 2 * t_s / 111e3, start.longitude_deg};
    };
    for (TestBeacon::Pulse& pulse : beacon.pulses) pulse.report.position = at(pulse.t_s);
    for (TestBeacon::Burst& burst : beacon.bursts)
      burst.position = at(update_s * std::floor(burst.t_s / update_s));
    return only("beacon.position_update", beacon.judge());
  };
  tally.expect_pass(judge(300));
  tally.expect({"beacon.position_update"}, judge(720));
}

TEST(Cancellation, StopsTheHomerAtOnceOrNotUntilItsEnd) {
  VerdictTally tally;
  const auto judge = [](double homer_until_s) {
    TestBeacon beacon = active_run(second, 330);
    std::erase_if(beacon.bursts, [](const TestBeacon::Burst& burst) { return burst.t_s > 195; });
    std::erase_if(beacon.pulses, [](const TestBeacon::Pulse& pulse) { return pulse.t_s > 195; });
    for (int i = 0; i < 10; ++i) {
      TestBeacon::Burst& burst = beacon.bursts.emplace_back(TestBeacon::Burst(beacon.bursts[0]));
      burst.t_s = 200 + 10 * i;
      burst.cancellation = true;
    }
    beacon.stretches.clear();
    beacon.fill_homer(53, homer_until_s);
    return only("beacon.cancellation_signals", beacon.judge());
  };
  tally.expect_pass(judge(199));
  tally.expect_pass(judge(292));
  tally.expect({"beacon.cancellation_signals"}, judge(245));
}

TEST(MorseLetter, IsDecodedAndCompared) {
  VerdictTally tally;
  const auto judge = [](bool has_morse, const char* required) {
    TestBeacon beacon = active_moment(has_morse);
    beacon.options.expected_morse = required;
    return only("homer.morse_letter", beacon.judge());
  };
  EXPECT_THAT(english(tally.expect_pass(judge(true, "")).checks[0].reason),
              testing::StartsWith("It sends A."));
  tally.expect_pass(judge(true, "A"));
  EXPECT_EQ(english(tally.expect({"homer.morse_letter"}, judge(true, "N")).checks[0].reason),
            "It sends A, not N.");
  tally.expect({"homer.morse_letter"}, judge(false, "A"));
}

TEST(RadioTests, ListOnlySomeChannelsAndTakeTheHomersGain) {
  VerdictTally tally;
  TestBeacon beacon = old_epirb();
  beacon.options.rules = Rules::radio_tests;
  beacon.options.homer_gain_dbd = {-1, 0.3};
  tally.expect({}, beacon.judge());
  beacon.options.homer_gain_dbd = {-5, 0.3};
  beacon.bursts[0].offset_hz = 406.076e6 - check_in(beacon.judge(), "fgb.frequency_hz").value->value;
  tally.expect({"fgb.listed_channel_hz", "homer.power_dbm"}, beacon.judge());
  tally.expect_both_verdicts_of({"fgb.listed_channel_hz"});
}

TEST(WarmUp, AColdHomerIsNotFailedButAWarmOneIs) {
  TestBeacon beacon = active_moment();
  for (TestBeacon::Stretch& stretch : beacon.stretches) stretch.offset_hz = 7000;
  const Timeline heard = beacon.hear();
  for (const auto& [on_s, verdict] : {std::pair{-60, Verdict::inconclusive}, {-1000, Verdict::fail}}) {
    beacon.options.switch_on_s = on_s;
    EXPECT_EQ(check_in(run_plan(plan_named("active"), heard, beacon.options), "homer.frequency_hz").verdict,
              verdict);
  }
}

TEST(LostFix, MustKeepItsSpeedAndCourse) {
  const auto verdict = [](std::optional<double> speed_kn) {
    TestBeacon beacon = active_run(first, 400);
    for (TestBeacon::Pulse& pulse : std::span(beacon.pulses).subspan(16)) {
      pulse.report.time_stamp = 63;
      pulse.report.comm_state->sync_state = 3;
      pulse.report.speed_kn = speed_kn;
    }
    return check_in(beacon.judge(), "ais.no_fix").verdict;
  };
  EXPECT_EQ(verdict(1.0), Verdict::pass);
  EXPECT_EQ(verdict(std::nullopt), Verdict::fail);
}

}  // namespace approval
}  // namespace bb::test
