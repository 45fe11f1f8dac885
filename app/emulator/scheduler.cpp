#include "app/emulator/scheduler.h"

#include "blocks/messages/ais_constants.h"

namespace bb::emulator {
namespace {

/// Between the steps of a self-test. One radio that follows them needs this long to retune.
constexpr double kStepS = 0.6;

}  // namespace

Scheduler::Scheduler(const Profile& profile, const MessageCoder& coder, Navigator& navigator,
                     std::vector<Episode> episodes, hw::UtcTime start, uint64_t seed)
    : profile_(profile),
      coder_(coder),
      navigator_(navigator),
      episodes_(std::move(episodes)),
      start_(start),
      random_(seed) {}

void Scheduler::add_burst(double t_s, int number) {
  const bool is_self_test = episode().activity == Activity::self_test;
  waiting_.push_back({.time = {t_s, t_s + burst_length_s(profile_, coder_, is_self_test)},
                      .number = number,
                      .names_operator = is_self_test && coder_.sends_operator()});
}

// EPIRB 3.3.4.1: in the order of frequency.
void Scheduler::plan_self_test() {
  double t_s = episode().begin_s + 2;
  const HomerProfile& homer = profile_.homer;
  const auto add_homer = [&](Band band) {
    // Just under the three sweeps or one second that are allowed.
    const double length_s = 0.96 * std::max(1.0, 3 / homer.modulation.sweep_rate_hz);
    waiting_.push_back({.kind = homer.is_plain_in_self_test ? Slot::Kind::carrier : Slot::Kind::sweep,
                        .time = {t_s, t_s + length_s},
                        .band = band});
    t_s += length_s + kStepS;
  };
  if (homer.enabled) add_homer(Band::homer);
  if (profile_.ais.enabled) {
    for (const int place : {0, 1}) {
      const double pulse_s = t_s + 0.2 * place;
      waiting_.push_back(
          {.kind = Slot::Kind::pulse, .time = {pulse_s, pulse_s + ais::kSlotS}, .pulse = {place}});
    }
    t_s = waiting_.back().time.end_s + kStepS;
  }
  if (homer.enabled && homer.is_also_on_243) add_homer(Band::homer_243);
  add_burst(t_s);
}

// EPIRB D.2.7.2 and D.7.3. Without a fix it sends nothing (D.7.3.2).
void Scheduler::plan_gnss_self_test() {
  constexpr double kSearchS = 300;
  const double give_up_s = std::min(episode().begin_s + kSearchS, episode().end_s);
  double t_s = episode().begin_s + 2;
  while (t_s < give_up_s && !navigator_.at(t_s).current) t_s += 1;
  if (t_s >= give_up_s) return;
  if (profile_.ais.enabled) {
    AisCycle cycle(t_s + kStepS, start_, random_.split());
    for (int place = 0; place < kPulsesPerBurst; ++place) waiting_.push_back(cycle.next());
    t_s = waiting_.back().time.end_s;
  }
  add_burst(t_s + kStepS);
}

// T.018 4.5.7 and T.001 3.4. The locating signals stop at once (EPIRB 2.2).
void Scheduler::plan_cancellation() {
  for (int number = 0; number < 10; ++number) add_burst(episode().begin_s + 2.5 + 10 * number, number);
}

void Scheduler::begin_episode() {
  ++begun_;
  switch (episode().activity) {
    case Activity::idle:
      break;
    case Activity::active:
      active_.emplace(profile_, coder_, episode().begin_s, start_, random_.split());
      break;
    case Activity::self_test:
      plan_self_test();
      break;
    case Activity::gnss_self_test:
      plan_gnss_self_test();
      break;
    case Activity::cancelling:
      plan_cancellation();
      break;
  }
}

std::optional<Slot> Scheduler::next() {
  while (!waiting_.empty() || active_ || begun_ < episodes_.size()) {
    if (!waiting_.empty()) {
      Slot slot = waiting_.front();
      waiting_.pop_front();
      const double end_s = episode().end_s;
      if (slot.time.end_s <= end_s) return slot;
      // The episode ends here. The sweep is cut; a message is not begun unless it can be finished.
      waiting_.resize(!waiting_.empty() && waiting_.front().is_twin ? 1 : 0);
      active_.reset();
      if (slot.kind == Slot::Kind::sweep && end_s - slot.time.begin_s > 0.15)
        return Slot{.kind = slot.kind,
                    .time = {slot.time.begin_s, end_s},
                    .band = slot.band,
                    .is_twin = slot.is_twin};
    } else if (active_) {
      for (Slot slot : active_->next_period()) {
        waiting_.push_back(slot);
        if (!profile_.homer.is_also_on_243 || slot.kind == Slot::Kind::burst ||
            slot.kind == Slot::Kind::pulse)
          continue;
        slot.band = Band::homer_243;
        slot.is_twin = true;
        waiting_.push_back(slot);
      }
    } else {
      begin_episode();
    }
  }
  return std::nullopt;
}

}  // namespace bb::emulator
