// The fixture of the tests that use virtual radios.
#pragma once

#include <gmock/gmock.h>

#include <future>

#include "app/emulator/scene.h"
#include "app/model/coverage.h"
#include "hw/sigmf.h"
#include "tests/end_to_end/json_lines.h"
#include "tests/stand_ins/driven_clock.h"

namespace bb::test {

/// The real program, on a driven clock, and with a chamber and a store of calibrations that are the test's
/// own.
class Chamber : public testing::Test {
 protected:
  /// `model` may be followed by more keys. "uhd:" before it opens the radio through UHD.
  std::string radio(const std::string& model) const {
    const bool uhd = model.starts_with("uhd:");
    return std::string(" --device ") + (uhd ? "type=soapy," : "") +
           "driver=chamber,air=" + folder_.path("air") + ",model=" + model.substr(uhd ? 4 : 0) + " ";
  }

  /// `before` sets variables. `after` goes on with the shell's command.
  Outcome run(const std::string& arguments, const std::string& before = "", const std::string& after = "") {
    const std::string errors = folder_.path("errors" + std::to_string(runs_++));
    Outcome outcome = run_shell("export XDG_DATA_HOME=" + folder_.path("data") + " " +
                                (clock_ ? clock_->environment() : "") + " " + before +
                                "; " BEACONBENCH_PROGRAM " " + arguments + " 2>" + errors + after);
    outcome.err = read_file(errors);
    return outcome;
  }

  /// Sends the program a signal, such as INT, after this time.
  Outcome interrupt(const std::string& arguments, const std::string& signal, double after_s) {
    return run(arguments, "", " & sleep " + std::to_string(after_s) + "; kill -s " + signal + " $!; wait $!");
  }

  /// For a long run on radios that keep their own time, and so need no prompt host.
  void take_long_ticks() { clock_.emplace(folder_.path("clock"), 0.03); }

  /// An emulator and a tester side by side.
  Outcome converse(const std::string& emulator, const std::string& tester, const std::string& before = "") {
    auto sending =
        std::async(std::launch::async, [&] { return run("emulate --shielded " + emulator, before); });
    Outcome heard = run(tester, before);
    sent_ = sending.get();
    EXPECT_EQ(sent_.status, 0) << sent_.err;
    return heard;
  }

  /// Writes recordings for the chamber to play, and gives the keys that play them.
  std::string play(const std::string& name, const Scene& scene, double duration_s) const {
    for (size_t i = 0; i < scene.size(); ++i) {
      hw::copy(*make_scene_source({scene[i]}, {"", scene[i].frequency_hz + 3000, 24e3, duration_s}),
               *hw::create_sigmf(folder_.path(name + "/" + std::to_string(i)),
                                 {.rate_hz = 24e3, .start = hw::kSimulationStart}));
    }
    return ",play=" + folder_.path(name);
  }

  static Transmission carrier(double frequency_hz, double amplitude = 0.5) {
    return {{0, 1e3, [](double) { return Complex(1); }}, frequency_hz, {.amplitude = amplitude}};
  }

  /// The key that makes a radio keep what it sends; and the times on the air that it kept, by the LO.
  std::string logged() const { return ",log=" + folder_.path("log"); }
  bool has_sent() const { return std::filesystem::exists(folder_.path("log")); }
  std::vector<std::pair<double, Interval>> keyed_times() const {
    std::vector<std::pair<double, Interval>> times;
    const auto source = hw::open_sigmf(folder_.path("log/sent.sigmf-meta"), {});
    std::vector<Sample> buffer(1U << 16U);
    for (hw::Block block; (block = source->read(buffer)).count > 0;) {
      if (block.capture)
        times.push_back({*block.capture->center_hz, {block.capture->start_s, block.capture->start_s}});
      times.back().second.end_s += static_cast<double>(block.count) / source->info().rate_hz;
    }
    return times;
  }

  const Folder folder_;
  /// Without it, the test runs in real time.
  std::optional<DrivenClock> clock_{std::in_place, folder_.path("clock")};
  Outcome sent_;

 private:
  std::atomic<int> runs_ = 0;
};

}  // namespace bb::test
