#include "ui/bench.h"

#include "app/history/history.h"
#include "ui/background.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

using State = live::LiveEmulation::State;

/// The first and the latest so many events keep their plots; those of days would fill the memory.
constexpr size_t kKeptTraces = 2000;

}  // namespace

Bench::Bench() {
  timer_.setInterval(15);
  connect(&timer_, &QTimer::timeout, this, &Bench::poll);
  connect(this, &Bench::state_changed, this, [this] { radios_.pause(!is_free() || is_armed()); });
}

Bench::~Bench() { stop(); }

std::shared_ptr<emulator::LiveBeacon> Bench::beacon() const {
  if (emulation_) return emulation_->beacon();
  return simulation_ ? std::shared_ptr<emulator::LiveBeacon>(simulation_, &simulation_->beacon()) : nullptr;
}

State Bench::air() const {
  const auto sends = [](const auto& run) { return run && run->has_transmitter(); };
  return sends(run_) || std::ranges::any_of(retired_, sends) ? State::on_air : emulation_state_;
}

void Bench::reset(TestRecord test) {
  if (run_) {
    run_->stop();
    retired_.push_back(std::move(run_));
  }
  ++generation_;
  ++test_count_;
  is_beacon_known_ = false;
  simulation_.reset();
  shows_sent_ = false;
  sending_.clear();
  progress_.reset();
  test_ = std::move(test);
  picture_ = plots::picture_of(test_.timeline, {});
  timer_.start();
}

void Bench::start(TestDescription description) {
  if (description.has_transmitter() && is_armed())
    throw InputError(phrase("Start"), phrase("stop the transmitter first"));
  reset(record_of(description));
  run_ = std::make_unique<BackgroundTest>(std::move(description));
  Q_EMIT replaced();
  Q_EMIT state_changed();
}

void Bench::simulate(emulator::Scenario scenario, TestDescription description, double speed) {
  // Its verdict would be taken for that of what is on the air.
  if (is_armed()) throw InputError(phrase("Demo"), phrase("stop the transmitter first"));
  const auto simulation = std::make_shared<emulator::Simulation>(std::move(scenario), speed);
  description.simulated = std::bind_front(&emulator::Simulation::open, simulation);
  description.transmitter = {};
  description.history.clear();
  description.earlier_history.clear();
  start(std::move(description));
  simulation_ = simulation;
  beacon_zero_s_ = 0;
  Q_EMIT state_changed();
}

void Bench::show(TestRecord test) {
  reset(std::move(test));
  Q_EMIT replaced();
  Q_EMIT state_changed();
  Q_EMIT finished({});
  // Without coverage, as in an exported test, only the report tells of collisions.
  if (test_.timeline.coverage.records().empty()) {
    if (test_.report) picture_.overlay.collisions = test_.report->collisions;
    Q_EMIT overlay_changed();
    return;
  }
  in_background(
      this,
      [timeline = test_.timeline, options = options_of(test_)] {
        return plots::overlay_of(timeline, options);
      },
      [this, generation = generation_](plots::Overlay overlay) {
        if (generation != generation_) return;
        picture_.overlay = std::move(overlay);
        Q_EMIT overlay_changed();
        Q_EMIT moved();
      },
      [this](const QString& error) { Q_EMIT prompted(error); });
}

void Bench::clear() {
  reset({});
  Q_EMIT replaced();
  Q_EMIT state_changed();
}

void Bench::judge_again(const Plan& plan) {
  if (!can_judge_again()) return;
  TestRecord test = test_;
  test.plan = plan.name;
  test.started = std::chrono::system_clock::now();
  take_new_verdict(std::move(test));
}

void Bench::judge_again(const CheckOptions& options) {
  if (!can_judge_again()) return;
  TestRecord test = test_;
  test.options = options;
  take_new_verdict(std::move(test));
}

void Bench::take_new_verdict(TestRecord test) {
  in_background(
      this,
      [test = std::move(test)]() mutable {
        test.report = judge(test);
        try {
          if (const int64_t first = std::exchange(test.id, 0); first != 0) {
            test.report->notes.push_back(phrase("This is test {} of the history, judged again.", first));
            TestHistory(TestHistory::usual_path()).store(test, 0);
          }
        } catch (const InputError& error) {
          test.report->notes.push_back(not_in_history(error.message()));
        }
        return test;
      },
      [this, generation = generation_, number = ++verdicts_](TestRecord judged) {
        if (generation != generation_ || number != verdicts_) return;
        test_.plan = judged.plan;
        test_.options = judged.options;
        test_.report = std::move(judged.report);
        test_.started = judged.started;
        test_.id = judged.id;
        // It may have been changed meanwhile.
        set_paperwork(test_.paperwork);
        Q_EMIT finished({});
      },
      [this](const QString& error) { Q_EMIT prompted(error); });
}

void Bench::set_paperwork(const Paperwork& paperwork) {
  test_.paperwork = paperwork;
  // At once, so that no answer is overtaken by the one before it.
  try {
    if (test_.id != 0) TestHistory(TestHistory::usual_path()).store_paperwork(test_.id, paperwork);
  } catch (const InputError& error) {
    Q_EMIT prompted(finding_of(error));
  }
  Q_EMIT paperwork_changed();
}

void Bench::note_switch_on() {
  if (!run_ || !picture_.now_s) return;
  test_.options.switch_on_s = picture_.now_s;
  run_->set_switch_on(*picture_.now_s);
}

void Bench::confirm_step() {
  if (!awaits_operator()) return;
  run_->confirm_step();
  awaits_operator_ = false;
  Q_EMIT state_changed();
}

std::stop_token Bench::borrow_radios() {
  loan_.emplace();
  Q_EMIT state_changed();
  return loan_->get_token();
}

void Bench::give_radios_back() {
  loan_.reset();
  Q_EMIT state_changed();
}

void Bench::go_on_air(emulator::Scenario scenario, live::Clearance clearance) {
  if (is_armed()) return;
  if (simulation_) run_->stop();
  emulation_ = std::make_unique<live::LiveEmulation>(std::move(scenario), std::move(clearance));
  emulation_state_ = State::arming;
  timer_.start();
  Q_EMIT state_changed();
}

void Bench::act(emulator::Action action) {
  if (const auto live = beacon()) live->act(action);
  picture_.planned.clear();
}

void Bench::stop() {
  if (emulation_) emulation_->stop();
  if (run_) run_->stop();
  if (loan_) loan_->request_stop();
}

void Bench::poll() {
  const State before = air();
  std::erase_if(retired_, [](const auto& run) { return run->poll().is_done; });
  if (air() != before) Q_EMIT state_changed();
  if (run_) poll_test();
  if (emulation_) poll_emulation();
  show_plan();
  if (!run_ && !emulation_ && retired_.empty()) timer_.stop();
  Q_EMIT moved();
}

void Bench::add_events(std::vector<Event> events) {
  std::vector<Event>& all = test_.timeline.events;
  for (Event& event : events) {
    picture_.add(plots::mark_of(event, static_cast<int>(all.size())));
    all.push_back(std::move(event));
    if (all.size() > 2 * kKeptTraces) all[all.size() - kKeptTraces].traces.clear();
  }
  if (!events.empty()) Q_EMIT events_added();
}

void Bench::poll_test() {
  BackgroundTest::News news = run_->poll();
  if (news.opened) {
    // A self-test that is repeated at a better gain starts afresh.
    const bool is_repeated = !test_.timeline.sources.empty();
    test_.timeline = std::move(news.opened->timeline);
    test_.started = news.opened->started;
    if (is_repeated) {
      ++generation_;
      picture_ = plots::picture_of(test_.timeline, {});
      Q_EMIT replaced();
    }
  }
  test_.timeline.coverage = std::move(*news.coverage);
  picture_.cover(test_.timeline.coverage);
  progress_ = news.progress;
  if (news.is_live) picture_.now_s = simulation_ ? simulation_->now_s() : picture_.extent.end_s;
  for (const live::Notice& notice : news.notices) Q_EMIT prompted(finding_of(notice.text), notice.is_caution);
  if (std::exchange(awaits_operator_, news.awaits_operator) != news.awaits_operator) Q_EMIT state_changed();
  for (const SpectrumRow& row : news.spectra) Q_EMIT spectrum(row);
  for (const Event& event : news.sightings) {
    const plots::Mark mark = plots::mark_of(event);
    std::erase_if(picture_.fresh, [&](const plots::Mark& old) {
      return old.lane == mark.lane && old.time.begin_s == mark.time.begin_s;
    });
    picture_.fresh.push_back(mark);
    Q_EMIT sighted(event);
  }
  std::erase_if(picture_.fresh,
                [&](const plots::Mark& mark) { return mark.time.begin_s < news.settled_s - 1e-3; });
  add_events(std::move(news.events));
  if (news.overlay) {
    picture_.overlay = std::move(*news.overlay);
    Q_EMIT overlay_changed();
  }
  if (news.checks) Q_EMIT checks_settled(*news.checks);
  if (!news.is_done) return;
  if (news.test.report) {
    news.test.timeline.events = std::move(test_.timeline.events);
    test_ = std::move(news.test);
  }
  is_beacon_known_ = news.is_known;
  run_.reset();
  simulation_.reset();
  picture_.now_s.reset();
  picture_.fresh.clear();
  Q_EMIT state_changed();
  Q_EMIT finished(news.error);
}

void Bench::show_sent(const live::LiveEmulation::News& news) {
  if (news.cut_s) {
    for (Event& event : sending_) {
      if (event.homer() != nullptr) event.duration_s = std::min(event.duration_s, *news.cut_s - event.t_s);
    }
  }
  for (const emulator::Emission& emission : news.sent) sending_.push_back(event_of(emission));
  std::vector<Event> ended;
  for (; !sending_.empty() && sending_.front().end_s() <= news.now_s; sending_.pop_front())
    ended.push_back(sending_.front());
  add_events(std::move(ended));
  picture_.fresh.clear();
  for (Event event : sending_) {
    event.duration_s = std::min(event.duration_s, news.now_s - event.t_s);
    if (event.duration_s > 0) picture_.fresh.push_back(plots::mark_of(event));
  }
  picture_.extent = {0, std::max(0.0, news.now_s)};
  picture_.watched.fill({picture_.extent});
  picture_.now_s = news.state == State::on_air ? std::optional(news.now_s) : std::nullopt;
}

void Bench::poll_emulation() {
  const live::LiveEmulation::News news = emulation_->poll();
  const bool has_begun = emulation_state_ == State::arming && news.state == State::on_air;
  if (has_begun && !run_) {
    reset({.origin = tr("What the emulator has sent; nothing is being received").toStdString()});
    shows_sent_ = true;
    Q_EMIT replaced();
  }
  if (shows_sent_) show_sent(news);
  beacon_zero_s_ = test_.timeline.start ? hw::seconds_between(*test_.timeline.start, news.start) : 0;
  for (const Phrase& text : news.warnings) Q_EMIT air_message(finding_of(text), false);
  if (!news.error.empty()) Q_EMIT air_message(finding_of(news.error), true);
  if (news.state == State::off) emulation_.reset();
  if (std::exchange(emulation_state_, news.state) != news.state) Q_EMIT state_changed();
}

void Bench::show_plan() {
  const auto live = beacon();
  if (!live || !picture_.now_s) return picture_.planned.clear();
  std::vector<plots::Mark> ahead;
  for (const emulator::Emission& emission : live->ahead()) {
    const Interval& time = emission.slot.time;
    const auto* frame = std::get_if<ais::Message>(&emission.message);
    const int lane = plots::lane_of(emission.band(), frame != nullptr ? frame->channel : ais::Channel::a);
    ahead.push_back({lane, {beacon_zero_s_ + time.begin_s, beacon_zero_s_ + time.end_s}});
  }
  // Those that have been given out stay until they have been sent.
  std::erase_if(picture_.planned, [&](const plots::Mark& mark) {
    return mark.time.end_s < *picture_.now_s ||
           (!ahead.empty() && mark.time.begin_s >= ahead[0].time.begin_s - 1e-6);
  });
  for (plots::Mark& mark : picture_.planned) mark.time.begin_s = std::max(mark.time.begin_s, *picture_.now_s);
  picture_.planned.insert(picture_.planned.end(), ahead.begin(), ahead.end());
}

}  // namespace bb::ui
