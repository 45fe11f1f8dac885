#include "app/receive/self_test_tracker.h"

#include <algorithm>
#include <utility>

#include "app/checks/evidence.h"
#include "app/radios/gain.h"
#include "blocks/base/glimpsing.h"
#include "blocks/messages/ais_constants.h"

namespace bb::live {
namespace {

using Run = BandActivity::Run;

/// No more of a homer is needed, and a longer one may be an active beacon's.
constexpr double kLongestHomerS = 3.5;
constexpr double kLongestBurstS = 1.3;
constexpr double kLongestPulseS = 0.04;
/// A carrier takes this long to show whether it is modulated as a homer is.
constexpr double kUndecidedS = 0.03;

bool is_alike(double a, double b) { return a < 2 * b && b < 2 * a; }

}  // namespace

void SelfTestTracker::begin(double t_s) {
  begun_s_ = t_s;
  parts_.clear();
  pulses_.clear();
}

const SelfTestTracker::Part* SelfTestTracker::part(Band band) const {
  const auto found = parts_.find(band);
  return found != parts_.end() ? &found->second : nullptr;
}

const Run* SelfTestTracker::run_on(Band band) const {
  return band == band_ && activities_.at(band).run() ? &*activities_.at(band).run() : nullptr;
}

std::optional<double> SelfTestTracker::last_s() const {
  std::optional<double> last_s;
  for (const auto& [band, part] : parts_) {
    // One pulse that has not been read is most likely a ship's.
    if (band != Band::ais || part.read > 0 || part.count > 1)
      last_s = std::max(part.time.end_s, last_s.value_or(part.time.end_s));
  }
  return last_s;
}

SelfTestTracker::Part& SelfTestTracker::add(Band band, Interval time, double power) {
  Part& part = parts_.try_emplace(band, Part{time}).first->second;
  part.time = {std::min(part.time.begin_s, time.begin_s), std::max(part.time.end_s, time.end_s)};
  part.power = std::max(part.power, power);
  return part;
}

void SelfTestTracker::see_carrier(Band band, const Run& run) {
  const bool is_plain = !run.is_deep();
  if (run.length_s() < 0.1 || (is_plain && (!run.is_plain() || run.length_s() > 15))) return;
  const Part* known = part(band);
  if (known != nullptr && run.power < known->power / 10) return;
  // What came before was only an aircraft's carrier.
  if (known != nullptr && (run.power > 10 * known->power || (known->is_plain && !is_plain)))
    parts_.erase(band);
  Part& homer = add(band, {run.begin_s, run.end_s}, run.power);
  homer.is_plain = is_plain && (homer.count == 0 || homer.is_plain);
  homer.is_broken = homer.is_broken || run.was_joined;
  ++homer.count;
  if (band == Band::homer) homer_power_ = run.power;
}

bool SelfTestTracker::may_be_pulse(double power) const {
  // AIS has 13 dB more than a homer, though the antenna may suit it less.
  return pulse_power_ ? is_alike(power, *pulse_power_) : !homer_power_ || power > *homer_power_ / 30;
}

void SelfTestTracker::count_pulses() {
  const Part before = parts_.contains(Band::ais) ? parts_.extract(Band::ais).mapped() : Part{};
  // With nothing to compare them with, only reading tells a beacon's pulses from ships'.
  if (!pulse_power_ && !homer_power_) return;
  std::erase_if(pulses_,
                [&](const Pulse& pulse) { return !pulse_power_ && pulse.time.end_s < heard_s_ - 2.3; });
  const auto is_own = [&](const Pulse& pulse) {
    if (pulse.was_read) return pulse.power > *pulse_power_ / 10;
    return (may_be_pulse(pulse.power) && (pulse_power_ || is_alike(pulse.power, pulses_.back().power)));
  };
  for (const Pulse& pulse : pulses_) {
    if (!is_own(pulse)) continue;
    Part& own = add(Band::ais, pulse.time, pulse.power);
    ++own.count;
    own.read += pulse.was_read ? 1 : 0;
    own.whole = before.whole;
    own.is_broken = before.is_broken;
  }
}

void SelfTestTracker::hear(Band band, const BandSamples& heard) {
  const bool has_blinked = std::exchange(band_, band) != band || heard.start_s > heard_s_ + kLongestBlinkS;
  if (has_blinked && band == Band::ais && parts_.contains(band)) parts_.at(band).is_broken = true;
  heard_s_ = heard.start_s + static_cast<double>(heard.samples.size()) / heard.rate_hz;
  for (const Run& run : activities_.try_emplace(band, band).first->second.hear(heard)) {
    if (run.end_s < begun_s_) continue;
    if (is_homer(band)) {
      see_carrier(band, run);
    } else if (band == Band::satellite && run.is_steady() && run.length_s() > 0.2 &&
               run.length_s() < kLongestBurstS) {
      if (!parts_.contains(band) || run.power > parts_.at(band).power / 100)
        ++add(band, {run.begin_s, run.end_s}, run.power).count;
    } else if (band == Band::ais && run.length_s() > 0.007 && run.length_s() < kLongestPulseS) {
      pulses_.push_back({{run.begin_s, run.end_s}, run.power});
      count_pulses();
    }
  }
  const Run* run = run_on(band);
  if (run == nullptr || !is_homer(band) || !run->is_deep() || run->length_s() < 0.1) return;
  const double since_s =
      parts_.contains(band) ? std::min(parts_.at(band).time.begin_s, run->begin_s) : run->begin_s;
  if (run->was_joined && run->begin_s < 0.1) has_endless_homer_ = true;
  if (heard_s_ < since_s + kLongestHomerS) return;
  has_endless_homer_ = true;
  see_carrier(band, *run);
}

void SelfTestTracker::learn_frame(const Event& frame) {
  std::erase_if(pulses_, [&](const Pulse& pulse) {
    const bool is_same = pulse.time.end_s > frame.t_s + 0.005 && pulse.time.begin_s < frame.end_s() - 0.005;
    return is_same && !pulse.was_read && pulse.power < 4 * from_db(power_db(frame));
  });
  const ais::Station station = ais::station_of(frame.ais()->mmsi);
  const double power = from_db(power_db(frame));
  // Another ship's beacon may be in distress, or under test.
  const bool is_own = (station == ais::Station::epirb || station == ais::Station::mob) &&
                      power > pulse_power_.value_or(0) / 10;
  if (is_own) {
    pulses_.push_back({{frame.t_s, frame.end_s()}, power, true});
    pulse_power_ = power;
  }
  count_pulses();
  if (!is_own) return;
  wanted_changes_db_[Band::ais] = wanted_change_db(frame);
  if (frame.measurement(Quantity::power_time_margin_db) && frame.measurement(Quantity::length_s))
    ++parts_.at(Band::ais).whole;
}

void SelfTestTracker::learn(const Event& event) {
  if (event.end_s() < begun_s_) return;
  if (event.ais() != nullptr) return learn_frame(event);
  // A moment of speech can pass for a sweep.
  if (event.homer() != nullptr &&
      event.homer()->time_s(homer::Sound::sweep) < std::max(0.2, event.duration_s / 2))
    return;
  // What the receivers read has not yet been cleared of a strong signal's echoes.
  if (parts_.contains(event.band()) && from_db(power_db(event)) < parts_.at(event.band()).power / 100) return;
  Part& own = add(event.band(), {event.t_s, event.end_s()}, from_db(power_db(event)));
  own.count = std::max(own.count, 1);
  own.is_plain = false;
  ++own.read;
  wanted_changes_db_[event.band()] = wanted_change_db(event);
  if (event.beacon() != nullptr) burst_ = event;
  if (event.homer() != nullptr ? event.measurement(Quantity::sweep_rate_hz).has_value()
                               : !event.cut_at_start && event.measurement(Quantity::power_rise_s))
    ++own.whole;
}

bool SelfTestTracker::is_on(Band band) const {
  const Run* run = run_on(band);
  const Part* own = part(band);
  if (run == nullptr || (own != nullptr && run->power < own->power / 10)) return false;
  if (band == Band::ais) return run->length_s() < kLongestPulseS && may_be_pulse(run->power);
  // A carrier that sticks is heard until it stops.
  if (band == Band::satellite)
    return (run->is_steady() || run->looks < 8) &&
           (run->length_s() < kLongestBurstS || (own != nullptr && run->begin_s < own->time.end_s));
  const double since_s = own != nullptr ? std::min(own->time.begin_s, run->begin_s) : run->begin_s;
  return heard_s_ < since_s + kLongestHomerS &&
         (run->length_s() < kUndecidedS || run->is_deep() || run->is_plain());
}

bool SelfTestTracker::is_busy(Band band, double now_s) const {
  if (band != Band::ais)
    return is_on(band) && (run_on(band)->length_s() < kUndecidedS || run_on(band)->is_deep());
  const Part* own = part(band);
  if (is_on(band) || own == nullptr) return is_on(band);
  // The next pulse may be in the next slot, and a GNSS self-test's keep a grid.
  const double late_s = std::remainder(now_s - own->time.end_s, ais::kPulseSpacingS);
  return heard_s_ < own->time.end_s + 0.012 ||
         (own->read > 0 && now_s > own->time.end_s + 1 && late_s > -ais::kSlotS - 0.015 && late_s < 0);
}

bool SelfTestTracker::has_frame() const {
  const Run* run = run_on(Band::ais);
  return run != nullptr && run->length_s() < kLongestPulseS;
}

bool SelfTestTracker::seems_active() const {
  return burst_ ? burst_->beacon()->self_test != true : has_endless_homer_;
}

}  // namespace bb::live
