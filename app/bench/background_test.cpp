#include "app/bench/background_test.h"

#include <algorithm>
#include <future>
#include <utility>

#include "app/checks/spurious.h"
#include "app/history/history.h"
#include "hw/host_clock.h"

namespace bb {

BackgroundTest::BackgroundTest(Setup setup)
    : setup_(std::move(setup)), thread_([this](const std::stop_token& stop) {
        std::string error;
        try {
          run(stop);
        } catch (const std::exception& failure) {
          error = failure.what();
        }
        const std::scoped_lock lock(mutex_);
        news_.is_done = true;
        news_.report = setup_.test.report;
        news_.id = setup_.test.id;
        news_.error = error;
      }) {}

BackgroundTest::News BackgroundTest::poll() {
  const std::scoped_lock lock(mutex_);
  news_.coverage = coverage_;
  return std::exchange(news_,
                       {.is_live = news_.is_live, .settled_s = news_.settled_s, .progress = news_.progress});
}

void BackgroundTest::set_switch_on(double t_s) {
  const std::scoped_lock lock(mutex_);
  switch_on_s_ = t_s;
}

void BackgroundTest::add_spectrum(int source, const Listening& listening,
                                  std::span<const hw::Sample> samples) {
  std::optional<SpectrumRow> row = watchers_[source].hear(listening, samples);
  if (!row) return;
  row->source = source;
  const std::scoped_lock lock(mutex_);
  if (news_.spectra.size() < 300) news_.spectra.push_back(std::move(*row));
}

ListenHandlers BackgroundTest::handlers() {
  const auto locked = [this](auto work) {
    return [this, work](const auto&... arguments) {
      const std::scoped_lock lock(mutex_);
      work(arguments...);
    };
  };
  return {locked([this](const Event& event) {
            news_.events.push_back(event);
            unsaved_.push_back(event);
          }),
          locked([this](std::optional<double> fraction, double) { news_.progress = fraction; }),
          locked([this](int source, const Listening& listening) { coverage_.add(source, listening); }),
          locked([this](double t_s) { news_.settled_s = t_s; }),
          locked([this](const Event& event) {
            if (news_.is_live) news_.sightings.push_back(event);
          }),
          std::bind_front(&BackgroundTest::add_spectrum, this)};
}

void BackgroundTest::store() {
  std::vector<Event>& events = setup_.test.timeline.events;
  try {
    if (!setup_.history.empty()) TestHistory(setup_.history).store(setup_.test, stored_);
    // The period has its own copies.
    for (; stored_ < events.size(); ++stored_) events[stored_].traces.clear();
    history_fault_.clear();
  } catch (const std::exception& error) {
    // The test goes on, and is stored whole if a later try succeeds.
    history_fault_ = error.what();
  }
}

void BackgroundTest::catch_up() {
  TestRecord& test = setup_.test;
  std::unique_lock lock(mutex_);
  const bool has_news = !unsaved_.empty();
  std::ranges::move(std::exchange(unsaved_, {}), std::back_inserter(test.timeline.events));
  // Time whose events are still on their way must not count as heard.
  test.timeline.coverage = coverage_.before(news_.settled_s);
  if (switch_on_s_) test.options.switch_on_s = switch_on_s_;
  lock.unlock();
  if (!has_news) return;
  plots::Overlay overlay = plots::overlay_of(test.timeline, test.options);
  lock.lock();
  news_.overlay = std::move(overlay);
}

void BackgroundTest::run(const std::stop_token& stop) {
  TestRecord& test = setup_.test;
  const Say say = [this](const std::string& text) {
    const std::scoped_lock lock(mutex_);
    news_.prompts.push_back(text);
  };
  if (setup_.conduct) test.report = setup_.conduct(say, stop);
  const Sources sources = setup_.conduct ? Sources{} : setup_.open(say, stop);
  const bool is_live =
      std::ranges::any_of(sources, [](const auto& source) { return source->info().is_live; });
  setup_.listening.keep_events = false;
  setup_.listening.keeps_traces = true;
  test.timeline = empty_timeline(sources, setup_.listening);
  test.options.clock_uncertainty_ppm = test.timeline.clock_uncertainty_ppm;
  {
    const std::scoped_lock lock(mutex_);
    news_.opened = test.timeline;
    news_.is_live = is_live;
  }
  store();
  if (test.plan == kSweepPlan) {
    test.report = judge_spurious(sources, setup_.listening);
  } else if (!setup_.conduct) {
    const ListenHandlers on_news = handlers();
    auto listening = std::async(std::launch::async, [&] {
      return listen(sources, setup_.listening, on_news, is_live ? std::stop_token() : stop);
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
    test.timeline.warnings = heard.warnings;
    if (stop.stop_requested()) test.timeline.warnings.emplace_back("It was stopped before the end.");
    test.report = judge(test);
  }
  store();
  if (!history_fault_.empty())
    test.report->notes.push_back("This test is not in the history: " + history_fault_);
}

}  // namespace bb
