#include "app/receive/self_test_schedule.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "app/checks/fitting.h"
#include "app/checks/followed.h"
#include "app/receive/self_test_tracker.h"
#include "blocks/sgb/codec.h"

namespace bb::live {
namespace {

/// Longer than the time between two AIS pulses.
constexpr double kSurelyOverS = 2.3;
/// A burst must be noticed this soon, to be joined within its 160 ms of carrier or preamble.
constexpr double kNoticeS = 0.12;
/// Where the harmonic's copy of 406 MHz is put: clear of the band, and within a stream of 1 MS/s.
constexpr double kCopyAboveHz = 350e3;

class SelfTestSchedule : public TuningSchedule {
 public:
  explicit SelfTestSchedule(SelfTestTuning tuning) : plan_(std::move(tuning)) {
    if (!has(Band::satellite) || plan_.bands.size() == 1 || plan_.merges) plan_.lookout = Lookout::none;
    std::erase_if(plan_.repeats.known_order, [&](Band band) { return !has(band); });
    if (plan_.merges) {
      // Downwards, so that no band's signal can come from the self-test before.
      merged_.assign(plan_.bands.begin(), plan_.bands.end() - 1);
      return_to({plan_.bands.back()}, false);
    } else if (!plan_.repeats.known_order.empty()) {
      return_to(plan_.repeats.known_order, false);
    } else {
      return_to(first_order(), true);
    }
  }

  std::vector<Dwell> dwells() const override {
    std::vector<Dwell> all;
    all.reserve(plan_.bands.size());
    for (const Band band : plan_.bands) all.push_back(dwell_on(band, plan_.lookout));
    return all;
  }

  std::optional<Dwell> next(double /*t_s*/) override {
    if (ahead_.empty()) return std::nullopt;
    if (!std::exchange(has_begun_, true)) prompt();
    tuned_ = band();
    arrived_s_.reset();
    return dwell_on(tuned_, is_away_ ? Lookout::none : lookout());
  }

  bool hear(const Signal& signal) override {
    beacon_.hear(tuned_, {signal.samples, signal.rate_hz, signal.start_s,
                          info(tuned_).center_hz - dwell_for(tuned_).center_hz});
    if (!arrived_s_) arrived_s_ = signal.start_s;
    // A stream that is already late is not helped by more peeks.
    transfer_s_ = std::max(0.98 * transfer_s_, signal.end_s() - signal.start_s);
    if (lookout() == Lookout::harmonic) own_power_ = mean_power(signal.samples);
    return false;
  }

  void learn(const Event& event) override { beacon_.learn(event); }

  void look_out(const BandSamples& heard) override {
    const bool peeks = lookout() == Lookout::peeks;
    // A real signal may lie where a copy does, so each is followed by itself, and over no more than the band.
    BandActivity& activity =
        lookouts_
            .try_emplace(peeks ? Band::satellite : tuned_, Band::satellite, peeks ? 0.5e-3 : 2e-3,
                         peeks ? info(Band::satellite).search_hz : 36e3)
            .first->second;
    activity.hear(heard);
    const auto& run = activity.run();
    if (!run || false_alarms_s_[&activity] == run->begin_s) return;
    // A chopped homer's sidebands reach as far as the copy.
    if (!peeks && (run->steady_looks < 3 || !run->is_steady() || run->power < own_power_ / 300)) return;
    false_alarms_s_[&activity] = run->begin_s;
    is_alarmed_ = true;
  }

  bool wants_peek(double now_s) override {
    if (lookout() != Lookout::peeks || is_away_ || tuned_ == Band::satellite) return false;
    const bool was_busy = std::exchange(was_busy_, beacon_.is_busy(tuned_, now_s));
    // The burst may follow at once. Besides, a peek that has cut one pulse must not keep in step with the
    // next.
    const bool is_due = now_s > peeked_s_ + kNoticeS - 2 * transfer_s_ || was_busy;
    if (was_busy_ || spares_ship() || !is_due) return false;
    peeked_s_ = now_s;
    return true;
  }

  bool is_due(double now_s) override {
    if (!arrived_s_) return false;
    if (prompt_s_ && now_s > *prompt_s_) prompt();
    const Lookout was = lookout();
    if (is_away_) {
      stay_for_burst();
    } else if (std::exchange(is_alarmed_, false) && lookout() != Lookout::none && tuned_ != Band::satellite) {
      is_away_ = true;
    } else if (is_over(ahead_.front()) || has_waited_in_vain(ahead_.front())) {
      move_on();
    }
    if (!is_away_ && ahead_.empty()) end_self_test(now_s);
    return ahead_.empty() || band() != tuned_ || (lookout() == Lookout::harmonic && was != lookout());
  }

 private:
  bool has(Band band) const { return std::ranges::count(plan_.bands, band) > 0; }
  Band band() const { return is_away_ ? Band::satellite : ahead_.front(); }
  Lookout lookout() const { return looks_out_ ? plan_.lookout : Lookout::none; }
  bool is_active() const { return plan_.following.may_be_active && beacon_.seems_active(); }

  /// A frame that a peek cuts leaves a doubt. That matters more than a burst that has been read before.
  bool spares_ship() const { return tuned_ == Band::ais && beacon_.burst() && beacon_.has_frame(); }

  static Dwell dwell_on(Band band, Lookout lookout) {
    Dwell dwell = dwell_for(band);
    if (lookout != Lookout::harmonic || (band != Band::homer && band != Band::ais)) return dwell;
    // The copy of a frequency f lies at 4 LO - f.
    dwell.copy_hz = dwell.center_hz + kCopyAboveHz;
    dwell.lo_hz = (info(Band::satellite).center_hz + *dwell.copy_hz) / 4;
    return dwell;
  }

  /// No harmonic brings 406 MHz to a radio on 243 MHz, so that waits until the burst has come.
  std::vector<Band> first_order() const {
    std::vector<Band> order = plan_.bands;
    if (plan_.lookout == Lookout::harmonic && has(Band::homer_243)) std::swap(order.back(), order.end()[-2]);
    return order;
  }

  void return_to(const std::vector<Band>& order, bool looks_out) {
    ahead_.assign(order.begin(), order.end());
    looks_out_ = looks_out;
    since_s_ = std::max(0.0, beacon_.heard_s());
    beacon_.begin(since_s_);
    lookouts_.clear();
    false_alarms_s_.clear();
  }

  void prompt() {
    const bool is_first = !std::exchange(prompt_s_, std::nullopt);
    // The radio that has 406 MHz asks for the first.
    if (!plan_.say || is_active() || (is_first && !plan_.is_first_to_ask)) return;
    plan_.say({is_first ? phrase("Listening on {}: start the self-test now.", info(band()).name)
                        : phrase("Listening on {}: start another self-test now.", info(band()).name)});
  }

  /// The quiet after a band's last transmission that shows its part to be over.
  double quiet_needed_s(Band band, const SelfTestTracker::Part& part) const {
    const bool has_next = is_away_ || ahead_.size() > 1;
    // Its meters need this much.
    if (band == Band::satellite) return has_next ? 0.03 : plan_.last_quiet_s;
    if (band == Band::ais) return has_next && part.count >= plan_.following.ais_pulses ? 0.007 : kSurelyOverS;
    if (part.time.length_s() > 3.4) return 0;
    // One that has gone on for longer than the slowest sweep takes no rests.
    return !has_next ? kSurelyOverS : part.count == 1 && part.time.length_s() > 0.6 ? 0.016 : 0.12;
  }

  bool is_over(Band band) const {
    const SelfTestTracker::Part* part = beacon_.part(band);
    if (part == nullptr || beacon_.is_on(band)) return false;
    if (band == Band::ais && part->read == 0 && part->count < plan_.following.ais_pulses) return false;
    return beacon_.heard_s() + 0.01 * (part->time.length_s() > 3.4) >=
           part->time.end_s + quiet_needed_s(band, *part);
  }

  bool has_waited_in_vain(Band band) const {
    const std::optional<double> last_s = beacon_.last_s();
    const double patience_s = is_active()         ? (band == Band::ais ? 70 : 130)
                              : !last_s           ? plan_.patience_s
                              : band == Band::ais ? plan_.following.last_quiet_s
                                                  : 5;
    const bool has_come = band != Band::ais && beacon_.part(band) != nullptr;
    return !has_come && !beacon_.is_on(band) &&
           beacon_.heard_s() > std::max(since_s_, last_s.value_or(since_s_)) + patience_s;
  }

  void move_on() {
    if (ahead_.front() == Band::satellite) looks_out_ = false;
    // If the button was never pressed, the other bands have nothing either.
    beacon_.last_s() || is_active() ? ahead_.pop_front() : ahead_.clear();
    since_s_ = beacon_.heard_s();
  }

  void stay_for_burst() {
    if (beacon_.part(Band::satellite) == nullptr) {
      is_away_ = beacon_.is_on(Band::satellite) || beacon_.heard_s() < *arrived_s_ + 4e-3;
    } else if (is_over(Band::satellite)) {
      std::erase(ahead_, Band::satellite);
      is_away_ = looks_out_ = false;
      since_s_ = beacon_.heard_s();
    }
  }

  /// Whether the operator or the beacon's message says that it sends on this band.
  bool is_expected(Band band) const {
    const std::optional<Event>& burst = beacon_.burst();
    if (band == Band::satellite) return true;
    // A GNSS self-test need send no homer.
    if (is_homer(band) && burst && burst->beacon()->position && burst->beacon()->self_test == true)
      return false;
    if (band == Band::homer_243) return true;
    if (!has(Band::satellite) && !plan_.fitted) return plan_.is_first_to_ask || is_active();
    if (band == Band::homer)
      return plan_.fitted ? plan_.fitted->homer || plan_.fitted->ais
                          : !burst || homer_coded_in(*burst) == Fit::fitted;
    // Without a fix, a GNSS self-test sends no AIS.
    if (!plan_.following.hops_to_homer && burst && !burst->beacon()->position) return false;
    return (plan_.fitted && plan_.fitted->ais) ||
           (burst && burst->beacon()->generation == Generation::second && sgb::ais_id_of(*burst->beacon()));
  }

  bool has_come(Band band) const {
    const SelfTestTracker::Part* part = beacon_.part(band);
    return part != nullptr && (band != Band::ais || part->read > 0 || part->count > 1);
  }

  /// Of a band on which something has come.
  bool is_wanting(Band band) const {
    const SelfTestTracker::Part& part = *beacon_.part(band);
    if (is_homer(band))
      return plan_.following.needs_whole && part.is_broken && !part.is_plain && part.whole == 0;
    if (!plan_.following.needs_whole) return part.read == 0;
    return part.whole == 0 ||
           (band == Band::ais && (part.read < plan_.following.ais_pulses || part.is_broken));
  }

  /// A band on which nothing came may have its turn at any time, so only one of those can be waited for.
  void plan_repeat() {
    std::multimap<double, Band> wanted;
    for (const Band band : plan_.bands) {
      if (has_come(band) && is_wanting(band)) wanted.emplace(beacon_.part(band)->time.begin_s, band);
    }
    constexpr std::array kByWorth = {Band::satellite, Band::ais, Band::homer_243, Band::homer};
    const auto* const missing = std::ranges::find_if(
        kByWorth, [&](Band band) { return has(band) && !has_come(band) && is_expected(band); });
    bool looks_out = false;
    if (missing != kByWorth.end()) {
      const bool has_burst = has_come(Band::satellite);
      // It shows where in the order that band comes.
      const bool needs_burst = has_burst && (plan_.following.needs_whole || is_wanting(Band::satellite));
      if (needs_burst && !is_wanting(Band::satellite))
        wanted.emplace(beacon_.part(Band::satellite)->time.begin_s, Band::satellite);
      const bool follows_homer = has_burst && *missing != Band::homer;
      wanted.emplace(follows_homer ? beacon_.part(Band::satellite)->time.begin_s - 1e-3 : -INFINITY,
                     *missing);
      // The burst shows that the button was pressed, and so that AIS is really silent. A homer that was
      // missed may be one that comes with the burst.
      looks_out = *missing == Band::ais || (needs_burst && *missing != Band::homer);
    }
    std::vector<Band> order;
    for (const auto& [t_s, band] : wanted) order.push_back(band);
    if (!order.empty()) return_to(order, looks_out);
  }

  /// The caller will then ask for the repeat, at that gain.
  bool awaits_other_gain() const {
    return plan_.repeats.find_gain &&
           std::ranges::any_of(beacon_.wanted_changes_db(), [&](const auto& wanted) {
             return wanted.second != 0 && plan_.can_shift_gain(wanted.first, wanted.second);
           });
  }

  void end_self_test(double now_s) {
    const std::optional<double> last_s = beacon_.last_s();
    const SelfTestTracker::Part* homer = beacon_.part(Band::homer);
    const bool was_only_a_click = homer != nullptr && homer->is_plain && last_s == homer->time.end_s &&
                                  !has_come(Band::satellite) && plan_.lookout != Lookout::none;
    // With a lookout, no part of a self-test goes unnoticed: the button has not been pressed yet.
    const bool is_yet_to_come = !last_s && plan_.lookout != Lookout::none && !is_active() && looks_out_;
    if ((is_yet_to_come || (was_only_a_click && now_s < plan_.patience_s)) && !has_repeated_)
      return return_to(first_order(), true);
    if (!merged_.empty()) {
      return_to({merged_.back()}, false);
      merged_.pop_back();
    } else if (!plan_.merges && plan_.repeats.are_allowed && !has_repeated_ && !awaits_other_gain() &&
               !(beacon_.burst() && beacon_.seems_active() && !plan_.following.may_be_active)) {
      has_repeated_ = true;
      plan_repeat();
      if (!ahead_.empty() && plan_.on_repeat) plan_.on_repeat();
    }
    // The checks tell two self-tests apart by the silence between them.
    if (!ahead_.empty()) prompt_s_ = last_s.value_or(-INFINITY) + kSelfTestsApartS;
  }

  SelfTestTuning plan_;
  SelfTestTracker beacon_;
  /// The bands still to be heard in this self-test, and those that get one of their own.
  std::deque<Band> ahead_;
  std::vector<Band> merged_;
  bool has_begun_ = false;
  bool has_repeated_ = false;
  std::optional<double> prompt_s_;
  /// When it began to wait for the first band ahead.
  double since_s_ = 0;

  Band tuned_ = Band::satellite;
  std::optional<double> arrived_s_;
  double transfer_s_ = 0;
  double own_power_ = 0;

  bool looks_out_ = false;
  /// It has left its band for what the lookout saw.
  bool is_away_ = false;
  bool is_alarmed_ = false;
  std::map<Band, BandActivity> lookouts_;
  /// The start of the run that each last raised the alarm for.
  std::map<const BandActivity*, std::optional<double>> false_alarms_s_;
  double peeked_s_ = -1e9;
  bool was_busy_ = false;
};

}  // namespace

Lookout lookout_of(const hw::RadioInfo& radio) {
  if (radio.model.is_b2xx)
    return radio.shift_reach_hz >= hw::kB2xxShiftHz ? Lookout::harmonic : Lookout::none;
  return radio.model.is_hackrf || (radio.model.is_x3xx && radio.shift_reach_hz > 0) ? Lookout::peeks
                                                                                    : Lookout::none;
}

std::unique_ptr<TuningSchedule> follow(SelfTestTuning tuning) {
  return std::make_unique<SelfTestSchedule>(std::move(tuning));
}

}  // namespace bb::live
