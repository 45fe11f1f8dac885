// Times that are known only loosely, after an overflow or between two radios, give no false verdict.
#include "tests/app/loose_times.h"

#include <gmock/gmock.h>

#include "tests/app/test_beacon.h"

namespace bb::test {
namespace {

/// The third pulse makes way for the burst, after which comes Morse.
TestBeacon making_way() {
  TestBeacon beacon = active_moment(true);
  const auto morse = std::vector(beacon.stretches.begin() + 1, beacon.stretches.begin() + 3);
  beacon.bursts[0].t_s = 8.8;
  beacon.pulses.erase(beacon.pulses.begin() + 2);
  beacon.stretches.clear();
  beacon.fill_homer(0.1, 19.8, 0.006, 1.88);
  beacon.stretches.insert(beacon.stretches.end(),
                          {{10.28, 10.395, morse[0].modulation}, {10.51, 10.855, morse[0].modulation}});
  return beacon;
}

/// Ten cancellations. The homer stops just in time, or goes on to the end.
TestBeacon cancelling(double homer_until_s) {
  TestBeacon beacon = active_run(Generation::second, 125);
  beacon.options.switch_on_s.reset();
  beacon.bursts.assign(10, beacon.bursts[0]);
  for (int i = 0; i < 10; ++i) beacon.bursts[i].t_s = 20 + 10 * i;
  for (TestBeacon::Burst& burst : beacon.bursts) burst.cancellation = true;
  beacon.pulses.clear();
  beacon.stretches.clear();
  beacon.options.fitted = Fitted{.homer = true};
  beacon.fill_homer(1, homer_until_s);
  return beacon;
}

/// A self-test between two activations.
TestBeacon restarting() {
  TestBeacon beacon = active_run(Generation::second, 125);
  beacon.plan = "performance";
  beacon.options.switch_on_s.reset();
  beacon.bursts.assign(8, beacon.bursts[0]);
  for (int i = 0; i < 8; ++i) beacon.bursts[i].t_s = i < 2 ? 5 + 4.9 * i : i == 2 ? 50 : 60 + 4.9 * i;
  beacon.bursts[2].self_test = true;
  return beacon;
}

/// It rests for 0.5 s in every 2.3 s, whatever the pulses do.
TestBeacon always_resting() {
  TestBeacon beacon = active_run(Generation::first);
  std::vector<TestBeacon::Stretch> runs;
  for (const TestBeacon::Stretch& free : beacon.stretches) {
    for (auto cycle = static_cast<int>(free.begin_s / 2.3); 2.3 * cycle < free.end_s; ++cycle) {
      const TestBeacon::Stretch run = {std::max(free.begin_s, 2.3 * cycle),
                                       std::min(free.end_s, 2.3 * cycle + 1.8)};
      if (run.end_s > run.begin_s) runs.push_back(run);
    }
  }
  beacon.stretches = runs;
  return beacon;
}

TEST(LooseTimes, LeaveARestingHomerItsPassOnThreeOrdinaryRadios) {
  const TestBeacon beacon = always_resting();
  for (int seed = 1; seed <= 10; ++seed) {
    Random random(seed);
    const Report report =
        run_plan(plan_named("active"), loosened(beacon.hear(), {.reach_s = 0.002, .clock_ppm = 20}, random),
                 {.clock_uncertainty_ppm = 20});
    for (const char* id : {"homer.off_time", "homer.on_time", "homer.duty", "ais.sequence"})
      EXPECT_EQ(check_in(report, id).verdict, Verdict::pass) << seed << id << check_in(report, id).reason;
  }
}

TEST(LooseTimes, FailNoLawfulBeacon) {
  TestBeacon annual = self_test(Generation::first);
  annual.plan = "annual";
  for (const TestBeacon& beacon :
       {self_test(Generation::first), self_test(Generation::second), annual, gnss_self_test(),
        active_moment(true), making_way(), resting(), active_run(Generation::first, 260),
        active_run(Generation::second, 200), cancelling(22.8), cancelling(106.2), restarting()}) {
    EXPECT_THAT(ids_with(beacon.judge(), Verdict::fail), testing::IsEmpty());
    expect_never_on_loose_benches(Verdict::fail, beacon.hear(), beacon.plan, beacon.options);
  }
}

TEST(LooseTimes, AMorseElementThatAnOverflowCutsIsNoSweep) {
  TestBeacon beacon = active_moment(true);
  beacon.deaf.insert({Band::homer, {2.24, 3}});
  EXPECT_THAT(ids_with(beacon.judge(), Verdict::fail), testing::IsEmpty());
  beacon.deaf = {{Band::homer, {2.47, 3}}};
  EXPECT_THAT(ids_with(beacon.judge(), Verdict::fail), testing::IsEmpty());
}

TEST(LooseTimes, PassNoFaultAndStillFindItWhereTheyAllow) {
  const auto expect_found = [](std::string_view id, const TestBeacon& beacon) {
    auto failures =
        expect_never_on_loose_benches(Verdict::pass, beacon.hear(), beacon.plan, beacon.options, id);
    // One bench in twelve has no overflow, and times that are good to 2 ms.
    EXPECT_GT(failures[id], kLooseBenches / 12) << id;
  };
  TestBeacon late_pulse = self_test(Generation::first);
  late_pulse.pulses[1].t_s = 2.9;
  expect_found("self_test.order", late_pulse);

  TestBeacon early_homer = active_run(Generation::first, 114);
  early_homer.stretches.clear();
  early_homer.fill_homer(51, 114);
  expect_found("homer.start", early_homer);

  TestBeacon long_gap = active_moment();
  long_gap.through_receivers = long_gap.narrow = false;
  long_gap.stretches[4].begin_s += 0.04;
  expect_found("homer.off_time", long_gap);

  TestBeacon lost_pulse = active_moment();
  lost_pulse.through_receivers = lost_pulse.narrow = false;
  lost_pulse.pulses.erase(lost_pulse.pulses.begin() + 1);
  lost_pulse.bursts[0].t_s = 7.6;
  expect_found("ais.sequence", lost_pulse);

  TestBeacon late_burst = active_run(Generation::first, 135);
  for (TestBeacon::Pulse& pulse : std::span(late_burst.pulses).subspan(8)) pulse.t_s += 30 * ais::kSlotS;
  expect_found("ais.sequence", late_burst);

  TestBeacon early_morse = active_moment(true);
  early_morse.bursts[0].t_s = 2.85;
  early_morse.stretches[3].begin_s = 4.5;
  expect_found("homer.morse_placement", early_morse);
}

}  // namespace
}  // namespace bb::test
