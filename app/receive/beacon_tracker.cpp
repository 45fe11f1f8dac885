#include "app/receive/beacon_tracker.h"

#include <algorithm>

#include "app/checks/evidence.h"
#include "blocks/messages/ais_constants.h"

namespace bb::live {
namespace {

using ais::kBurstSpanS;
using ais::kPulseSpacingS;

/// For a clock that is 100 ppm off over a minute, and for the times of two captures.
constexpr double kSlotSlackS = 0.02;
/// How much of a burst a slow radio may have missed while it was at an AIS slot.
constexpr double kMissedS = 0.35;

bool is_on_grid(double a_s, double b_s) {
  return std::abs(std::remainder(a_s - b_s, kPulseSpacingS)) < kSlotSlackS;
}

}  // namespace

void BeaconTracker::hear(std::span<const Sample> samples) {
  receiver_.push(samples);
  if (const auto piece = receiver_.on_air(Band::satellite)) see_burst(*piece, false);
  if (const auto homer = receiver_.on_air(Band::homer); homer && homer->duration_s > 0.01)
    homer_s_ = homer->end_s();
}

void BeaconTracker::see(const Event& event) {
  if (event.band() == Band::satellite) see_burst(event, !event.cut_at_end);
  if (event.band() == Band::ais) see_pulse(event);
}

std::vector<Stage> BeaconTracker::stages() const {
  if (message_) return schedule_of(message_->generation, message_->kind, false);
  return schedule_of(burst_length_s() > 0.8 ? Generation::second : Generation::first, BeaconKind::ordinary,
                     false);
}

void BeaconTracker::see_burst(const Event& piece, bool has_ended) {
  // What was taken for the beacon has not come again, so the beacon may be weaker.
  if (!window(piece.t_s)) burst_db_ = -300;
  if (piece.duration_s < 0.012 || power_db(piece) < burst_db_ - 15) return;
  const bool is_stronger = burst_db_ > -300 && power_db(piece) > burst_db_ + 15;
  if (!burst_ || (is_stronger && piece.t_s != burst_->start_s) ||
      piece.t_s > burst_->start_s + burst_length_s() + 0.1) {
    const std::vector<Stage> all = stages();
    const auto stage = std::ranges::find_if(all, [&](const Stage& each) {
      const double apart_s = burst_ ? piece.t_s - burst_->start_s : 0;
      return apart_s > each.low_s - kMissedS && apart_s < each.high_s + kMissedS;
    });
    const auto number = static_cast<size_t>(stage - all.begin());
    const bool is_on_schedule = stage != all.end() && number >= stage_;
    stage_ = is_on_schedule ? number : 0;
    burst_ = {piece.t_s, std::nullopt, !piece.cut_at_start, is_on_schedule, power_db(piece)};
    ++bursts_;
  }
  // A click may be stronger than the beacon.
  if (piece.duration_s > 0.1) burst_db_ = power_db(piece);
  if (!has_ended) return;
  burst_->end_s = piece.end_s();
  const double seen_s = piece.end_s() - burst_->start_s;
  if (burst_->start_was_seen && seen_s > 0.4 && seen_s < 1.1) length_s_ = seen_s + 0.01;
  if (!burst_->start_was_seen && length_s_) burst_->start_s = piece.end_s() - *length_s_;
}

bool BeaconTracker::is_in_burst(double now_s) const {
  return burst_ && !burst_->end_s && now_s < burst_->start_s + burst_length_s() + 0.05;
}

std::optional<Interval> BeaconTracker::window(double now_s) const {
  if (!burst_) return std::nullopt;
  const std::vector<Stage> all = stages();
  const double early_s = burst_->start_was_seen || (burst_->end_s && length_s_) ? 0.03 : burst_length_s();
  for (const Stage& stage : std::span(all).subspan(std::min(stage_, all.size() - 1))) {
    if (now_s < burst_->start_s + stage.high_s + 0.1)
      return Interval{burst_->start_s + stage.low_s - early_s, burst_->start_s + stage.high_s + 0.1};
  }
  return std::nullopt;
}

void BeaconTracker::add_pulse(double t_s) {
  if (!pulses_ || std::abs(t_s - pulses_->first_s) > kBurstSpanS + 1 || !is_on_grid(t_s, pulses_->last_s)) {
    pulses_ = {t_s, t_s};
    ++ais_bursts_;
  }
  pulses_->first_s = std::min(pulses_->first_s, t_s);
  pulses_->last_s = std::max(pulses_->last_s, t_s);
}

void BeaconTracker::see_pulse(const Event& pulse) {
  if (pulse.cut_at_start || pulse.duration_s < 0.012 || pulse.duration_s > 0.036) return;
  const auto slot_s = slot_from(pulse.t_s - kSlotSlackS);
  if (slot_s && *slot_s < pulse.t_s + kSlotSlackS && std::abs(power_db(pulse) - pulse_db_) < 8)
    return add_pulse(pulse.t_s);
  std::erase_if(unread_, [&](const Unread& old) { return old.t_s < pulse.t_s - kBurstSpanS - 1; });
  const bool has_twin = std::ranges::any_of(unread_, [&](const Unread& old) {
    return std::abs(pulse.t_s - old.t_s - kPulseSpacingS) < 0.01 &&
           std::abs(power_db(pulse) - old.power_db) < 3;
  });
  const bool homer_yields = homer_s_ && *homer_s_ > pulse.t_s - 0.04 && *homer_s_ < pulse.t_s + 0.005;
  unread_.push_back({pulse.t_s, power_db(pulse), has_twin || homer_yields});
}

void BeaconTracker::learn_pulse(const Event& pulse) {
  const ais::Message& message = *pulse.ais();
  const ais::Station station = ais::station_of(message.mmsi);
  if ((station != ais::Station::epirb && station != ais::Station::mob) ||
      (mmsi_ && message.mmsi != mmsi_ && power_db(pulse) < pulse_db_ + 6))
    return;
  mmsi_ = message.mmsi;
  pulse_db_ = power_db(pulse);
  add_pulse(pulse.t_s);
  for (const Unread& old : unread_) {
    if (old.t_s < pulse.t_s && old.t_s > pulse.t_s - kBurstSpanS - 1 && is_on_grid(old.t_s, pulse.t_s) &&
        std::abs(old.power_db - pulse_db_) < 8)
      add_pulse(old.t_s);
  }
  ++pulses_->read;
  if (message.report && message.report->comm_state) pulses_->state = message.report->comm_state;
}

void BeaconTracker::learn(const Event& event) {
  if (!event.valid()) return;
  if (event.ais() != nullptr) learn_pulse(event);
  if (event.band() == Band::homer && event.duration_s > 0.7) homer_read_s_ = event.end_s();
  const BeaconMessage* message = event.beacon();
  if (message == nullptr) return;
  if (power_db(event) < burst_db_ - 15 && !(message_ && message_->hex_id == message->hex_id)) return;
  burst_db_ = power_db(event);
  is_faint_ = event.cn0_dbhz.value_or(0) < kGlimpsedCn0Dbhz;
  // After these, a beacon starts afresh.
  if (message->self_test == true || message->cancellation) {
    read_s_.reset();
    stage_ = 0;
    return;
  }
  message_ = *message;
  if (!length_s_) length_s_ = message->generation == Generation::second ? 1.01 : 0.53;
  if (!event.cut_at_end) read_s_ = event.t_s;
  if (event.measurement(Quantity::length_s)) measured_s_ = event.t_s;
}

std::optional<BeaconTracker::Pulses> BeaconTracker::pulses(double now_s) const {
  // One burst may go by unseen.
  return pulses_ && now_s < pulses_->first_s + 66 + kBurstSpanS + 1 ? pulses_ : std::nullopt;
}

std::optional<double> BeaconTracker::slot_from(double t_s) const {
  if (!pulses_) return std::nullopt;
  const std::optional<ais::CommState>& state = pulses_->state;
  // With a time-out of 0, a burst announces how many slots later the next comes.
  const double next_s = state && state->slot_timeout == 0 ? state->sub_message * ais::kSlotS : 60;
  for (const double shift_s : {0.0, next_s}) {
    const double earliest_s = pulses_->last_s - kBurstSpanS + shift_s;
    const double slot_s =
        earliest_s + kPulseSpacingS * std::max(0.0, std::ceil((t_s - earliest_s) / kPulseSpacingS));
    if (slot_s < pulses_->first_s + kBurstSpanS + shift_s + 1) return slot_s;
  }
  return std::nullopt;
}

std::optional<double> BeaconTracker::likely_slot_from(double t_s) const {
  double strongest_db = -300;
  for (const Unread& pulse : unread_) strongest_db = std::max(strongest_db, pulse.power_db);
  // Noise that flickers about the threshold makes many faint ones, and some twins by chance.
  const auto counts = [&](const Unread& pulse) { return pulse.power_db > strongest_db - 20; };
  for (const Unread& pulse : unread_) {
    if (!counts(pulse)) continue;
    // Among many ships, strength alone says too little.
    const bool stands_out =
        pulse.power_db > std::max(strongest_db - 3, burst_ ? burst_->power_db - 15 : -300) &&
        std::ranges::count_if(unread_, counts) < 8;
    if (pulse.t_s + kPulseSpacingS >= t_s && (pulse.is_like_beacon || stands_out))
      return pulse.t_s + kPulseSpacingS;
  }
  return std::nullopt;
}

}  // namespace bb::live
