#include "app/receive/interleave_schedule.h"

#include <algorithm>
#include <utility>

#include "app/receive/beacon_tracker.h"
#include "blocks/messages/ais_constants.h"

namespace bb::live {
namespace {

/// What has been read is read again after this long, since positions change and oscillators drift.
constexpr double kStaleS = 300;
/// Two or three sweeps of the homer, on each side of a gap.
constexpr double kSweepsS = 1.3;
constexpr double kHomerReadS = 3;

bool is_stale(std::optional<double> read_s, double now_s) { return !read_s || now_s > *read_s + kStaleS; }

class InterleaveSchedule : public TuningSchedule {
 public:
  explicit InterleaveSchedule(InterleaveTuning tuning) : tuning_(std::move(tuning)) {}

  bool hops() const override { return true; }
  std::vector<Dwell> dwells() const override {
    return {dwell_on(Band::homer), dwell_on(Band::ais), dwell_on(Band::satellite)};
  }
  void retuned(const Tuning& tuning) override { beacon_.retune(tuning); }

  bool hear(const Signal& signal) override {
    beacon_.hear(signal.samples);
    return false;
  }

  void learn(const Event& event) override {
    const bool was_faint = beacon_.is_faint();
    beacon_.learn(event);
    if (beacon_.is_faint() && !was_faint && tuning_.say)
      tuning_.say(
          {phrase("The beacon is too weak for one radio to follow through its bands, so only 406 MHz is "
                  "heard. Bring it closer, or raise the gain."),
           true});
  }

  bool is_due(double now_s) override {
    const std::optional<Band> was =
        std::exchange(band_, beacon_.is_faint() ? Band::satellite : wanted(now_s));
    if (was != band_) since_s_ = now_s;
    return was != band_;
  }

  std::optional<Dwell> next(double t_s) override {
    if (!std::exchange(has_begun_, true)) band_ = wanted(t_s);
    return band_ ? dwell_on(*band_) : Dwell{.sweeps = true, .lo_hz = tuning_.vhf_lo_hz};
  }

 protected:
  /// Nothing for the sweep.
  virtual std::optional<Band> wanted(double now_s) = 0;

  bool has_slot_in(Interval time) const {
    const auto slot_s = beacon_.slot_from(time.begin_s - 2 * ais::kSlotS);
    return slot_s && *slot_s < time.end_s + ais::kSlotS;
  }

  /// Whether no burst can be on the air in that time.
  bool is_free_of_bursts(Interval time) const {
    const auto window = beacon_.window(time.begin_s - beacon_.burst_length_s());
    return window && window->begin_s > time.end_s && !beacon_.is_in_burst(time.begin_s);
  }

  /// The slots are known, or there has been time enough for any AIS to show itself.
  bool knows_ais(double now_s) const {
    return !tuning_.may_have_ais || beacon_.pulses(now_s) || beacon_.bursts() > 12;
  }

  /// From 0, in the AIS burst that is going on; nothing for a slot of the next.
  std::optional<int> place_of(double slot_s) const {
    const auto pulses = beacon_.pulses(slot_s);
    if (!pulses || slot_s > pulses->first_s + ais::kBurstSpanS + 1) return std::nullopt;
    return static_cast<int>(std::lround((slot_s - pulses->first_s) / ais::kPulseSpacingS));
  }

  InterleaveTuning tuning_;
  BeaconTracker beacon_;
  std::optional<Band> band_;
  double since_s_ = 0;

 private:
  Dwell dwell_on(Band band) const {
    Dwell dwell = dwell_for(band);
    if (band != Band::satellite) dwell.lo_hz = tuning_.vhf_lo_hz;
    return dwell;
  }

  bool has_begun_ = false;
};

class SweepAndRead : public InterleaveSchedule {
 public:
  using InterleaveSchedule::InterleaveSchedule;

 private:
  /// A transfer of the sweep, the change of mode, and the quiet that a meter needs before a transmission.
  static constexpr double kLeadS = 0.045;
  static constexpr double kTailS = 0.012;

  struct Visit {
    Band band;
    double until_s;
  };

  std::optional<Band> wanted(double now_s) override {
    const auto& burst = beacon_.burst();
    if (visit_ && visit_->band == Band::satellite && burst && burst->start_s > since_s_ - 0.2) {
      visit_->until_s = burst->end_s ? *burst->end_s + 2 * kTailS : burst->start_s + 1.2;
      joined_ = beacon_.bursts();
    }
    if (!visit_ || beacon_.heard_s() > visit_->until_s) {
      visit_ = std::nullopt;
      for (const auto choose :
           {&SweepAndRead::join_burst, &SweepAndRead::read_pulse, &SweepAndRead::await_burst,
            &SweepAndRead::read_homer, &SweepAndRead::read_gap, &SweepAndRead::search}) {
        if (!visit_) visit_ = (this->*choose)(now_s);
      }
    }
    return visit_ ? std::optional(visit_->band) : std::nullopt;
  }

  /// Within its 160 ms of carrier or preamble, once a homer that stops late has been seen to stop.
  std::optional<Visit> join_burst(double now_s) {
    const auto& burst = beacon_.burst();
    if (!beacon_.is_in_burst(now_s) || joined_ == beacon_.bursts() || !burst->start_was_seen ||
        beacon_.heard_s() < burst->start_s + 0.055 || now_s > burst->start_s + 0.115)
      return std::nullopt;
    // A message that never reads must not keep every burst from being watched.
    const bool is_wanted = !burst->is_on_schedule || (!beacon_.read_s() && joined_ + 1 < beacon_.bursts()) ||
                           (beacon_.read_s() && now_s > *beacon_.read_s() + 1.5 * kStaleS);
    const Interval time = {now_s, burst->start_s + beacon_.burst_length_s()};
    const auto likely_s =
        beacon_.pulses(now_s) ? std::nullopt : beacon_.likely_slot_from(now_s - ais::kSlotS);
    if (!is_wanted || has_slot_in(time) || likely_s.value_or(INFINITY) < time.end_s + ais::kSlotS)
      return std::nullopt;
    joined_ = beacon_.bursts();
    return Visit{Band::satellite, burst->start_s + 1.2};
  }

  /// From before its start, for the limits on its edges and its length.
  std::optional<Visit> await_burst(double now_s) {
    const auto window = beacon_.window(now_s);
    if (!window || !beacon_.read_s() || !is_stale(beacon_.measured_s(), now_s) ||
        now_s < window->begin_s - 0.3 || now_s > window->begin_s ||
        has_slot_in({now_s, window->end_s + beacon_.burst_length_s()}))
      return std::nullopt;
    // Unless there is nothing yet that it could collide with, the burst after one that was read is watched.
    const bool is_alone = !beacon_.homer_s() && !beacon_.pulses(now_s) && window->length_s() < 1;
    if (!is_alone && (joined_ == beacon_.bursts() || !knows_ais(now_s))) return std::nullopt;
    return Visit{Band::satellite, window->end_s};
  }

  /// One position report of each burst, and its two texts.
  bool is_to_be_read(double slot_s) const {
    const auto place = place_of(slot_s);
    if (!place) return false;
    const BeaconTracker::Pulses pulses = *beacon_.pulses(slot_s);
    if (!pulses.state) return *place > beacon_.ais_bursts() % 3;
    const bool has_texts = pulses.state->slot_timeout % 4 == 3;
    return has_texts ? *place == 4 || *place == 5 : beacon_.ais_bursts() == 1 && pulses.read < 2;
  }

  std::optional<Visit> read_pulse(double now_s) {
    if (!tuning_.may_have_ais || beacon_.is_in_burst(now_s)) return std::nullopt;
    const bool is_known = beacon_.pulses(now_s).has_value();
    const auto slot_s = is_known ? beacon_.slot_from(now_s + 0.005) : beacon_.likely_slot_from(now_s + 0.005);
    if (!slot_s || *slot_s > now_s + kLeadS || (is_known && !is_to_be_read(*slot_s))) return std::nullopt;
    // A burst that began meanwhile would hide its overlap. Only the identity is worth that.
    if (is_known && !is_free_of_bursts({now_s, *slot_s + kLeadS}) &&
        beacon_.homer_s() < beacon_.heard_s() - 0.02)
      return std::nullopt;
    return Visit{Band::ais, *slot_s + ais::kSlotS + 1.5 * kTailS};
  }

  /// Straight after a burst if it can, where any Morse is.
  std::optional<Visit> read_homer(double now_s) {
    const auto& burst = beacon_.burst();
    const auto window = beacon_.window(now_s);
    if (!beacon_.homer_s() || !window || !burst->end_s || !is_stale(beacon_.homer_read_s(), now_s) ||
        now_s < homer_tried_s_ + 10 ||
        (now_s > *burst->end_s + 0.1 && (beacon_.homer_read_s() || *beacon_.homer_s() < now_s - 0.1)))
      return std::nullopt;
    const auto slot_s = beacon_.pulses(now_s) ? beacon_.slot_from(now_s) : beacon_.likely_slot_from(now_s);
    const double until_s =
        std::min({now_s + kHomerReadS, window->begin_s - 0.4, slot_s.value_or(INFINITY) - 0.1});
    if (until_s < now_s + kSweepsS) return std::nullopt;
    homer_tried_s_ = now_s;
    return Visit{Band::homer, until_s};
  }

  /// Across an AIS slot, for the carrier and the sweep on both sides of the gap.
  std::optional<Visit> read_gap(double now_s) {
    const auto slot_s = beacon_.slot_from(now_s + kSweepsS - 0.1);
    if (!slot_s || *slot_s > now_s + kSweepsS || !beacon_.homer_read_s() || beacon_.ais_bursts() < 2 ||
        now_s < gap_read_s_ + kStaleS || (place_of(*slot_s) != 3 && place_of(*slot_s) != 6) ||
        is_to_be_read(*slot_s) || beacon_.homer_s() < now_s - 0.1 ||
        !is_free_of_bursts({now_s, *slot_s + kSweepsS}))
      return std::nullopt;
    gap_read_s_ = now_s;
    return Visit{Band::homer, *slot_s + kSweepsS};
  }

  /// For a beacon that is too weak to be glimpsed. No lawful period is so long.
  std::optional<Visit> search(double now_s) {
    constexpr double kLongestPeriodS = 127;
    if (now_s < std::max(searched_s_, beacon_.burst() ? beacon_.burst()->start_s : 0) + kLongestPeriodS)
      return std::nullopt;
    searched_s_ = now_s;
    return Visit{Band::satellite, now_s + 55};
  }

  std::optional<Visit> visit_;
  /// The number of the last burst that it stayed for.
  int joined_ = -1;
  double homer_tried_s_ = -1e9;
  double gap_read_s_ = -1e9;
  double searched_s_ = 0;
};

class HopByPrediction : public InterleaveSchedule {
 public:
  HopByPrediction(InterleaveTuning tuning, double hop_s)
      : InterleaveSchedule(std::move(tuning)), lead_s_(hop_s + 0.03) {}

 private:
  std::optional<Band> wanted(double now_s) override {
    if (is_to_sweep(now_s)) return std::nullopt;
    if (const auto band = for_slot(now_s)) return band;
    if (beacon_.is_in_burst(now_s)) return in_burst(now_s);
    const auto window = beacon_.window(now_s);
    if (!window) return Band::satellite;
    return now_s > window->begin_s - lead_s_ - 0.25 ? in_window(now_s, *window) : between_bursts(now_s);
  }

  /// Under one LO it sees the homer and a pulse at once. It does so at slots that no 406 MHz burst can meet,
  /// once it has read what the AIS burst says of the next.
  bool is_to_sweep(double now_s) {
    constexpr double kAroundS = 0.15;
    if (beacon_.heard_s() < swept_until_s_) return true;
    const auto slot_s = beacon_.slot_from(now_s + kAroundS);
    if (!tuning_.vhf_lo_hz || !beacon_.homer_read_s() || !slot_s || *slot_s > now_s + 2 * kAroundS ||
        beacon_.heard_s() < gap_until_s_)
      return false;
    const auto place = place_of(*slot_s);
    if ((place != 1 && place != 3 && place != 7) || !beacon_.pulses(now_s)->state ||
        !is_free_of_bursts({now_s, *slot_s + 0.5 + 2 * lead_s_}))
      return false;
    swept_until_s_ = *slot_s + kAroundS;
    return true;
  }

  /// Every other slot is heard, but for one in each AIS burst that no 406 MHz burst can meet. For that it
  /// hears the homer.
  std::optional<Band> for_slot(double now_s) {
    if (beacon_.heard_s() < gap_until_s_) return Band::homer;
    const auto slot_s = beacon_.slot_from(beacon_.heard_s() - ais::kSlotS - 0.025);
    if (!slot_s) return std::nullopt;
    const auto place = place_of(*slot_s);
    const auto pulses = beacon_.pulses(now_s);
    // The first AIS burst that is heard from its start is heard whole. Places 4 and 5 may hold the texts.
    const bool is_spare = (place == 2 || place == 6) && pulses->last_s > *slot_s - 3 && pulses->state &&
                          beacon_.ais_bursts() % 2 == 0 && gap_burst_ != beacon_.ais_bursts();
    if (is_spare && beacon_.homer_s() && now_s + 1 < *slot_s && *slot_s < now_s + kSweepsS &&
        is_free_of_bursts({now_s, *slot_s + kSweepsS + 2 * lead_s_})) {
      gap_burst_ = beacon_.ais_bursts();
      gap_until_s_ = *slot_s + kSweepsS;
      return Band::homer;
    }
    return *slot_s < now_s + lead_s_ ? std::optional(Band::ais) : std::nullopt;
  }

  /// The burst's length is known, so its start gives its end, at which the homer is heard.
  Band in_burst(double now_s) {
    const BeaconTracker::Burst& burst = *beacon_.burst();
    if (end_turn_ == beacon_.bursts()) return Band::homer;
    const bool is_to_be_read = is_stale(beacon_.read_s(), now_s) || !burst.is_on_schedule;
    if (is_to_be_read || !tuning_.may_have_homer || !burst.start_was_seen ||
        left_homer_s_ > burst.start_s - 2.2 || now_s > burst.start_s + 0.1 ||
        has_slot_in({now_s, burst.start_s + beacon_.burst_length_s() + 2 * lead_s_}))
      return Band::satellite;
    end_turn_ = beacon_.bursts();
    is_start_turn_ = true;
    return Band::homer;
  }

  /// For the homer's edge before a burst, it waits on the homer and follows each stop to 406 MHz.
  Band in_window(double now_s, Interval window) {
    const bool can_wait =
        is_start_turn_ && beacon_.homer_s() && !is_stale(beacon_.read_s(), window.end_s) &&
        knows_ais(now_s) &&
        !has_slot_in({window.begin_s - 1, window.end_s + beacon_.burst_length_s() + lead_s_});
    if (!can_wait || now_s < left_homer_s_ + 2.2) return Band::satellite;
    if (band_ != Band::homer || beacon_.heard_s() < std::max(since_s_ + lead_s_, *beacon_.homer_s()) + 0.03)
      return Band::homer;
    left_homer_s_ = now_s;
    return Band::satellite;
  }

  Band between_bursts(double now_s) {
    const BeaconTracker::Burst& burst = *beacon_.burst();
    if (left_homer_s_ > burst.start_s - 2.2) is_start_turn_ = false;
    const double since_burst_s = now_s - burst.end_s.value_or(burst.start_s + beacon_.burst_length_s());
    // The meters need the quiet after a burst.
    if (band_ == Band::satellite && since_burst_s < 0.03) return Band::satellite;
    const auto pulses = beacon_.pulses(now_s);
    if (pulses && has_slot_in({now_s, now_s + ais::kPulseSpacingS})) return Band::ais;
    const bool seeks_ais = tuning_.may_have_ais && !pulses;
    if (tuning_.may_have_homer && since_burst_s < (seeks_ais ? kHomerReadS : 12)) return Band::homer;
    // A burst that keeps no lawful period is heard all the same.
    return seeks_ais ? Band::ais : Band::satellite;
  }

  double lead_s_;
  /// The number of the burst at whose end it went to the homer.
  int end_turn_ = -1;
  bool is_start_turn_ = false;
  double left_homer_s_ = -1e9;
  /// The AIS burst in which it last heard the homer's gap, and until when.
  int gap_burst_ = -1;
  double gap_until_s_ = -1e18;
  double swept_until_s_ = -1e18;
};

}  // namespace

std::unique_ptr<TuningSchedule> sweep_and_read(InterleaveTuning tuning) {
  return std::make_unique<SweepAndRead>(std::move(tuning));
}

std::unique_ptr<TuningSchedule> hop_by_prediction(InterleaveTuning tuning, double hop_s) {
  return std::make_unique<HopByPrediction>(std::move(tuning), hop_s);
}

}  // namespace bb::live
