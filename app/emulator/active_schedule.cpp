#include "app/emulator/active_schedule.h"

#include <algorithm>

#include "app/emulator/homer_plan.h"

namespace bb::emulator {
namespace {

/// T.018 2.2.1 and T.001 4.5.6 allow a second-generation beacon or an ELT(DT) 5 s.
constexpr double kPromptStartS = 3;

/// The numbers of the bursts with which an ELT(DT)'s later stages begin.
constexpr int kSecondStage = 24;
constexpr int kThirdStage = 42;

/// The `missing_pulses` of a burst are those after its first.
bool is_dropped(const Slot& pulse, const Misbehaviour& misbehaviour) {
  return pulse.pulse.place >= 1 && pulse.pulse.place <= misbehaviour.missing_pulses;
}

std::vector<Stage> stages_of(const Profile& profile, const MessageCoder& coder) {
  std::vector<Stage> stages = schedule_of(profile.generation, coder.identity().kind, coder.is_two_way());
  if (!profile.misbehaviour.steady_period) return stages;
  for (Stage& stage : stages) {
    const double middle_s = (stage.low_s + stage.high_s) / 2;
    stage = {middle_s - 0.05, middle_s + 0.05, stage.count};
  }
  return stages;
}

}  // namespace

double burst_length_s(const Profile& profile, const MessageCoder& coder, bool is_self_test) {
  if (profile.generation == Generation::second)
    return (sgb::kChips + 0.5) / profile.burst.second.chip_rate_hz + profile.burst.second.tail_s;
  const Bits& bits = profile.message ? profile.message->bits : coder.identity().bits;
  const int count = is_self_test && profile.burst.has_short_self_test ? fgb::kShortBits : bits.size();
  return profile.burst.first.carrier_s + count / profile.burst.first.bit_rate_hz + profile.burst.first.tail_s;
}

ActiveSchedule::ActiveSchedule(const Profile& profile, const MessageCoder& coder, double on_s,
                               hw::UtcTime start, Random random)
    : profile_(profile),
      length_s_(burst_length_s(profile, coder)),
      // T.018 4.5.3: no locating signal for 30 s, and AIS within a minute.
      homer_from_s_(profile.generation == Generation::second ? on_s + 32 : on_s),
      clock_(stages_of(profile, coder), random.split()),
      sends_operator_(coder.sends_operator()) {
  const bool prompt = profile.generation == Generation::second || coder.identity().kind == BeaconKind::elt_dt;
  // T.001 4.5.6: otherwise, not before one period.
  const double first_s = on_s + (prompt ? kPromptStartS : random.between(48.5, 52));
  burst_.time = {first_s, first_s + length_s_};
  regular_s_ = first_s;
  if (!profile.ais.enabled) return;
  // EPIRB 2.6 b: after the first burst.
  const double earliest_s = std::max(homer_from_s_, first_s + 3);
  const double ais_s =
      profile.misbehaviour.collides ? colliding_start_s(earliest_s) : earliest_s + random.between(0, 20);
  ais_.emplace(ais_s, start, random.split());
}

/// Puts the fourth pulse in the middle of a 406 MHz burst.
double ActiveSchedule::colliding_start_s(double earliest_s) const {
  constexpr double kFourthPulseS = 6;
  double start_s = burst_.time.begin_s + length_s_ / 2 - kFourthPulseS;
  for (BurstClock clock = clock_; start_s < earliest_s;) start_s += clock.next().length_s;
  return start_s;
}

void ActiveSchedule::dodge(const BurstClock::Period& period, Slot& burst) {
  // Pulses are 2 s apart, so a burst can meet only one, and always fits between two.
  const auto pulse = std::ranges::find_if(pulses_, [&](const Slot& slot) {
    return slot.time.end_s + profile_.guards.burst_s > burst.time.begin_s &&
           slot.time.begin_s - profile_.guards.burst_s < burst.time.end_s;
  });
  if (pulse == pulses_.end()) return;
  burst.avoidance = {pulse->time.begin_s, std::nullopt};
  std::optional<double>& shift_s = burst.avoidance->shift_s;
  for (const double by_s : {pulse->time.begin_s - profile_.guards.burst_s - burst.time.end_s,
                            pulse->time.end_s + profile_.guards.burst_s - burst.time.begin_s}) {
    const bool lawful =
        period.length_s + by_s >= period.leeway.begin_s && period.length_s + by_s <= period.leeway.end_s;
    if (profile_.ais.yielding == Yielding::shift && lawful &&
        (!shift_s || std::abs(by_s) < std::abs(*shift_s)))
      shift_s = by_s;
  }
  if (shift_s) {
    burst.time = {burst.time.begin_s + *shift_s, burst.time.end_s + *shift_s};
  } else {
    pulses_.erase(pulse);
  }
}

// T.001 2.2.1: after every sixth burst of the second stage, and every thirtieth of the third.
std::optional<Slot> ActiveSchedule::extra_burst() const {
  const int number = burst_.number;
  const bool is_due =
      number >= kThirdStage ? (number - kThirdStage) % 30 == 15 : number >= kSecondStage && number % 6 == 0;
  if (!sends_operator_ || !is_due || burst_.names_operator) return std::nullopt;
  const double t_s = regular_s_ + (number >= kThirdStage ? 15 : 5);
  return Slot{.time = {t_s, t_s + length_s_}, .number = number, .names_operator = true};
}

Slot ActiveSchedule::place_next_burst() {
  if (const auto extra = extra_burst()) return *extra;
  const BurstClock::Period period = clock_.next();
  const double t_s = regular_s_ + period.length_s;
  Slot burst{.time = {t_s, t_s + length_s_}, .number = burst_.number + 1};
  burst.names_operator = sends_operator_ && burst.number < kSecondStage && burst.number % 4 == 1;
  while (ais_ && (pulses_.empty() || pulses_.back().time.begin_s < burst.time.end_s + 3)) {
    if (const Slot pulse = ais_->next(); !is_dropped(pulse, profile_.misbehaviour)) pulses_.push_back(pulse);
  }
  if (!profile_.misbehaviour.collides) dodge(period, burst);
  regular_s_ = burst.time.begin_s;
  return burst;
}

std::vector<Slot> ActiveSchedule::next_period() {
  const Slot next = place_next_burst();
  std::vector<Slot> slots;
  slots.reserve(pulses_.size());
  for (; !pulses_.empty() && pulses_.front().time.begin_s < next.time.begin_s; pulses_.pop_front())
    slots.push_back(pulses_.front());
  if (profile_.homer.enabled) {
    const Interval window = {std::max(homer_from_s_, burst_.time.end_s + profile_.guards.burst_s),
                             next.time.begin_s - profile_.guards.burst_s};
    const std::vector<Slot> homer = plan_homer(profile_, window, slots);
    std::vector<Slot> all;
    all.reserve(slots.size() + homer.size() + 1);
    all.push_back(burst_);
    const auto begin_s = [](const Slot& slot) { return slot.time.begin_s; };
    std::ranges::merge(slots, homer, std::back_inserter(all), {}, begin_s, begin_s);
    slots = std::move(all);
  } else {
    slots.insert(slots.begin(), burst_);
  }
  burst_ = next;
  return slots;
}

}  // namespace bb::emulator
