#include "app/emulator/live_beacon.h"

#include <utility>

#include "app/emulator/live_fixes.h"
#include "hw/input_error.h"
#include "hw/nmea_port.h"

namespace bb::emulator {

LiveBeacon::LiveBeacon(Scenario scenario)
    : profile_(scenario.profile), duration_s_(scenario.duration_s.value()), scenario_(std::move(scenario)) {
  PositionProfile& position = scenario_.profile.position;
  if (hw::is_port(position.nmea)) position.live = std::make_shared<LiveFixes>(position.nmea, position.baud);
  emulator_ = std::make_unique<Emulator>(scenario_);
  plan(0);
}

void LiveBeacon::plan(double from_s) {
  // A message takes its position when it is planned, so with a live receiver little is planned ahead.
  const double horizon_s = scenario_.profile.position.live ? 1 : 120;
  while (ahead_.empty() || ahead_.back().slot.time.begin_s < given_s_ + horizon_s) {
    std::optional<Emission> emission = emulator_->next();
    if (!emission) return;
    if (emission->slot.time.begin_s >= from_s) ahead_.push_back(std::move(*emission));
  }
}

void LiveBeacon::act(Action action) {
  const std::scoped_lock lock(mutex_);
  Scenario changed = scenario_;
  changed.steps.push_back({given_s_, action});
  auto emulator = std::make_unique<Emulator>(changed);
  if (emulator->episodes().size() > emulator_->episodes().size()) cut_s_ = given_s_;
  scenario_ = std::move(changed);
  emulator_ = std::move(emulator);
  ahead_.clear();
  plan(given_s_);
}

LiveBeacon::Due LiveBeacon::take_until(double t_s) {
  const std::scoped_lock lock(mutex_);
  Due due{{}, std::exchange(cut_s_, std::nullopt)};
  const double given_before_s = given_s_;
  if (const auto& fixes = scenario_.profile.position.live) fixes->read(given_s_);
  given_s_ = std::max(given_s_, t_s);
  plan(given_before_s);
  for (; !ahead_.empty() && ahead_.front().slot.time.begin_s < t_s; ahead_.pop_front())
    due.emissions.push_back(ahead_.front());
  return due;
}

std::vector<Emission> LiveBeacon::ahead() const {
  const std::scoped_lock lock(mutex_);
  return {ahead_.begin(), ahead_.end()};
}

Controls LiveBeacon::controls() const {
  const std::scoped_lock lock(mutex_);
  BeaconModel model(true);
  for (const Step& step : scenario_.steps) model.apply(step.action, step.t_s);
  return model.controls();
}

Activity LiveBeacon::activity() const {
  const std::scoped_lock lock(mutex_);
  const Episode& last = emulator_->episodes().back();
  // A self-test or a cancellation is over when it has nothing left to send.
  return last.activity != Activity::active && ahead_.empty() ? Activity::idle : last.activity;
}

Event event_of(const Emission& emission) {
  Event event{.t_s = emission.slot.time.begin_s, .duration_s = emission.slot.time.length_s()};
  if (const auto* burst = std::get_if<RawMessage>(&emission.message)) {
    event.content = decode(*burst);
  } else if (const auto* pulse = std::get_if<ais::Message>(&emission.message)) {
    event.content = *pulse;
  } else if (const auto* test = std::get_if<AisTest>(&emission.message)) {
    event.content = ais::Message{.channel = test->channel};
  } else if (const auto* call = std::get_if<craft::Call>(&emission.message)) {
    event.content = *call;
  } else {
    event.content = homer::Stretch{};
    if (emission.band() == Band::homer_243)
      event.measurements[Quantity::frequency_hz] = {emission.frequency_hz, 0};
  }
  return event;
}

}  // namespace bb::emulator
