// The annual test's steps, as a technician goes through them.
#include <QDate>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QPdfWriter>
#include <QSignalSpy>
#include <QTimer>

#include "app/history/history.h"
#include "app/record/certificate.h"
#include "tests/ui/window.h"
#include "ui/certificate_panel.h"
#include "ui/workshop_dialog.h"

namespace bb::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// Counts what the user does, anywhere in the program.
class Effort : public QObject {
 public:
  Effort() { qApp->installEventFilter(this); }

  int clicks = 0;
  QString typed;

 protected:
  bool eventFilter(QObject* target, QEvent* event) override {
    if (event->type() == QEvent::MouseButtonPress && target->isWidgetType()) ++clicks;
    if (event->type() == QEvent::KeyPress && target->isWidgetType())
      typed += static_cast<QKeyEvent*>(event)->text();
    return false;
  }
};

class Annual : public Window {
 protected:
  Annual() {
    QApplication::setFont(QFont("DejaVu Sans", 10));
    reopen_window();
    window_->resize(1024, 600);
    window_->show_page(ui::MainWindow::kAnnual);
  }

  void go_to_label(const std::string& beacon) {
    plug_in(emulate(beacon + " --mode self-test"));
    take_picture("annual-radio");
    click("use-radio");
    take_picture("annual-coupling");
    click("use-air");
  }

  void listen() {
    click("next");
    ASSERT_TRUE(soon_judged());
  }

  void answer_check_list() {
    for (const ChecklistItem& item : checklist()) {
      const std::string id(item.id);
      if (!item.band) click((id + "-0").c_str());
      if (!item.expires) continue;
      pick((id + "-year").c_str(), QString::number(QDate::currentDate().year() + 2));
      pick((id + "-month").c_str(), "05");
    }
  }

  const std::string expiry_ = std::to_string(QDate::currentDate().year() + 2) + "-05";
};

TEST_F(Annual, EightClicksTheCheckListAndTheVesselsNameLeadToAPassedCertificate) {
  QSettings().setValue("reports", ui::text_of(folder_.path()));
  ASSERT_FALSE(std::filesystem::exists(TestHistory::usual_path()));
  Effort effort;
  go_to_label("fgb-epirb-no-ais");
  QTest::keyClicks(window_->focusWidget(), "Nippon Maru");
  click("has-ais-1");
  take_picture("annual-label");
  click("next");
  ASSERT_TRUE(soon([&] { return label("instruction") == "Press the beacon's TEST button"; }));
  const auto homer = [&] { return label("state", find<QWidget>("card-homer")); };
  EXPECT_TRUE(soon([&] { return homer() != "Not listening" && homer() != " "; }));
  take_picture("annual-self-test");
  ASSERT_TRUE(soon_judged());
  EXPECT_EQ(label("verdict"), "✓ Pass");
  EXPECT_EQ(label("level"), "✓ Good");
  take_picture("annual-verdict");
  click("next");
  const int before_list = effort.clicks;
  answer_check_list();
  effort.clicks = before_list;
  take_picture("annual-check-list");
  click("next");
  EXPECT_EQ(label("certificate-verdict"), "✓ Pass");
  take_picture("annual-certificate");

  auto* panel = find<ui::CertificatePanel>();
  QSignalSpy saved(panel, &ui::CertificatePanel::saved);
  QTimer in_dialog;
  QObject::connect(&in_dialog, &QTimer::timeout, panel, [&] {
    const auto* buttons = panel->findChild<QDialogButtonBox*>();
    if (buttons == nullptr) return;
    in_dialog.stop();
    QTest::mouseClick(buttons->button(QDialogButtonBox::Save), Qt::LeftButton);
  });
  in_dialog.start(1);
  click("save-pdf");
  ASSERT_TRUE(soon([&] { return saved.count() > 0; }));
  EXPECT_LE(effort.clicks, 8);
  EXPECT_EQ(effort.typed.toStdString(), "Nippon Maru");

  const TestRecord stored = TestHistory(TestHistory::usual_path()).load(1);
  EXPECT_THAT(
      run_shell("pdftotext -layout -l 1 " + folder_.path("35FC17D582FFBFF-*.pdf") + " -").out,
      AllOf(HasSubstr("EPIRB test certificate"), HasSubstr("Nippon Maru"),
            HasSubstr(certificate_number(stored)), HasSubstr(day_text(next_test_due(stored).value())),
            HasSubstr(expiry_), HasSubstr("no stored calibration"), HasSubstr("406 MHz: Frequency, Power"),
            HasSubstr("Signature"), Not(HasSubstr("Incomplete"))));
}

TEST_F(Annual, TheNextYearTheDetailsAreFilledInButNoAnswer) {
  go_to_label("fgb-epirb-no-ais");
  type("vessel", "Nippon Maru");
  click("has-ais-1");
  listen();
  click("next");
  answer_check_list();
  click("next");
  click("next");
  EXPECT_EQ(find<QLineEdit>("vessel")->text(), "");
  click("has-ais-1");
  listen();
  EXPECT_THAT(label("footnote"), HasSubstr("been here before"));
  click("next");
  EXPECT_EQ(find<QLineEdit>("vessel")->text(), "Nippon Maru");
  EXPECT_EQ(find<QComboBox>("battery-month")->currentText(), "05");
  click("next");
  EXPECT_EQ(label("certificate-verdict"), "? Incomplete");
  EXPECT_THAT(label("standing"), HasSubstr("11 items"));

  window_->show_page(ui::MainWindow::kHistory);
  click("view-1");
  ASSERT_TRUE(soon([&] { return !cells("register", 0).empty(); }));
  EXPECT_THAT(cells("register", 0), testing::ElementsAre("Nippon Maru"));
  EXPECT_THAT(cells("register", 5), testing::ElementsAre("Test to repeat or finish"));
}

TEST_F(Window, WhetherAisIsFittedIsOneClickAndNeedsNoSecondSelfTest) {
  const std::string recordings = emulate("fgb-epirb-no-ais --mode self-test");
  for (const auto& [answer, verdict] : {std::pair{"answer-ais-0", "✗ Fail"}, {"answer-ais-1", "✓ Pass"}}) {
    // The history would remember the first answer.
    std::filesystem::remove_all(folder_.path("data"));
    window_->test_page().choose_plan(annual_plan());
    window_->test_page().open_files({ui::text_of(recordings)});
    ASSERT_TRUE(soon_judged());
    ASSERT_EQ(label("verdict"), "? Incomplete");
    const hw::UtcTime started = window_->bench().test().started;
    click(answer);
    EXPECT_FALSE(window_->bench().is_testing());
    ASSERT_TRUE(soon([&] { return window_->bench().test().id == 2; }));
    EXPECT_EQ(label("verdict"), verdict);
    EXPECT_EQ(window_->bench().test().started, started);
    EXPECT_FALSE(find<QAbstractButton>(answer)->isVisible());
  }
}

TEST_F(Annual, TooLittleAttenuationAndABadHexIdAreRefused) {
  click("practise");
  type("attenuation-cable", "30");
  EXPECT_THAT(label("input-cable"), HasSubstr("Add at least 20 dB"));
  EXPECT_FALSE(find<QAbstractButton>("use-cable")->isEnabled());
  type("attenuation-cable", "50");
  click("use-cable");
  type("label-expect-id", "35FC1");
  click("next");
  EXPECT_THAT(label("label-error"), AllOf(HasSubstr("Hex ID on the label"), HasSubstr("15 or 23 digits")));
  EXPECT_FALSE(window_->bench().is_testing());
}

TEST_F(Annual, APracticeWithAnotherBeaconsLabelFailsAndIsNotKept) {
  click("practise");
  click("use-cable");
  type("label-expect-id", "1C7C0 84B4E FFBFF");
  click("has-ais-1");
  listen();
  EXPECT_EQ(label("verdict"), "✗ Fail");
  EXPECT_EQ(label("check-title"), "406 MHz: Identity");
  EXPECT_THAT(label("advice"), HasSubstr("against the label"));
  EXPECT_FALSE(std::filesystem::exists(TestHistory::usual_path()));
}

TEST_F(Annual, TheMeterTellsAWeakSignalFromOneThatClips) {
  const auto level_after = [&](const Event& event) {
    Q_EMIT window_->bench().sighted(event);
    return label("level");
  };
  const BeaconMessage burst = read_hex("1C7C084B4EFFBFF");
  EXPECT_THAT(level_after({.content = ais::Message{.valid = true, .mmsi = 431000001}, .cn0_dbhz = 45}),
              HasSubstr("No signal"));
  EXPECT_THAT(level_after({.content = burst, .cn0_dbhz = 70}), HasSubstr("Good"));
  EXPECT_THAT(level_after({.content = burst, .cn0_dbhz = 45}), HasSubstr("Too weak"));
  EXPECT_THAT(level_after({.clipped = true}), HasSubstr("Clipping"));
  EXPECT_THAT(level_after({.content = burst, .cn0_dbhz = 70}), HasSubstr("Clipping"));
}

TEST_F(Annual, ARadioIsFoundWhenItIsPluggedInOrElseTheCureIsGiven) {
  ui::RadioFinder& finder = window_->bench().radios();
  std::atomic<bool> has_driver = false;
  std::atomic<int> searches = 0;
  finder.watch(
      [&] {
        ++searches;
        return has_driver ? std::vector<hw::UsbRadio>{{"HackRF", "0000a06063c8", "driver=chamber"}}
                          : std::vector<hw::UsbRadio>();
      },
      folder_.path());
  const auto after_poll = [&] {
    const QSignalSpy changed(&finder, &ui::RadioFinder::changed);
    finder.poll();
    EXPECT_TRUE(soon([&] { return changed.count() > 0; }));
    return label("cures");
  };
  EXPECT_EQ(after_poll(), "");
  finder.poll();
  for (const char* folder : {"sys/bus/usb/devices/1-2", "dev/bus/usb/001"})
    std::filesystem::create_directories(folder_.path(folder));
  for (const auto& [name, text] :
       {std::pair{"idVendor", "1d50\n"}, {"idProduct", "6089\n"}, {"busnum", "1\n"}, {"devnum", "7\n"}})
    folder_.write(std::string("sys/bus/usb/devices/1-2/") + name, text);
  EXPECT_THAT(after_poll(), AllOf(HasSubstr("no permission"), HasSubstr("plugdev")));
  folder_.write("dev/bus/usb/001/007", "");
  EXPECT_THAT(after_poll(), HasSubstr("soapysdr0.8-module-hackrf"));
  has_driver = true;
  click("look-again");
  EXPECT_EQ(after_poll(), "");
  EXPECT_EQ(find<QAbstractButton>("use-radio")->text(), "Use HackRF a06063c8");
  EXPECT_EQ(searches, 4);
}

TEST_F(Window, TheWorkshopsLogoIsTakenFromAPictureAndEveryPageIsPrinted) {
  QImage picture(3000, 600, QImage::Format_RGB32);
  picture.fill(Qt::blue);
  ASSERT_TRUE(picture.save(ui::text_of(folder_.path("logo.bmp"))));
  ui::WorkshopDialog dialog({}, window_.get());
  dialog.take_logo(ui::text_of(folder_.path("logo.bmp")));
  dialog.take_logo(ui::text_of(folder_.write("notes.png", "no picture")));
  dialog.accept();
  EXPECT_EQ(QImage::fromData(QByteArray::fromStdString(load_workshop().logo_png)).size(), QSize(900, 180));

  window_->bench().show({.plan = "annual", .report = Report{.plan = "annual"}});
  {
    QPdfWriter printer(ui::text_of(folder_.path("printed.pdf")));
    find<ui::CertificatePanel>()->print_on(printer);
  }
  EXPECT_THAT(run_shell("pdfinfo " + folder_.path("printed.pdf")).out, testing::ContainsRegex("Pages: +2\n"));
}

}  // namespace
}  // namespace bb::test
