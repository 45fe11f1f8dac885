// Tests of the equipment beside the EPIRB, in the window.
#include <QCheckBox>

#include "app/history/history.h"
#include "tests/ui/window.h"
#include "ui/radio_box.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using State = live::LiveEmulation::State;

TEST_F(Window, ATestThatSendsTakesTwoStepsShowsTheBannerAndAllowsNoDemo) {
  const std::string chamber = "driver=chamber,air=" + folder_.path("air");
  window_->test_page().choose_plan(plan_named("class-b"));
  find<ui::RadioBox>("source")->choose(ui::text_of(chamber));
  find<ui::RadioBox>("transmitter")->choose(ui::text_of(chamber));
  click("start");
  EXPECT_THAT(label("message"), HasSubstr("step 1"));
  EXPECT_EQ(window_->bench().air(), State::off);
  click("shielded");
  click("start");
  EXPECT_TRUE(find<QLabel>("on-air")->isVisible());
  EXPECT_FALSE(find<QCheckBox>("shielded")->isChecked());
  EXPECT_THROW(window_->bench().simulate({}, {}, 1), InputError);
  click("stop");
  ASSERT_TRUE(soon_judged());
  EXPECT_FALSE(find<QLabel>("on-air")->isVisible());
}

TEST_F(Window, ATestThatSendsAndIsReplacedShowsTheBannerUntilItHasEnded) {
  const std::string chamber = "driver=chamber,air=" + folder_.path("air");
  ui::Bench& bench = window_->bench();
  bench.start({.plan = &plan_named("class-b"), .devices = {chamber}, .transmitter = {true, {{chamber}}}});
  bench.start({.plan = &plan_named("active"), .devices = {chamber + ",model=rtlsdr"}});
  EXPECT_TRUE(find<QLabel>("on-air")->isVisible());
  ASSERT_TRUE(soon([&] { return !bench.is_armed(); }));
  EXPECT_TRUE(bench.is_testing());
  EXPECT_FALSE(find<QLabel>("on-air")->isVisible());
}

TEST_F(Window, AGeneratorsStepWaitsForItsButtonAndStopEndsTheWait) {
  window_->test_page().choose_plan(plan_named("packet-error"));
  TestDescription test{.plan = &plan_named("packet-error"),
                       .transmitter = {true, {{"driver=chamber,air=" + folder_.path("air")}}},
                       .packets = {.port = folder_.write("unit.nmea", ""),
                                   .output_dbm = Measurement{-80, 1},
                                   .cases = {"blocking"},
                                   .interferer = {.is_generator = true}}};
  window_->bench().start(test);
  const auto is_asked = [&](const char* step) {
    return soon([&] {
      return find<QWidget>("step-done")->isVisible() && label("heading").find(step) != std::string::npos;
    });
  };
  ASSERT_TRUE(is_asked("output off"));
  click("step-done");
  ASSERT_TRUE(is_asked("151.9750 MHz, unmodulated, and to -15 dBm"));
  click("stop");
  ASSERT_TRUE(soon_judged());
  EXPECT_FALSE(find<QWidget>("step-done")->isVisible());
  EXPECT_EQ(window_->bench().test().report.value().verdict, Verdict::not_observed);
}

TEST_F(Window, TheSmallCraftDemoPassesAndReopens) {
  window_->test_page().choose_plan(plan_named("small-craft"));
  click("start");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("verdict"), "✓ Pass");
  EXPECT_THAT(label("message"), HasSubstr("Tokyo"));
  EXPECT_EQ(window_->bench().picture().shown_lanes().size(), 5U);
  TestRecord test = window_->bench().test();
  TestHistory history(TestHistory::usual_path());
  history.store(test, 0);
  EXPECT_EQ(history.load(history.search("1700004062").at(0).id).timeline.events.at(0).call()->packet,
            test.timeline.events[0].call()->packet);
}

}  // namespace
}  // namespace bb::test
