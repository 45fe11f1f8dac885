#include "app/bench/test_run.h"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <utility>

#include "app/bench/gain_finder.h"
#include "app/bench/test_sources.h"
#include "app/history/history.h"
#include "app/receive/sweep_meter.h"
#include "hw/host_clock.h"

namespace bb {
namespace {

class TestRun {
 public:
  TestRun(const TestDescription& description, const TestObserver& observer, std::stop_token stop)
      : description_(description),
        observer_(observer),
        stop_(std::move(stop)),
        options_(description.listening),
        test_(record_of(description)) {
    options_.keep_events = false;
    options_.effort.keeps_traces =
        options_.effort.keeps_traces || description.returns_traces || !description.history.empty();
  }

  /// The operator has been asked for a second self-test.
  bool has_repeated() const { return has_repeated_; }

  TestOutcome run(const live::Repeats& repeats) {
    const Plan& plan = *description_.plan;
    // Before the radios are opened, since they listen only for what is fitted.
    const bool is_from_label = recall(description_.checking.expected_id);
    TestDescription recalled = description_;
    recalled.checking = test_.options;
    options_.effort.holds_peaks = test_.options.rules == Rules::radio_tests;
    const TestSources opened =
        plan.listens() ? open_sources(recalled, observer_.say, stop_, repeats, observer_.ask) : TestSources{};
    const bool is_live =
        std::ranges::any_of(opened.sources, [](const auto& source) { return source->info().is_live; });
    test_.timeline = empty_timeline(opened.sources, options_);
    test_.options = options_of(test_);
    if (observer_.on_open) observer_.on_open(test_, is_live);
    if (!plan.listens()) {
      send_packets();
    } else if (plan.listening.sweeps) {
      test_.timeline = measure_sweep(opened.sources, options_, search_of(plan, test_.options));
    } else {
      store();
      receive_events(opened.sources, is_live);
      if (opened.dialogue) test_.timeline.dialogue = *opened.dialogue;
      // To the nearest few seconds, as a person tells it.
      if (plan.asks_for_change && description_.changed_s)
        test_.timeline.dialogue = DialogueLog{.changed_s = Measurement{*description_.changed_s, 5}};
    }
    has_repeated_ = opened.has_repeated();
    if (opened.feed && opened.feed->has_failed())
      test_.timeline.warnings.push_back(
          phrase("The true position could not always be written to the beacon's port."));
    test_.report = judge(test_);
    if (test_.report->beacon) {
      const std::string heard_id = test_.report->beacon->hex_id;
      // What was said of the beacon on the label must not be stored as another's.
      const bool is_another = is_from_label && heard_id != description_.checking.expected_id;
      if (is_another) forget();
      if (recall(heard_id) || is_another) test_.report = judge(test_);
    }
    if (!recall_note_.empty()) test_.report->notes.push_back(recall_note_);
    store();
    if (!history_fault_.empty()) test_.report->notes.push_back(not_in_history(history_fault_));
    return {std::move(test_), opened.has_lost_radio(), history_fault_};
  }

 private:
  /// Unless the operator says this time what is fitted, it takes what was last said. True if there was any.
  bool recall(const std::string& hex_id) {
    CheckOptions& options = test_.options;
    if (hex_id.empty() || options.fitted || description_.earlier_history.empty()) return false;
    try {
      const auto known = TestHistory::recall(description_.earlier_history, hex_id);
      const bool is_news = known && (known->fitted || (known->rules && !options.rules));
      if (!is_news) return false;
      options.fitted = known->fitted;
      if (!options.rules) options.rules = known->rules;
      recall_note_ =
          phrase("What is fitted, or whose rules hold, was taken from test {} in the history.", known->id);
      return true;
    } catch (const InputError& error) {
      recall_note_ = phrase("Earlier tests of this beacon were not consulted: {}", error.message());
      return false;
    }
  }

  void forget() {
    test_.options.fitted = description_.checking.fitted;
    test_.options.rules = description_.checking.rules;
    recall_note_ = {};
  }

  void send_packets() {
    if (!description_.recordings.empty() || !description_.devices.empty())
      throw InputError(phrase("the test of a receiver"),
                       phrase("it only sends; give the radio with {}", setting::kTransmitter));
    test_.timeline.packets = live::test_receiver(description_.packets, description_.transmitter,
                                                 observer_.say, observer_.ask, stop_);
  }

  void receive_events(const Sources& sources, bool is_live) {
    const ListenHandlers handlers = collecting_handlers();
    // A live source ends by itself on a stop, once it has given up all that it heard.
    auto listening = std::async(std::launch::async, [&] {
      return listen(sources, options_, handlers, is_live ? std::stop_token() : stop_);
    });
    // A long run is looked over less often, so that it keeps most of the processor.
    for (double rest_s = 0.2;
         listening.wait_for(std::chrono::duration<double>(rest_s)) != std::future_status::ready;) {
      const double before_s = hw::host_s();
      catch_up();
      store();
      rest_s = std::max(0.3, 10 * (hw::host_s() - before_s));
    }
    const Timeline heard = listening.get();
    catch_up();
    test_.timeline.coverage = heard.coverage;
    test_.timeline.warnings = heard.warnings;
    if (stop_.stop_requested()) test_.timeline.warnings.push_back(phrase("It was stopped before the end."));
  }

  /// The observer's, each after the run has taken its own note.
  ListenHandlers collecting_handlers() {
    const auto before = [this](const auto& theirs, auto own) {
      return [this, theirs, own](const auto&... arguments) {
        {
          const std::scoped_lock lock(mutex_);
          own(arguments...);
        }
        if (theirs) theirs(arguments...);
      };
    };
    ListenHandlers handlers = observer_.listening;
    handlers.on_event = before(handlers.on_event, [this](const Event& event) { arrived_.push_back(event); });
    handlers.on_coverage = before(
        handlers.on_coverage, [this](int source, const Listening& heard) { coverage_.add(source, heard); });
    handlers.on_settled = before(handlers.on_settled, [this](double t_s) { settled_s_ = t_s; });
    return handlers;
  }

  /// Brings the record up to what is settled.
  void catch_up() {
    if (const auto t_s = observer_.switch_on_s ? observer_.switch_on_s() : std::nullopt)
      test_.options.switch_on_s = t_s;
    std::unique_lock lock(mutex_);
    const bool has_grown = !arrived_.empty();
    std::ranges::move(std::exchange(arrived_, {}), std::back_inserter(test_.timeline.events));
    // Time whose events are still on their way must not count as heard.
    test_.timeline.coverage = coverage_.before(settled_s_);
    lock.unlock();
    if (has_grown && observer_.on_growth) observer_.on_growth(test_);
  }

  void store() {
    std::vector<Event>& events = test_.timeline.events;
    try {
      if (!description_.history.empty()) TestHistory(description_.history).store(test_, stored_);
      for (; stored_ < events.size(); ++stored_) {
        if (!description_.returns_traces) events[stored_].traces.clear();
      }
      history_fault_ = {};
    } catch (const std::exception& error) {
      // The test goes on, and is stored whole if a later try succeeds.
      history_fault_ = phrase_of(error);
    }
  }

  const TestDescription& description_;
  const TestObserver& observer_;
  std::stop_token stop_;
  ListenOptions options_;
  TestRecord test_;
  size_t stored_ = 0;
  bool has_repeated_ = false;
  Phrase history_fault_;
  Phrase recall_note_;

  // Shared with the receivers' threads.
  std::mutex mutex_;
  std::vector<Event> arrived_;
  Coverage coverage_;
  double settled_s_ = -1e9;
};

/// Shows the observer a finished test again, after another has taken its place.
void replay(const TestRecord& test, const TestObserver& observer) {
  const ListenHandlers& shown = observer.listening;
  if (!observer.on_open) return;
  TestRecord opened = test;
  opened.timeline.events.clear();
  observer.on_open(opened, false);
  for (const Coverage::Record& record : test.timeline.coverage.records()) {
    if (shown.on_coverage) shown.on_coverage(record.source, record.listening);
  }
  if (shown.on_event) std::ranges::for_each(test.timeline.events, shown.on_event);
  if (shown.on_settled) shown.on_settled(kNoBound);
  if (observer.on_growth) observer.on_growth(test);
}

Phrase gain_finding(const std::map<std::string, hw::Gains>& better) {
  Phrases changes;
  for (const auto& [band, gains] : better) changes.push_back(verbatim(band + ":" + hw::to_string(gains)));
  return phrase("The first self-test showed that the radio needs another gain: {}.", semicolon_list(changes));
}

/// The second test stands, and is stored, only if it heard the same beacon.
TestOutcome repeat(TestDescription again, TestOutcome&& first, const TestObserver& observer,
                   const std::stop_token& stop) {
  const Phrase finding = gain_finding(again.gains);
  TestObserver asking = observer;
  asking.on_open = [&](const TestRecord& test, bool is_live) {
    if (observer.on_open) observer.on_open(test, is_live);
    observer.say({sentences({finding, phrase("Run the self-test once more.")}), true});
  };
  const std::filesystem::path history = std::exchange(again.history, {});
  again.returns_traces = again.returns_traces || !history.empty();
  if (!again.record_folder.empty()) again.record_folder /= "repeat";
  TestOutcome second =
      TestRun(again, asking, stop).run({.are_allowed = false, .known_order = order_heard(again, first.test)});
  const std::optional<BeaconMessage>& was = first.test.report->beacon;
  const std::optional<BeaconMessage>& now = second.test.report->beacon;
  if (!now || (was && was->hex_id != now->hex_id)) {
    if (now)
      first.test.report->notes.push_back(
          phrase("The repeated self-test was of {}, and was set aside.", now->hex_id));
    first.test.report->notes.push_back(finding);
    replay(first.test, observer);
    return std::move(first);
  }
  second.found_gains = again.gains;
  second.test.report->notes.push_back(finding);
  try {
    if (history.empty()) return second;
    TestHistory stored(history);
    stored.store(second.test, 0);
    first.test.report->notes.push_back(
        phrase("The gain did not suit this self-test, and test {} takes its place.", second.test.id));
    if (first.history_fault.empty()) stored.store(first.test, first.test.timeline.events.size());
  } catch (const std::exception& error) {
    second.history_fault = phrase_of(error);
    second.test.report->notes.push_back(not_in_history(second.history_fault));
  }
  return second;
}

}  // namespace

TestRecord record_of(const TestDescription& description) {
  const Plan& plan = *description.plan;
  const std::vector<std::string>& names = !plan.listens() ? description.transmitter.radios.devices
                                          : description.recordings.empty() ? description.devices
                                                                           : description.recordings;
  TestRecord test{
      .started = std::chrono::system_clock::now(),
      .origin = description.origin.empty() ? fmt::to_string(fmt::join(names, "; ")) : description.origin,
      .plan = std::string(plan.name),
      .options = description.checking,
      .paperwork = description.paperwork};
  test.options.has_transmitter = description.has_transmitter();
  if (plan.switch_on == Plan::SwitchOn::start_of_test && !description.devices.empty() &&
      !test.options.switch_on_s)
    test.options.switch_on_s = 0;
  return test;
}

TestOutcome run_test(const TestDescription& description, const TestObserver& observer,
                     const std::stop_token& stop) {
  TestRun run(description, observer, stop);
  // A level that the operator has stated holds at one gain only.
  TestOutcome first =
      run.run({.find_gain = finds_gain(description) && description.listening.full_scale_dbm.empty()});
  if (stop.stop_requested() || first.has_lost_radio) return first;
  TestDescription again = description;
  try {
    again.gains = better_gains(description, first.test);
    if (again.gains.empty()) return first;
    if (run.has_repeated()) {
      first.test.report->notes.push_back(gain_finding(again.gains));
      return first;
    }
    return repeat(again, std::move(first), observer, stop);
  } catch (const InputError& error) {
    observer.say({phrase("The gain could not be changed: {}", error.message())});
    replay(first.test, observer);
    return first;
  }
}

}  // namespace bb
