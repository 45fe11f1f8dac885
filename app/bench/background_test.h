// Runs a test on a thread of its own, for a window to poll.
#pragma once

#include <mutex>
#include <thread>

#include "app/bench/test_run.h"
#include "app/plots/lanes.h"
#include "app/receive/spectrum_watcher.h"

namespace bb {

/// Destroying it stops the test, and waits for it.
class BackgroundTest {
 public:
  /// What has happened since the last poll.
  struct News {
    /// Once, when the sources are open: a record without events.
    std::optional<TestRecord> opened;
    bool is_live = false;
    std::vector<Event> events;
    /// Early word of events, which holds until `settled_s` has passed them.
    std::vector<Event> sightings;
    double settled_s = -1e9;
    std::optional<Coverage> coverage;
    std::optional<plots::Overlay> overlay;
    /// Of a live test: those that what has been heard so far settles. A later transmission may yet fail one.
    std::optional<Checks> checks;
    std::vector<SpectrumRow> spectra;
    std::vector<live::Notice> notices;
    std::optional<double> progress;
    /// The test waits for confirm_step(). The last notice says what the operator is to do.
    bool awaits_operator = false;
    bool is_done = false;
    /// With the end: the judged test without its events, or else why there is none.
    TestRecord test;
    /// Its paperwork has been filled in from the beacon's earlier tests.
    bool is_known = false;
    Phrase error;
  };

  explicit BackgroundTest(TestDescription description);

  News poll();
  bool has_transmitter() const { return has_transmitter_; }
  /// Ends early, and judges what has been heard.
  void stop() { thread_.request_stop(); }
  void set_switch_on(double t_s);
  void confirm_step() { awaits_operator_ = false; }

 private:
  TestObserver observer();
  bool ask(const Phrase& step, const std::stop_token& stop);
  void show_growth(const TestRecord& test);
  void add_spectrum(int source, const Listening& listening, std::span<const hw::Sample> samples);

  bool has_transmitter_;
  std::mutex mutex_;
  News news_;
  Coverage coverage_;
  std::optional<double> switch_on_s_;
  std::atomic<bool> awaits_operator_ = false;
  std::map<int, SpectrumWatcher> watchers_;
  // The test's thread's.
  bool is_live_ = false;
  std::chrono::steady_clock::time_point judged_;
  std::jthread thread_;
};

}  // namespace bb
