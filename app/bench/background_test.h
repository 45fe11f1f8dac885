// Runs a test on a thread of its own, for a window to poll.
#pragma once

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

#include "app/plots/lanes.h"
#include "app/receive/listen.h"
#include "app/receive/spectrum_watcher.h"
#include "app/record/test_record.h"

namespace bb {

/// Listens, keeps the history and judges, all in the background, for a period to poll. Destroying it dwells
/// it.
class BackgroundTest {
 public:
  using Say = std::function<void(const std::string&)>;

  struct Setup {
    /// Its origin, plan, options and paperwork.
    TestRecord test;
    /// A live source must end when it is asked to stop.
    std::function<Sources(const Say&, const std::stop_token&)> open;
    ListenOptions listening;
    /// Empty keeps no history.
    std::filesystem::path history;
    /// In place of `open`, for a test that listens to nothing.
    std::function<Report(const Say&, const std::stop_token&)> conduct;
  };

  /// What has happened since the last poll.
  struct News {
    /// Once, when the sources are open: a timeline without events.
    std::optional<Timeline> opened;
    bool is_live = false;
    std::vector<Event> events;
    /// Early word of events, which holds until `settled_s` has passed them.
    std::vector<Event> sightings;
    double settled_s = -1e9;
    std::optional<Coverage> coverage;
    std::optional<plots::Overlay> overlay;
    std::vector<SpectrumRow> spectra;
    std::vector<std::string> prompts;
    std::optional<double> progress;

    bool is_done = false;
    /// With the end: the verdict and the place in the history, or else why there is none.
    std::optional<Report> report;
    int64_t id = 0;
    std::string error;
  };

  explicit BackgroundTest(Setup setup);

  News poll();
  /// Ends early, and judges what has been heard.
  void stop() { thread_.request_stop(); }
  void set_switch_on(double t_s);

 private:
  void run(const std::stop_token& stop);
  ListenHandlers handlers();
  void add_spectrum(int source, const Listening& listening, std::span<const hw::Sample> samples);
  /// Brings the test and the history up to what is settled.
  void catch_up();
  void store();

  Setup setup_;
  size_t stored_ = 0;
  std::string history_fault_;

  std::mutex mutex_;
  News news_;
  Coverage coverage_;
  std::vector<Event> unsaved_;
  std::optional<double> switch_on_s_;
  std::map<int, SpectrumWatcher> watchers_;
  std::jthread thread_;
};

}  // namespace bb
