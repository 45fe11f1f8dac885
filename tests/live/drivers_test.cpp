// What the real drivers do that must not lose a run or make a false verdict.
#include "app/receive/live_source.h"
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

using Drivers = Chamber;

TEST_F(Drivers, WhatKeepsAUsrpFromOpeningIsToldWithItsCure) {
  for (const auto& [lack, command, status, cure] :
       {std::tuple{"firmware", "devices", 0, "uhd_images_downloader"},
        {"firmware", "decode --device type=b200", 2, "uhd_images_downloader"},
        {"fpga", "devices", 0, "Run uhd_images_downloader as root"},
        {"permission", "devices", 0, "udev"}}) {
    const Outcome outcome = run(command, "UHD_MODULE_PATH=" BEACONBENCH_BUILD
                                         "/stand_ins/libstand_in_hindered_b200.so STAND_IN_B200=" +
                                             std::string(lack));
    EXPECT_EQ(outcome.status, status) << lack;
    EXPECT_THAT(outcome.err, testing::AllOf(testing::HasSubstr(cure), testing::HasSubstr("uhd-host")))
        << lack;
  }
}

TEST_F(Drivers, AB2xxThatIsUnpluggedWhileItSendsEndsTheRunWithAnError) {
  const Outcome outcome =
      run("emulate --shielded --ais-test carrier --duration 9" + radio("uhd:b200,unplug=1.5"));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("unplugged"));
}

TEST_F(Drivers, ABandOnWhichTheTunerDoesNotLockIsNotCalledSilent) {
  const Outcome check = run("check --plan performance --json --duration 200" + radio("rtlsdr,unlock=400e6"));
  EXPECT_EQ(check.status, 2);
  EXPECT_THAT(check.err, testing::HasSubstr("does not lock at 406."));
  EXPECT_THAT(check.err, testing::Not(testing::HasSubstr("R82XX")));
  EXPECT_THAT(ids_with(check, "fail"), testing::IsEmpty());
  EXPECT_THAT(ids_with(check, "pass"), testing::IsEmpty());
}

class ShortSweep : public live::TuningSchedule {
 public:
  std::vector<live::Dwell> dwells() const override {
    return {{"lband", 1530e6}, {"homer", 110e6}, {"lband", 1540e6}, {"ais", 160e6}, {"lband", 1550e6}};
  }
  std::optional<live::Dwell> next(double /*t_s*/) override {
    return done_ < dwells().size() ? std::optional(dwells()[done_++]) : std::nullopt;
  }
  bool hear(const Signal& /*signal*/) override { return true; }

 private:
  size_t done_ = 0;
};

TEST_F(Drivers, ASweepLeavesOutTheStepsThatDoNotLockAndGoesOn) {
  auto input = std::make_unique<hw::RadioInput>(
      hw::open_radio("driver=chamber,model=rtlsdr,unlock=1.2e9,air=" + folder_.path("air")), 2e6);
  const auto period = std::make_shared<live::ListeningPeriod>();
  period->start_s = hw::host_s();
  period->end_s = period->start_s + 10;
  period->awaited = 1;
  const auto source = live::make_live_source({.input = std::move(input),
                                              .schedule = std::make_unique<ShortSweep>(),
                                              .is_awaited = true,
                                              .is_wide = true},
                                             {}, period, nullptr);
  std::vector<double> heard_hz;
  std::vector<Sample> buffer(1U << 16U);
  for (hw::Block block; (block = source->read(buffer)).count > 0;) {
    if (block.capture) heard_hz.push_back(*block.capture->center_hz);
  }
  EXPECT_EQ(heard_hz, (std::vector{110e6, 160e6}));
  EXPECT_FALSE(period->lost_radio);
  EXPECT_THAT(english(source->warnings()),
              testing::ElementsAre(testing::HasSubstr("3 steps, from 1530.0 to 1550.0 MHz")));
}

}  // namespace
}  // namespace bb::test
