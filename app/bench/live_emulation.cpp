#include "app/bench/live_emulation.h"

#include <utility>

#include "app/bench/broadcast.h"
#include "hw/host_clock.h"

namespace bb::live {

LiveEmulation::LiveEmulation(emulator::Scenario scenario, Clearance clearance)
    : thread_([this, scenario = std::move(scenario),
               clearance = std::move(clearance)](const std::stop_token& stop) {
        Phrase error;
        try {
          run(scenario, clearance, stop);
        } catch (const std::exception& failure) {
          error = phrase_of(failure);
        }
        const std::scoped_lock lock(mutex_);
        news_.state = State::off;
        news_.error = error;
      }) {}

LiveEmulation::News LiveEmulation::poll() {
  const std::scoped_lock lock(mutex_);
  if (news_.state == State::on_air) news_.now_s = hw::host_s() - zero_s_;
  return std::exchange(news_, {news_.state, news_.start, news_.now_s});
}

std::shared_ptr<emulator::LiveBeacon> LiveEmulation::beacon() {
  const std::scoped_lock lock(mutex_);
  return beacon_;
}

void LiveEmulation::run(emulator::Scenario scenario, const Clearance& clearance,
                        const std::stop_token& stop) {
  scenario.steps = {{0, emulator::Action::on}};
  const auto on_mishap = [this](const Mishap& mishap) {
    const std::scoped_lock lock(mutex_);
    news_.warnings.push_back(describe(mishap));
  };
  // A Class B station has no controls.
  if (scenario.profile.class_b) {
    broadcast(scenario, clearance,
              {[this](const Phrases& shortcomings, hw::UtcTime start) {
                 const std::scoped_lock lock(mutex_);
                 news_ = {State::on_air, start, 0, {}, shortcomings};
                 zero_s_ = hw::host_s();
               },
               [this](const emulator::Emission& emission) {
                 const std::scoped_lock lock(mutex_);
                 news_.sent.push_back(emission);
               },
               on_mishap, [](double) {}},
              stop);
    return;
  }
  Interlock interlock(clearance, scenario, on_mishap);
  const std::stop_callback on_stop(stop, [&] { interlock.stop(); });
  const double zero_s = hw::host_s() + Interlock::kLeadS;
  scenario.steps = {{0, emulator::Action::ready}};
  scenario.profile.guards = interlock.guards();
  scenario.start = interlock.start(zero_s);
  const auto beacon = std::make_shared<emulator::LiveBeacon>(scenario);
  {
    const std::scoped_lock lock(mutex_);
    news_ = {State::on_air, scenario.start, 0, {}, interlock.shortcomings()};
    zero_s_ = zero_s;
    beacon_ = beacon;
  }
  for (; !interlock.is_stopped() && hw::host_s() < zero_s + beacon->duration_s(); hw::sleep_for(0.02)) {
    const emulator::LiveBeacon::Due due = beacon->take_until(hw::host_s() - zero_s + Interlock::kLeadS);
    if (due.cut_s) interlock.cut_homer(*due.cut_s);
    for (const emulator::Emission& emission : due.emissions) interlock.send(emission);
    const std::scoped_lock lock(mutex_);
    if (due.cut_s) news_.cut_s = due.cut_s;
    news_.sent.insert(news_.sent.end(), due.emissions.begin(), due.emissions.end());
  }
  interlock.finish();
}

}  // namespace bb::live
