// The program beaconbench-gui: reads its options, and opens the window.
#include <QApplication>
#include <QCommandLineOption>
#include <QCommandLineParser>
#include <QFont>
#include <QList>
#include <QMetaObject>
#include <QObject>
#include <QScreen>
#include <QSettings>
#include <QStringList>
#include <QTimer>
#include <iostream>

#include "app/bench/exit_status.h"
#include "app/bench/interrupt.h"
#include "app/model/stored_text.h"
#include "flowgraph/preferences.h"
#include "ui/demo_bar.h"
#include "ui/language.h"
#include "ui/main_window.h"
#include "ui/source_settings.h"
#include "ui/style.h"
#include "ui/test_page.h"

namespace {

using bb::ui::MainWindow;

const QStringList kPages = {"annual",   "test",     "history", "radio",     "emulate",
                            "timeline", "spectrum", "hex",     "worksheets"};

/// Those that say how to read a recording.
QList<QCommandLineOption> setting_options() {
  using namespace bb::setting;
  QList<QCommandLineOption> options;
  for (const bb::SettingRow& row : bb::setting_rows()) {
    if (std::ranges::count(std::array{kRate, kCenter, kFormat, kClockUncertainty}, row.setting) > 0)
      options.emplace_back(bb::ui::control_name(row.setting), bb::ui::text_of(english(row.help)) + '.',
                           bb::ui::text_of(row.form));
  }
  return options;
}

int refuse(const QString& cause) {
  std::cerr << "beaconbench-gui: " << cause.toStdString() << '\n';
  return bb::kBadInput;
}

void exit_after_screenshot(MainWindow& window, const QString& path) {
  const auto save_and_exit = [&window, path](const bb::Phrase& cause) {
    const QString error = bb::ui::text_of(english(cause));
    // Once the panels have been laid out.
    QTimer::singleShot(150, &window, [&window, path, error] {
      const bool saved = window.grab().save(path, "PNG");
      QApplication::exit(!error.isEmpty() ? refuse(error)
                         : saved          ? 0
                                          : refuse(path + ": it cannot be written"));
    });
  };
  QObject::connect(&window.bench(), &bb::ui::Bench::finished, &window, save_and_exit);
  QObject::connect(&window.test_page(), &bb::ui::TestPage::refused, &window, save_and_exit);
}

void begin(MainWindow& window, const QCommandLineParser& parser) {
  const bool is_picture = parser.isSet("screenshot");
  for (const QCommandLineOption& option : setting_options()) {
    if (parser.isSet(option))
      window.test_page().settings().preset(bb::setting_named("--" + option.names().front().toStdString()),
                                           parser.value(option));
  }
  if (is_picture) {
    exit_after_screenshot(window, parser.value("screenshot"));
    window.resize(1350, 715);
  }
  const bool fills_screen = !is_picture && window.screen()->size().height() <= 768;
  fills_screen ? window.showMaximized() : window.show();
  window.demo().set_one_radio(parser.isSet("one-radio"));
  window.demo().set_collision(parser.isSet("collision"));
  if (!parser.positionalArguments().isEmpty()) {
    window.test_page().open_files(parser.positionalArguments());
    window.show_page(is_picture ? MainWindow::kTimeline : MainWindow::kTest);
  } else if (parser.isSet("demo")) {
    if (is_picture) window.demo().set_speed(20);
    window.demo().start(is_picture ? std::optional(125.0) : std::nullopt);
  } else if (is_picture) {
    Q_EMIT window.bench().finished({});
  }
  if (!is_picture) window.bench().radios().watch(bb::hw::find_usb_radios);
  if (parser.isSet("page"))
    window.show_page(static_cast<MainWindow::Page>(kPages.indexOf(parser.value("page"))));
}

}  // namespace

int main(int argc, char** argv) {
  const bb::GnuRadioPreferences preferences;
  const bool has_display = !qEnvironmentVariableIsEmpty("DISPLAY") ||
                           !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
                           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
  if (!has_display) qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  QApplication::setOrganizationName("beaconbench");
  QApplication::setApplicationName("BeaconBench");
  QApplication::setApplicationDisplayName("BeaconBench");
  QApplication::setDesktopFileName("beaconbench");
  QApplication::setApplicationVersion(BEACONBENCH_VERSION);

  QStringList codes;
  for (const bb::Language each : bb::languages()) codes << bb::ui::text_of(each.code);
  QCommandLineParser parser;
  parser.setApplicationDescription("Tests and emulates EPIRBs.");
  parser.addPositionalArgument("FILE", "Recordings to open, or one exported test.", "[FILE...]");
  parser.addHelpOption();
  parser.addVersionOption();
  parser.addOptions({{"demo", "Run the demo beacon."},
                     {"one-radio", "Run the demo through one virtual HackRF."},
                     {"collision", "Have the demo cause a collision."},
                     {"page", "Start on this page: " + kPages.join(", ") + ".", "NAME"},
                     {"theme", "light or dark.", "NAME"},
                     {"language", codes.join(" or ") + ".", "CODE"},
                     {"screenshot", "Save the window once the recordings are read, and exit.", "FILE.png"}});
  parser.addOptions(setting_options());
  if (!parser.parse(QApplication::arguments())) return refuse(parser.errorText());
  parser.process(application);
  if (!has_display && !parser.isSet("screenshot"))
    return refuse("there is no display; use beaconbench, or give --screenshot");
  if (parser.isSet("page") && !kPages.contains(parser.value("page")))
    return refuse("--page: give one of " + kPages.join(", "));
  if (parser.isSet("theme") && parser.value("theme") != "light" && parser.value("theme") != "dark")
    return refuse("--theme: give light or dark");
  if (parser.isSet("language") && !codes.contains(parser.value("language")))
    return refuse("--language: give " + codes.join(" or "));
  const bb::ui::Translator translator(parser.isSet("language")
                                          ? bb::to_language(parser.value("language").toStdString())
                                          : bb::ui::Translator::usual());
  bb::ui::apply_theme(parser.isSet("theme") ? parser.value("theme") == "dark"
                                            : QSettings().value("dark", bb::ui::is_dark()).toBool());
  // Never smaller than this, for a projector; and larger on a fine screen that the desktop does not scale.
  const int least_points = std::max(10, QApplication::primaryScreen()->size().height() / 120);
  QApplication::setFont(
      QFont(QApplication::font().family(), std::max(least_points, QApplication::font().pointSize())));

  const bb::Interrupt interrupt;
  MainWindow window;
  const std::stop_callback on_interrupt(interrupt.token(), [] {
    QMetaObject::invokeMethod(qApp, [] { QApplication::exit(bb::kIncomplete); }, Qt::QueuedConnection);
  });
  begin(window, parser);
  return QApplication::exec();
}
