#include <QApplication>
#include <QByteArray>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QSignalSpy>
#include <QTabWidget>
#include <QTableWidget>
#include <QTest>
#include <QTextCursor>
#include <QWidget>

#include "app/history/history.h"
#include "blocks/dsp/fft.h"
#include "blocks/fgb/modulator.h"
#include "hw/sigmf.h"
#include "tests/support/bench.h"
#include "tests/ui/window.h"
#include "ui/certificate_panel.h"
#include "ui/chart_view.h"
#include "ui/demo_bar.h"
#include "ui/detail_panel.h"
#include "ui/event_list.h"
#include "ui/language.h"
#include "ui/radio_box.h"
#include "ui/report_dialog.h"
#include "ui/sound.h"
#include "ui/spectrum_page.h"
#include "ui/timeline_view.h"

namespace bb::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using ui::MainWindow;
using State = live::LiveEmulation::State;

TEST_F(Window, TheDemoBeaconsSelfTestFillsTheCardsInTurnAndPasses) {
  for (const auto& [source, digits] : {std::pair{0, 15U}, {1, 23U}}) {
    window_->test_page().sources().setCurrentIndex(source);
    click("start");
    ASSERT_TRUE(soon([&] { return label("state", find<QWidget>("card-homer")) == "● Heard"; }));
    EXPECT_EQ(label("verdict"), "Testing");
    ASSERT_TRUE(soon_judged());
    EXPECT_EQ(label("verdict"), "✓ Pass") << cells("checks", 1).at(0) << cells("checks", 6).at(0);
    EXPECT_EQ(label("heading").size(), digits);
    EXPECT_THAT(label("message"), HasSubstr("Japan (431)"));
    for (const char* card : {"card-homer", "card-ais", "card-406"})
      EXPECT_EQ(label("state", find<QWidget>(card)), "✓ Pass");
  }
  EXPECT_EQ(find<ui::SpectrumPage>()->panes(), 3U);
  EXPECT_FALSE(std::filesystem::exists(TestHistory::usual_path()));
}

TEST_F(Window, AFaultyBeaconFailsAndItsCheckLeadsToThePlot) {
  test_recording(" --fault phase");
  EXPECT_EQ(label("verdict"), "✗ Fail");
  EXPECT_EQ(label("state", find<QWidget>("card-406")), "✗ Fail");
  EXPECT_EQ(label("state", find<QWidget>("card-ais")), "✓ Pass");
  EXPECT_THAT(cells("checks", 1).at(0), HasSubstr("phase deviation"));
  auto* checks = find<QTableWidget>("checks");
  checks->selectRow(1);
  QTest::keyClick(checks, Qt::Key_Return);
  ASSERT_TRUE(find<ui::ChartView>("plots")->isVisible());
  const plots::Chart& phase = find<ui::ChartView>("plots")->charts().at(0);
  EXPECT_NEAR(std::ranges::max(phase.series[0].points, {}, &plots::Point::y).y, 1.35, 0.02);
}

TEST_F(Window, TheDemosCollisionIsListedAndAClickJumpsToIt) {
  window_->show_page(MainWindow::kTimeline);
  window_->demo().set_speed(60);
  click("demo");
  click("cause-collision");
  ASSERT_TRUE(soon([&] { return !cells("collisions", 0).empty(); }));
  EXPECT_FALSE(window_->bench().picture().planned.empty());
  click("stop");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(cells("collisions", 1).at(0), "406 MHz and AIS");
  auto* list = find<QTableWidget>("collisions");
  qobject_cast<QTabWidget*>(list->parent()->parent())->setCurrentWidget(list);
  QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(list->item(0, 0)).center());
  const Interval shown = find<ui::TimelineView>()->visible();
  EXPECT_NEAR((shown.begin_s + shown.end_s) / 2, std::stod(cells("collisions", 0)[0]), 0.01);
  EXPECT_LT(shown.length_s(), 5);
  EXPECT_EQ(label("verdict"), "✗ Fail");
}

TEST_F(Window, TheWholeDemoPasses) {
  window_->demo().set_speed(20);
  window_->demo().start();
  window_->bench().simulation()->set_speed(60);
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("verdict"), "✓ Pass") << cells("checks", 1).at(0) << cells("checks", 6).at(0);
}

TEST_F(Window, TheDemoThroughOneHackRfFillsItsChecksInWhileItRuns) {
  window_->show_page(MainWindow::kTimeline);
  click("one-radio");
  window_->demo().start(15);
  ASSERT_TRUE(soon([&] { return !cells("checks", 0, &window_->test_page()).empty(); }));
  EXPECT_TRUE(window_->bench().is_testing());
  EXPECT_THAT(cells("checks", 0, &window_->test_page()), testing::Each("✓ Pass"));
  ASSERT_TRUE(soon_judged());
  const plots::Picture& picture = window_->bench().picture();
  EXPECT_FALSE(picture.glimpsed[0].empty());
  // The first burst is joined, the second is awaited, and the third is only watched.
  ASSERT_EQ(picture.marks[0].size(), 3U);
  EXPECT_EQ(std::ranges::count(picture.marks[0], true, &plots::Mark::is_glimpsed), 1);
  EXPECT_FALSE(std::filesystem::exists(TestHistory::usual_path()));
}

TEST_F(Window, TheTimelineChoosesZoomsAndMeasuresByMouseAndKeys) {
  test_recording("");
  QTest::keyClick(window_.get(), Qt::Key_6, Qt::ControlModifier);
  auto* lanes = find<ui::TimelineView>();
  ASSERT_TRUE(lanes->isVisible());
  const std::vector<Event>& events = window_->bench().test().timeline.events;
  QTest::mouseClick(lanes, Qt::LeftButton, {}, lanes->box_of(events.at(1)).center().toPoint());
  EXPECT_THAT(cells("fields", 2, find<ui::DetailPanel>()), Contains("EPIRB TEST"));
  for (const Qt::Key key : {Qt::Key_A, Qt::Key_Down, Qt::Key_B}) QTest::keyClick(lanes, key);
  EXPECT_THAT(label("interval"), testing::ContainsRegex("200.0 ± [0-9.]+ ms"));
  for (const auto& [key, span_s] : {std::pair{Qt::Key_Plus, ais::kSlotS}, {Qt::Key_Minus, 48.0 * 3600}}) {
    for (int i = 0; i < 30; ++i) QTest::keyClick(lanes, key);
    EXPECT_NEAR(lanes->visible().length_s(), span_s, 1e-6);
  }
  // The homer's sound has the sweep's pitch.
  const QByteArray pcm = ui::pcm_of(*events[0].traces.at("sound"));
  const auto* values = reinterpret_cast<const int16_t*>(pcm.data());
  EXPECT_NEAR(strongest_line(std::vector<Sample>(values + 7500, values + 8500), 48e3, 100, 4000).frequency_hz,
              950, 60);
}

TEST_F(Window, ArmingTakesTwoStepsAndATestCodedBeacon) {
  const std::string log = folder_.path("log");
  window_->show_page(MainWindow::kEmulate);
  find<ui::RadioBox>("output")->choose(
      ui::text_of("driver=chamber,air=" + folder_.path("air") + ",log=" + log));
  click("arm");
  EXPECT_THAT(label("air-message"), HasSubstr("Refused"));
  EXPECT_EQ(window_->bench().air(), State::off);

  auto* profile = find<QPlainTextEdit>("profile");
  click("shielded");
  profile->setPlainText("generation = 1\n[message]\ncountry = 431\nprotocol_code = 6\n");
  EXPECT_FALSE(find<QCheckBox>("shielded")->isChecked());
  click("shielded");
  click("arm");
  ASSERT_TRUE(soon([&] { return window_->bench().air() == State::off; }));
  EXPECT_THAT(label("air-message"), HasSubstr("real alert"));
  EXPECT_FALSE(std::filesystem::exists(log));

  const std::string operational_id = label("profile-id");
  profile->moveCursor(QTextCursor::End);
  profile->textCursor().deletePreviousChar();
  QTest::keyClicks(profile, "0");
  EXPECT_THAT(label("profile-summary"), HasSubstr("line 4"));
  profile->setPlainText("generation = 2\n[message]\ncountry = 431\ntest_protocol = true\n");
  EXPECT_NE(label("profile-id"), operational_id);
  click("shielded");
  click("arm");
  ASSERT_TRUE(soon([&] { return window_->bench().air() == State::on_air; }));
  EXPECT_THAT(label("on-air"), HasSubstr("ON AIR"));
  EXPECT_FALSE(find<QCheckBox>("shielded")->isChecked());
  click("wet");
  click("released");
  EXPECT_EQ(label("activity"), "● Active");
  ASSERT_TRUE(soon([&] { return !window_->bench().test().timeline.events.empty(); }));
  window_->show_page(MainWindow::kHistory);
  QTest::keyClick(window_.get(), Qt::Key_Escape);
  ASSERT_TRUE(soon([&] { return window_->bench().air() == State::off; }));
  EXPECT_FALSE(find<QLabel>("on-air")->isVisible());
  EXPECT_TRUE(std::filesystem::exists(log + "/sent.sigmf-meta"));
}

TEST_F(Window, ClosingItKeysTheTransmitterOff) {
  window_->show_page(MainWindow::kEmulate);
  find<ui::RadioBox>("output")->choose(
      ui::text_of("driver=chamber,air=" + folder_.path("air") + ",log=" + folder_.path("log")));
  click("shielded");
  click("arm");
  ASSERT_TRUE(soon([&] { return window_->bench().air() == State::on_air; }));
  click("test");
  ASSERT_TRUE(soon([&] { return !window_->bench().picture().fresh.empty(); }));
  window_->close();
  ASSERT_TRUE(soon([&] { return window_->bench().air() == State::off; }));
  window_.reset();
  const auto sent = hw::open_sigmf(folder_.path("log/sent.sigmf-meta"), {});
  EXPECT_EQ(sent->info().centers_hz.size(), 1U);
  EXPECT_LT(static_cast<double>(*sent->info().sample_count) / sent->info().rate_hz, 0.8);
}

TEST_F(Window, TheFrontPanelWorksABeaconThatTheTesterHears) {
  window_->show_page(MainWindow::kEmulate);
  click("arm");
  window_->bench().simulation()->set_speed(20);
  const std::vector<Event>& events = window_->bench().test().timeline.events;
  const auto homer_is_on = [&] {
    return std::ranges::any_of(window_->bench().picture().fresh,
                               [](const plots::Mark& mark) { return mark.lane == 3; });
  };
  click("cancel");
  EXPECT_THAT(label("refusal"), HasSubstr("second-generation"));
  click("on");
  ASSERT_TRUE(soon(homer_is_on));
  click("ready");
  const double off_s = window_->bench().simulation()->now_s();
  ASSERT_TRUE(soon([&] { return window_->bench().picture().now_s > off_s + 60; }));
  EXPECT_LT(events.back().end_s(), off_s + 0.6);
  EXPECT_EQ(events.front().beacon()->hex_id, label("profile-id"));
}

TEST_F(Window, ARadioTestTellsWhenToPressTheButton) {
  window_->test_page().sources().choose(ui::text_of("driver=chamber,air=" + folder_.path("air")));
  click("start");
  ASSERT_TRUE(soon([&] { return label("heading").find("start the self-test now") != std::string::npos; }));
  EXPECT_THAT(label("message"), HasSubstr("60 dB"));
  click("stop");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("verdict"), "? Incomplete");
  window_->test_page().sources().choose("type=x300");
  click("start");
  ASSERT_TRUE(soon_judged());
  EXPECT_THAT(label("message"), HasSubstr("addr="));
}

TEST_F(Window, AReportIsSavedAndTheHistoryReopensAndComparesIt) {
  test_recording("");
  test_recording(" --fault bit-rate");
  click("report");
  auto* dialog = find<ui::ReportDialog>();
  find<QLineEdit>("vessel", dialog)->insert("第三%丸 <b>");
  click("battery-0");
  click("report-part-1");
  auto* panel = find<ui::CertificatePanel>();
  QSignalSpy saved(panel, &ui::CertificatePanel::saved);
  panel->save(ui::text_of(folder_.path("a.html")));
  ASSERT_TRUE(saved.wait(30000));
  EXPECT_THAT(read_file(folder_.path("a.html")), HasSubstr("第三%丸 &lt;b&gt;"));
  dialog->close();

  reopen_window();
  window_->show_page(MainWindow::kHistory);
  click("view-2");
  ASSERT_TRUE(soon([&] { return cells("tests", 0).size() == 4; }));
  find<QLineEdit>("search")->setText("%");
  ASSERT_TRUE(soon([&] { return cells("tests", 0).size() == 1 && !cells("changes", 0).empty(); }));
  click("reprint");
  ASSERT_TRUE(soon([&] { return window_->bench().test().id != 0; }));
  EXPECT_EQ(label("verdict"), "✗ Fail");
  click("report-part-1");
  QSignalSpy saved_again(find<ui::CertificatePanel>(), &ui::CertificatePanel::saved);
  find<ui::CertificatePanel>()->save(ui::text_of(folder_.path("b.html")));
  ASSERT_TRUE(saved_again.wait(30000));
  EXPECT_TRUE(read_file(folder_.path("b.html")) == read_file(folder_.path("a.html")));
}

TEST_F(Window, APastedHexIdIsExplained) {
  window_->show_page(MainWindow::kHex);
  find<QLineEdit>("hex")->setText("1c7c0 84b4e\nffbff");
  EXPECT_THAT(label("hex-summary"), HasSubstr("France"));
  find<QLineEdit>("hex")->setText("1c7c0");
  EXPECT_THAT(label("hex-summary"), HasSubstr("5 digits"));
}

TEST_F(Window, ARawFileWithoutItsRateOpensOnceTheRateIsTyped) {
  const Signal signal =
      record({{fgb::modulate(Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E")), 1000, {.t_s = 0.3}}},
             {"", 0, 48e3, 1.2, noise_for(70)});
  window_->test_page().open_files({ui::text_of(folder_.write("<b>.cs16", pack(signal, "cs16")))});
  ASSERT_TRUE(soon_judged());
  EXPECT_THAT(label("message"), testing::AllOf(HasSubstr("<b>.cs16"), HasSubstr("sample rate")));
  type("rate", "48\r");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("heading"), "1C7C084B4EFFBFF");
}

TEST_F(Window, InJapaneseItKeepsItsFindingsInEnglish) {
  {
    const ui::Translator translator(to_language("ja"));
    reopen_window();
    test_recording(" --fault phase");
    EXPECT_EQ(label("verdict"), "✗ 不合格");
    EXPECT_THAT(cells("checks", 1), testing::Contains("406 MHz: 位相偏移（正）"));
    for (const Check& check : window_->bench().test().report->checks)
      EXPECT_EQ(english(check.reason).find("。"), std::string::npos);
  }
  EXPECT_EQ(QObject::tr("Report"), "Report");
}

}  // namespace
}  // namespace bb::test
