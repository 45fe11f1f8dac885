// The state that all the window's pages share.
#pragma once

#include <QObject>
#include <QTimer>

#include "app/bench/background_test.h"
#include "app/bench/live_emulation.h"
#include "app/bench/simulation.h"
#include "ui/radio_finder.h"

namespace bb::ui {

/// What all pages show: the present test, and any beacon that is being emulated. It polls `app`.
class Bench : public QObject {
  Q_OBJECT

 public:
  Bench();
  ~Bench() override;

  const TestRecord& test() const { return test_; }
  const plots::Picture& picture() const { return picture_; }
  /// Null for a worksheet, and for none.
  const Plan* plan() const { return find_plan(test_.plan); }
  bool is_testing() const { return run_ != nullptr; }
  bool has_lent_radios() const { return loan_.has_value(); }
  /// A demo may be interrupted by a test, but a test, a calibration or a campaign by nothing.
  bool is_free() const { return (!is_testing() || simulation_ != nullptr) && !has_lent_radios(); }
  /// How many tests have been shown. A self-test that is repeated at a better gain counts once.
  int test_count() const { return test_count_; }
  /// The test's paperwork has been filled in from the beacon's earlier tests.
  bool is_beacon_known() const { return is_beacon_known_; }
  /// It has a verdict, and what was heard when is known.
  bool can_judge_again() const { return test_.report && !test_.timeline.coverage.records().empty(); }
  RadioFinder& radios() { return radios_; }
  std::optional<double> progress() const { return progress_; }
  /// Of the emulated beacon, or of a test that sends, until it has quite ended.
  live::LiveEmulation::State air() const;
  /// A transmitter is on the air, or is being armed.
  bool is_armed() const { return air() != live::LiveEmulation::State::off; }
  /// Null unless one is running.
  emulator::Simulation* simulation() const { return simulation_.get(); }
  std::shared_ptr<emulator::LiveBeacon> beacon() const;

  /// Each replaces the test that is shown. Throws InputError for one that would send while a beacon does.
  void start(TestDescription description);
  /// Throws InputError. It is not kept in the history.
  void simulate(emulator::Scenario scenario, TestDescription description, double speed);
  void show(TestRecord test);
  void clear();
  /// The new verdict goes into the history as a test of its own.
  void judge_again(const Plan& plan);
  /// As above, but the test keeps its date: it is the same self-test, of which more is known.
  void judge_again(const CheckOptions& options);
  void set_paperwork(const Paperwork& paperwork);
  void note_switch_on();
  /// Whether the test is waiting for the operator to do what the last prompt says.
  bool awaits_operator() const { return run_ && awaits_operator_; }
  void confirm_step();

  /// For a calibration or a campaign, which opens them itself. Stop is then passed on through the token.
  std::stop_token borrow_radios();
  void give_radios_back();

  void go_on_air(emulator::Scenario scenario, live::Clearance clearance);
  /// Throws InputError.
  void act(emulator::Action action);
  /// Keys off, and ends the test with what it has heard.
  void stop();
  /// Takes the news of whatever is running. A timer calls it.
  void poll();

 Q_SIGNALS:
  /// Another test has taken the place of the last.
  void replaced();
  void events_added();
  void paperwork_changed();
  void sighted(const bb::Event& event);
  /// The picture has changed.
  void moved();
  void overlay_changed();
  /// While a live test runs.
  void checks_settled(const bb::Checks& checks);
  void spectrum(const bb::SpectrumRow& row);
  /// A caution holds for the whole test; anything else until the next prompt.
  void prompted(const QString& text, bool is_caution = false);
  /// The test has ended, or has another verdict. The error is empty if it has a report.
  void finished(const bb::Phrase& error);
  /// A test or a transmitter has started or stopped.
  void state_changed();
  void air_message(const QString& text, bool is_error);

 private:
  void reset(TestRecord test);
  void take_new_verdict(TestRecord test);
  void poll_test();
  void poll_emulation();
  void add_events(std::vector<Event> events);
  void show_sent(const live::LiveEmulation::News& news);
  void show_plan();

  TestRecord test_;
  plots::Picture picture_;
  /// Counts the tests shown, so that late results of an earlier one are dropped.
  int generation_ = 0;
  /// Counts the new verdicts asked for, so that only the last is taken.
  int verdicts_ = 0;
  int test_count_ = 0;
  bool is_beacon_known_ = false;
  bool awaits_operator_ = false;
  std::optional<std::stop_source> loan_;
  std::optional<double> progress_;
  std::unique_ptr<BackgroundTest> run_;
  /// They are stopping; waiting for them would freeze the window.
  std::vector<std::unique_ptr<BackgroundTest>> retired_;
  std::shared_ptr<emulator::Simulation> simulation_;
  std::unique_ptr<live::LiveEmulation> emulation_;
  live::LiveEmulation::State emulation_state_ = live::LiveEmulation::State::off;
  /// The timeline holds what the emulator sends, as nothing is being received.
  bool shows_sent_ = false;
  std::deque<Event> sending_;
  /// The beacon's 0 s on the timeline.
  double beacon_zero_s_ = 0;
  QTimer timer_;
  RadioFinder radios_;
};

}  // namespace bb::ui
