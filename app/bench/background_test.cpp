#include "app/bench/background_test.h"

#include <utility>

#include "app/history/register.h"
#include "hw/host_clock.h"

namespace bb {
namespace {

bool fill_in(const std::filesystem::path& path, TestRecord& test) {
  try {
    TestHistory history(path);
    if (!fill_in_from(history, test)) return false;
    history.store_paperwork(test.id, test.paperwork);
    return true;
  } catch (const InputError& error) {
    test.report->notes.push_back(
        phrase("Earlier tests of this beacon were not consulted: {}", error.message()));
    return false;
  }
}

}  // namespace

BackgroundTest::BackgroundTest(TestDescription description)
    : has_transmitter_(description.has_transmitter()),
      thread_([this, description = std::move(description)](const std::stop_token& stop) mutable {
        description.listening.effort.keeps_traces = true;
        TestRecord test;
        Phrase error;
        try {
          test = run_test(description, observer(), stop).test;
        } catch (const std::exception& failure) {
          error = phrase_of(failure);
        }
        const bool is_known = test.id != 0 && fill_in(description.history, test);
        test.timeline.events = {};
        const std::scoped_lock lock(mutex_);
        news_.is_done = true;
        news_.test = std::move(test);
        news_.is_known = is_known;
        news_.error = error;
      }) {}

BackgroundTest::News BackgroundTest::poll() {
  const std::scoped_lock lock(mutex_);
  news_.coverage = coverage_;
  news_.awaits_operator = awaits_operator_;
  return std::exchange(news_,
                       {.is_live = news_.is_live, .settled_s = news_.settled_s, .progress = news_.progress});
}

void BackgroundTest::set_switch_on(double t_s) {
  const std::scoped_lock lock(mutex_);
  switch_on_s_ = t_s;
}

bool BackgroundTest::ask(const Phrase& step, const std::stop_token& stop) {
  {
    const std::scoped_lock lock(mutex_);
    news_.notices.push_back({step});
    awaits_operator_ = true;
  }
  while (awaits_operator_ && !stop.stop_requested()) hw::sleep_for(0.05);
  return !awaits_operator_.exchange(false);
}

void BackgroundTest::add_spectrum(int source, const Listening& listening,
                                  std::span<const hw::Sample> samples) {
  std::optional<SpectrumRow> row = watchers_[source].hear(listening, samples);
  if (!row) return;
  row->source = source;
  const std::scoped_lock lock(mutex_);
  if (news_.spectra.size() < 300) news_.spectra.push_back(std::move(*row));
}

void BackgroundTest::show_growth(const TestRecord& test) {
  plots::Overlay overlay = plots::overlay_of(test.timeline, test.options);
  std::optional<Checks> checks;
  if (const auto now = std::chrono::steady_clock::now();
      is_live_ && now > judged_ + std::chrono::seconds(1)) {
    judged_ = now;
    checks = judge(test).checks;
    // What fails for being absent may be still to come.
    std::erase_if(*checks, [](const Check& check) {
      return check.verdict != Verdict::pass && !(check.verdict == Verdict::fail && check.t_s);
    });
  }
  const std::scoped_lock lock(mutex_);
  news_.overlay = std::move(overlay);
  if (checks) news_.checks = std::move(checks);
}

TestObserver BackgroundTest::observer() {
  const auto locked = [this](auto work) {
    return [this, work](const auto&... arguments) {
      const std::scoped_lock lock(mutex_);
      return work(arguments...);
    };
  };
  return {
      .say = locked([this](const live::Notice& notice) { news_.notices.push_back(notice); }),
      .on_open = locked([this](const TestRecord& test, bool is_live) {
        // A self-test that is repeated takes the first one's place.
        news_.events.clear();
        news_.sightings.clear();
        news_.overlay.reset();
        news_.settled_s = News().settled_s;
        coverage_ = {};
        news_.opened = test;
        news_.checks.reset();
        news_.is_live = is_live_ = is_live;
      }),
      .listening = {locked([this](const Event& event) { news_.events.push_back(event); }),
                    locked([this](std::optional<double> fraction, double) { news_.progress = fraction; }),
                    locked(
                        [this](int source, const Listening& listening) { coverage_.add(source, listening); }),
                    locked([this](double t_s) { news_.settled_s = t_s; }), locked([this](const Event& event) {
                      if (news_.is_live) news_.sightings.push_back(event);
                    }),
                    std::bind_front(&BackgroundTest::add_spectrum, this)},
      .on_growth = std::bind_front(&BackgroundTest::show_growth, this),
      .switch_on_s = locked([this] { return switch_on_s_; }),
      .ask = std::bind_front(&BackgroundTest::ask, this)};
}

}  // namespace bb
