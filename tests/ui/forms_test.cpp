// The typed controls: the settings, the Radio page and the emulator's form; and the positions.
#include <QCheckBox>
#include <QDesktopServices>
#include <QPlainTextEdit>
#include <QTabWidget>
#include <QTextBrowser>
#include <QUrl>

#include "app/record/certificate.h"
#include "hw/calibration.h"
#include "tests/ui/window.h"
#include "ui/chart_view.h"
#include "ui/number_box.h"

namespace bb::test {
namespace {

using testing::HasSubstr;

TEST_F(Window, EverySettingHasATypedControlWhoseWholeRangeIsTaken) {
  window_->test_page().choose_plan(plan_named("class-b"));
  ui::SourceSettings& settings = window_->test_page().settings();
  for (const SettingRow& row : setting_rows()) {
    const Control& control = control_of(row.setting);
    auto* widget = find<QWidget>(ui::control_name(row.setting), &settings);
    EXPECT_FALSE(control.hint.empty());
    TestDescription test;
    for (const Control::Choice& choice : control.choices)
      EXPECT_NO_THROW(row.take(std::string(choice.value), test));
    auto* box = qobject_cast<ui::NumberBox*>(widget);
    EXPECT_EQ(box != nullptr, control.kind == Control::Kind::number);
    // Only some frequencies within its range are channels.
    if (box == nullptr || row.setting == setting::kChannel) continue;
    for (const double value : {control.range.least, control.range.most}) {
      box->set_number(value * control.range.scale);
      EXPECT_NO_THROW(row.take(box->option_text().toStdString(), test)) << row.setting.option << ' ' << value;
    }
    box->set_number({});
    EXPECT_FALSE(box->number());
  }
}

TEST_F(Window, WhatIsTypedInTheSettingsUnitsReachesTheTest) {
  ui::SourceSettings& settings = window_->test_page().settings();
  click("settings");
  type("center", "406.04");
  type("channel", "406.037");
  type("expect-mmsi", "431000406");
  pick("rules", "without AIS");
  pick("position-source", "I type");
  type("latitude", "-33.5");
  find<QWidget>("full-scale-dbm")->findChildren<ui::NumberBox*>().at(4)->set_number(43);
  find<QWidget>("gain")->findChildren<ui::NumberBox*>().at(3)->stepBy(1);
  const TestDescription test = settings.take_description("a radio", true);
  EXPECT_EQ(test.hints.center_hz, 406.04e6);
  EXPECT_EQ(test.checking.channel_hz, 406.037e6);
  EXPECT_EQ(test.checking.expected_mmsi, 431000406);
  EXPECT_EQ(test.checking.rules, Rules::radio_tests);
  EXPECT_EQ(test.checking.true_position.value().position, (Position{-33.5, 139.5}));
  EXPECT_EQ(test.listening.full_scale_dbm.at(Band::satellite).value, 43);
  EXPECT_EQ(test.gains, (std::map<std::string, hw::Gains>{{"406", {{"", 16}}}}));
  EXPECT_FALSE(test.duration_s);

  type("clock-uncertainty-ppm", "2000");
  EXPECT_THAT([&] { settings.take_description("a radio", true); },
              testing::ThrowsMessage<InputError>(HasSubstr("0 to 1000")));
  type("clock-uncertainty-ppm", "x\b");
  EXPECT_FALSE(settings.take_description("a radio", true).listening.clock_uncertainty_ppm);
}

TEST_F(Window, ARemedyLeadsToTheRadioPageWhereAKnownBeaconCalibratesTheLevel) {
  const std::string recordings = emulate("fgb-epirb-no-ais --mode self-test");
  window_->test_page().choose_plan(annual_plan());
  window_->test_page().open_files({ui::text_of(recordings)});
  ASSERT_TRUE(soon_judged());
  plug_in(recordings);
  auto* checks = find<QTableWidget>("checks");
  checks->setCurrentItem(checks->findItems("Power", Qt::MatchExactly).at(0));
  click("remedy-calibrate");
  ASSERT_TRUE(soon([&] { return !cells("calibrations", 1).empty(); }));
  EXPECT_THAT(cells("calibrations", 1), testing::Each("not calibrated"));
  EXPECT_THAT(label("radio-summary"), HasSubstr("± 20 ppm"));

  pick("calibration-way", "known beacon");
  click("calibrate");
  EXPECT_THAT(label("calibration-outcome"), HasSubstr("enter the beacon's power"));
  type("power-406", "37");
  type("power-homer", "17");
  click("calibrate");
  ASSERT_TRUE(soon([&] { return !window_->bench().has_lent_radios() && !cells("calibrations", 1).empty(); }));
  EXPECT_THAT(label("calibration-outcome"), HasSubstr("is stored"));
  const hw::Calibration stored = hw::load_calibration("chamber-hackrf");
  ASSERT_EQ(stored.powers.size(), 2U);
  // The emulator's burst is at -6 dBFS.
  EXPECT_NEAR(stored.powers.back().at_beacon().dbm, 43, 1);
  EXPECT_EQ(find<QTableWidget>("calibrations")->item(3, 3)->text(), "today");
}

TEST_F(Window, TheRadioPageMarksAnOldCalibrationAndStopEndsANewOne) {
  hw::save_calibration(
      {"chamber-hackrf", {{"internal", {14, 0.1, hw::later(hw::utc_at(hw::host_s()), -400.5 * 86400)}}}});
  plug_in(emulate("fgb-epirb-no-ais --mode self-test"));
  window_->show_page(ui::MainWindow::kRadio);
  ASSERT_TRUE(soon([&] { return !cells("calibrations", 1).empty(); }));
  EXPECT_EQ(find<QTableWidget>("calibrations")->item(0, 3)->text(), "⚠ 400 days");
  click("calibrate");
  ASSERT_TRUE(soon([&] { return label("calibration-outcome").starts_with("Listening to ships"); }));
  click("stop");
  ASSERT_TRUE(soon([&] { return !window_->bench().has_lent_radios(); }));
  EXPECT_THAT(label("calibration-outcome"),
              testing::AllOf(testing::StartsWith("✗"), testing::Not(HasSubstr("--"))));
  EXPECT_EQ(hw::load_calibration("chamber-hackrf").clocks.at("internal").error_ppm, 14);
}

TEST_F(Window, TheEmulatorsFormCodesTheBeaconAsItIsTyped) {
  window_->show_page(ui::MainWindow::kEmulate);
  pick("protocol", "EPIRB with MMSI");
  type("coded-identity", "2270");
  EXPECT_THAT(label("profile-summary"), HasSubstr("nine digits"));
  click("arm");
  EXPECT_FALSE(window_->bench().is_testing());
  type("coded-identity", "227006760");
  EXPECT_EQ(find<QComboBox>("country")->currentText(), "France (227)");
  EXPECT_EQ(read_hex(label("profile-id")).mmsi, 227006760);
  EXPECT_THAT(label("profile-summary"), HasSubstr("cannot be armed"));

  pick("protocol", "Second generation, with call sign");
  type("coded-identity", "jd1234");
  click("sends-ais");
  pick("position-source", "I type");
  EXPECT_THAT(label("profile-summary"), HasSubstr("Test-coded"));
  click("arm");
  const emulator::Profile sent = window_->bench().beacon()->profile();
  EXPECT_EQ(sent.fields.at("call_sign"), FieldValue("JD1234"));
  EXPECT_FALSE(sent.ais.enabled);
  EXPECT_EQ(sent.position.start, (Position{35, 139.5}));

  find<QPlainTextEdit>("profile")->setPlainText(
      "generation = 2\n[message]\ncountry = 503\nbeacon_type = \"PLB\"\n");
  EXPECT_EQ(find<QComboBox>("kind")->currentText(), "PLB");
  EXPECT_EQ(find<QComboBox>("country")->currentText(), "Australia (503)");
  EXPECT_FALSE(find<QCheckBox>("test-coded")->isChecked());
}

/// Stands in for a web browser, and fetches nothing.
class UrlTaker : public QTextBrowser {
 public:
  QUrl taken;

 protected:
  void doSetSource(const QUrl& address, QTextDocument::ResourceType /*type*/) override { taken = address; }
};

TEST_F(Window, PositionsAreDrawnInTheirLimitsCircleAndTheMapOpensOnlyOnAClick) {
  UrlTaker taker;
  QDesktopServices::setUrlHandler("https", &taker, "setSource");
  window_->test_page().settings().preset(setting::kTruePosition, "35.0,139.499");
  window_->test_page().open_files(
      {ui::text_of(emulate("fgb-epirb-no-ais --mode gnss-self-test --position 35,139.5"))});
  ASSERT_TRUE(soon_judged());
  window_->show_page(ui::MainWindow::kTimeline);
  auto* chart = find<ui::ChartView>("positions");
  qobject_cast<QTabWidget*>(chart->parent()->parent()->parent())->setCurrentWidget(chart->parentWidget());
  const std::vector<plots::Series>& series = chart->charts().at(0).series;
  ASSERT_EQ(series.size(), 2U);
  // A thousandth of a degree of longitude at 35° north.
  EXPECT_NEAR(series[0].points.at(0).x, 91.1, 0.5);
  EXPECT_NEAR(series[0].points.at(0).y, 0, 0.5);
  for (const plots::Point& point : series[1].points) EXPECT_NEAR(std::hypot(point.x, point.y), 500, 1e-6);
  EXPECT_TRUE(taker.taken.isEmpty());
  click("map");
  EXPECT_THAT(taker.taken.toString().toStdString(), HasSubstr("mlat=35.00000&mlon=139.50000"));
  QDesktopServices::unsetUrlHandler("https");
}

}  // namespace
}  // namespace bb::test
