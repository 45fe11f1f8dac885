// How the window keeps up with events, with a fast radio and with a long run. It exits 1 if a target is
// missed.
#include <fmt/core.h>

#include <QApplication>
#include <QObject>
#include <QTest>
#include <QWidget>

#include "app/bench/demo.h"
#include "hw/host_clock.h"
#include "tests/support/files.h"
#include "ui/main_window.h"
#include "ui/style.h"
#include "ui/timeline_view.h"

namespace {

using namespace bb;

ui::TimelineView& lanes_of(ui::MainWindow& window) {
  const auto all = window.findChildren<ui::TimelineView*>();
  return **std::ranges::find_if(all, &QWidget::isVisible);
}

/// A virtual B200 sends self-tests, and another follows them; each time is from the end on the air to the
/// paint.
bool print_latency(ui::MainWindow& window, Generation generation) {
  const test::Folder folder;
  const std::string radio = "type=soapy,driver=chamber,model=b200,air=" + folder.path();
  ui::Bench& bench = window.bench();
  std::map<std::string_view, double> worst_s;
  std::vector<Event> waiting;
  const QObject scope;
  QObject::connect(&bench, &ui::Bench::sighted, &scope, [&](const Event& event) {
    if (event.homer() == nullptr) waiting.push_back(event);
  });
  QObject::connect(&bench, &ui::Bench::moved, &scope, [&] {
    if (!waiting.empty()) lanes_of(window).repaint();
    for (const Event& event : std::exchange(waiting, {})) {
      double& worst = worst_s[name_of(event.type())];
      worst = std::max(
          worst, hw::seconds_between(*bench.test().timeline.start, hw::utc_at(hw::host_s())) - event.end_s());
    }
  });
  for (int round = 0; round < 3; ++round) {
    bench.start({.plan = &plan_named("self-test"), .devices = {radio}, .duration_s = 15});
    bench.go_on_air(demo_scenario(generation, plan_named("active")), {true, {{radio}}});
    if (!QTest::qWaitFor([&] { return bench.beacon() != nullptr; })) return false;
    bench.act(emulator::Action::self_test);
    if (!QTest::qWaitFor([&] { return !bench.is_testing(); }, 20000)) return false;
    bench.stop();
    if (!QTest::qWaitFor([&] { return bench.air() == live::LiveEmulation::State::off; })) return false;
  }
  for (const auto& [type, latency_s] : worst_s)
    fmt::print("| `{}` on screen, worst | {:.0f} ms | 250 ms |\n", type, 1e3 * latency_s);
  return worst_s.size() == 2 &&
         std::ranges::all_of(worst_s, [](const auto& entry) { return entry.second <= 0.25; });
}

/// The virtual radio makes its samples in this process, so their cost counts too.
bool print_fastest_radio(ui::MainWindow& window) {
  constexpr double kRunS = 20;
  const test::Folder folder;
  if (test::run_cli({"demo", "--out", folder.path("demo")}).status != 0) return false;
  const std::string radio =
      "driver=chamber,model=hackrf,delay=3,air=" + folder.path("air") + ",play=" + folder.path("demo");
  ui::Bench& bench = window.bench();
  window.show_page(ui::MainWindow::kSpectrum);
  const std::clock_t begun = std::clock();
  bench.start({.plan = &plan_named("quick"),
               .devices = {radio},
               .hints = {.rate_hz = 20e6, .center_hz = 406.04e6},
               .duration_s = kRunS});
  if (!QTest::qWaitFor([&] { return !bench.is_testing(); }, 60000)) return false;
  window.show_page(ui::MainWindow::kTimeline);
  const auto& stretches = bench.test().timeline.coverage.records();
  fmt::print("| 20 MS/s for {} s, with the waterfall | {} overflows, {:.2f} cores | none |\n", kRunS,
             std::ssize(stretches) - 1, static_cast<double>(std::clock() - begun) / CLOCKS_PER_SEC / kRunS);
  return stretches.size() == 1 && bench.test().report && bench.test().report->beacon;
}

bool print_frame_rate(ui::MainWindow& window) {
  constexpr double kRunS = 48 * 3600;
  emulator::Scenario scenario = demo_scenario(Generation::first, plan_named("active"));
  scenario.duration_s = kRunS;
  scenario.profile.homer.duty = 0.5;
  scenario.profile.ais.yielding = emulator::Yielding::omit;
  TestRecord test{.timeline = {.sources = {{"schedule"}}}};
  for (emulator::Emulator beacon(scenario); const auto emission = beacon.next();)
    test.timeline.events.push_back(event_of(*emission));
  for (const Band band : kBands)
    test.timeline.coverage.add(static_cast<int>(band), {0, kRunS, info(band).center_hz, 240e3});
  const size_t count = test.timeline.events.size();
  window.bench().show(std::move(test));
  if (!QTest::qWaitFor([&] { return !window.bench().picture().overlay.absences.empty(); }, 120000))
    return false;
  ui::TimelineView& lanes = lanes_of(window);
  double slowest_s = 0;
  for (const double span_s : {kRunS, 6 * 3600.0, 3600.0, 600.0, 60.0, 1.0}) {
    lanes.show_time({0, span_s});
    constexpr int kFrames = 60;
    const double start_s = hw::host_s();
    for (int frame = 0; frame < kFrames; ++frame) {
      lanes.pan(span_s / 500);
      lanes.repaint();
    }
    slowest_s = std::max(slowest_s, (hw::host_s() - start_s) / kFrames);
  }
  fmt::print("| Panning {} events of 48 hours, at the slowest zoom | {:.0f} frames/s | 30 |\n", count,
             1 / slowest_s);
  return slowest_s <= 1.0 / 30;
}

}  // namespace

int main(int argc, char** argv) {
  if (qEnvironmentVariableIsEmpty("DISPLAY")) qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  ui::apply_theme(false);
  ui::MainWindow window;
  window.show();
  window.show_page(ui::MainWindow::kTimeline);
  fmt::print("| | Measured | Target |\n|---|---|---|\n");
  const bool met[] = {print_latency(window, Generation::first), print_latency(window, Generation::second),
                      print_fastest_radio(window), print_frame_rate(window)};
  return std::ranges::count(met, false) == 0 ? 0 : 1;
}
