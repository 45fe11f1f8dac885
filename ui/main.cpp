#include <QApplication>
#include <QCommandLineParser>
#include <algorithm>
#include <iostream>

#include "app/cli/cli.h"
#include "hw/input_error.h"
#include "ui/main_window.h"
#include "ui/source_settings.h"

namespace {

int refuse(const QString& cause) {
  std::cerr << "beaconbench-gui: " << cause.toStdString() << '\n';
  return bb::cli::kBadInput;
}

}  // namespace

int main(int argc, char** argv) {
  const bool has_display = !qEnvironmentVariableIsEmpty("DISPLAY") ||
                           !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
                           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
  if (!has_display) qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  QApplication::setApplicationName("BeaconBench");
  QApplication::setApplicationDisplayName("BeaconBench");
  QApplication::setApplicationVersion(BEACONBENCH_VERSION);

  const QList<QCommandLineOption> settings = {
      {"rate", "Sample rate, such as 2.048M.", "HZ"},
      {"center", "Centre frequency, such as 406.04M.", "HZ"},
      {"format", "cu8, cs8, cs16, cf32, audio or iq.", "NAME"},
      {"clock-uncertainty-ppm", "How far the radio's reference may be off.", "PPM"}};
  QCommandLineParser parser;
  parser.setApplicationDescription("Shows and judges recordings of an EPIRB.");
  parser.addPositionalArgument("FILE", "Recordings to open.", "[FILE...]");
  parser.addHelpOption();
  parser.addVersionOption();
  parser.addOptions({{"demo", "Open the demo beacon."},
                     {"screenshot", "Save the window once the recordings are read, and exit.", "FILE.png"}});
  parser.addOptions(settings);
  if (!parser.parse(QApplication::arguments())) return refuse(parser.errorText());
  parser.process(application);
  if (!has_display && !parser.isSet("screenshot"))
    return refuse("there is no display; use beaconbench, or give --screenshot");

  bb::ui::MainWindow window;
  try {
    for (const QCommandLineOption& option : settings) {
      if (parser.isSet(option)) window.settings().set(option.names().front(), parser.value(option));
    }
  } catch (const bb::InputError& error) {
    return refuse(error.what());
  }
  const auto save_and_exit = [&](const QString& error) {
    const QString path = parser.value("screenshot");
    const bool saved = window.grab().save(path, "PNG");
    QApplication::exit(!error.isEmpty() ? refuse(error)
                       : saved          ? 0
                                        : refuse(path + ": it cannot be written"));
  };
  // Queued, so that the panels are laid out first.
  if (parser.isSet("screenshot"))
    QObject::connect(&window, &bb::ui::MainWindow::finished, &window, save_and_exit, Qt::QueuedConnection);
  window.show();
  if (!parser.positionalArguments().isEmpty()) {
    window.open_files(parser.positionalArguments());
  } else if (parser.isSet("demo")) {
    window.open_demo(bb::Generation::first);
  } else {
    Q_EMIT window.finished("");
  }
  return QApplication::exec();
}
