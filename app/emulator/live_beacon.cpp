#include "app/emulator/live_beacon.h"

#include <utility>

#include "hw/input_error.h"
#include "hw/nmea_port.h"

namespace bb::emulator {

LiveBeacon::LiveBeacon(Scenario scenario)
    : profile_(scenario.profile), duration_s_(scenario.duration_s.value()), scenario_(std::move(scenario)) {
  if (hw::is_port(profile_.position.nmea))
    throw InputError(profile_.position.nmea, "a position from a serial port needs `beaconbench emulate`");
  emulator_ = std::make_unique<Emulator>(scenario_);
  plan();
}

void LiveBeacon::plan() {
  while (ahead_.empty() || ahead_.back().slot.time.begin_s < given_s_ + 120) {
    std::optional<Emission> emission = emulator_->next();
    if (!emission) return;
    if (emission->slot.time.begin_s >= given_s_) ahead_.push_back(std::move(*emission));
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
  plan();
}

LiveBeacon::Due LiveBeacon::take_until(double t_s) {
  const std::scoped_lock lock(mutex_);
  Due due{{}, std::exchange(cut_s_, std::nullopt)};
  for (; !ahead_.empty() && ahead_.front().slot.time.begin_s < t_s; ahead_.pop_front())
    due.emissions.push_back(ahead_.front());
  given_s_ = std::max(given_s_, t_s);
  plan();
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
