// Sorts the transmissions of the beacon under test from all else that was heard.
#pragma once

#include <deque>
#include <memory>
#include <utility>

#include "app/checks/judge.h"
#include "app/model/outfit.h"
#include "app/model/radio_error.h"
#include "app/model/timeline.h"
#include "app/model/true_position.h"

namespace bb {

/// What the operator knows and the air does not tell.
struct CheckOptions {
  /// The label's Hex ID; empty if not given.
  std::string expected_id;
  bool is_new = false;
  std::optional<double> channel_hz;
  std::optional<double> switch_on_s;
  std::optional<double> cancelled_s;
  double clock_uncertainty_ppm = 20;
  std::optional<double> clock_stability_ppb;
  /// The ship's, or the AIS station's own.
  std::optional<int> expected_mmsi;
  /// A transmitter was to give a Class B unit its commands.
  bool has_transmitter = false;
  /// The label's call sign or aircraft registration; empty if not given.
  std::string expected_call_sign;
  std::optional<Fitted> fitted;
  std::optional<Rules> rules;
  std::optional<TruePosition> true_position;
  /// Of a second-generation beacon.
  std::optional<Measurement> antenna_gain_dbi;
  /// Nothing in the room can move the beacon's level or its phase.
  bool is_cabled = false;
  /// The unit is at an extreme of its temperature or its supply, where some limits are wider.
  bool is_extreme = false;
  /// In capitals; empty if none is required.
  std::string expected_morse;
  /// It turns a homer's conducted power into its radiated one.
  std::optional<Measurement> homer_gain_dbd;
  /// Of a standard unit over one that was modified to send AIS test signals (EPIRB D.4.3).
  std::optional<Measurement> power_difference_db;
  /// The strongest emission that an analyser found where the radio could not look.
  std::optional<Measurement> analyser_dbm;

  /// How far the reference may wander over minutes, as a fraction.
  double slow_wander() const;
  /// The same over a second or two.
  double fast_wander() const { return std::min(slow_wander(), kFastWander); }
};

/// Above this, noise turns no bit of a 406 MHz message: a wrong one was sent so.
inline constexpr double kCleanCn0Dbhz = 43;

inline const Phrase kTooLoose = phrase(
    "The times are known too loosely to settle it; record without gaps, on radios whose times agree better.");

using Events = std::vector<const Event*>;

/// The transmissions of the beacon under test, sorted out from all else on the timeline.
struct Evidence {
  const Timeline& timeline;
  const CheckOptions& options;

  /// Its valid 406 MHz bursts, its AIS messages, and its homer with any Morse.
  Events bursts;
  Events pulses;
  Events stretches;
  Events stretches_243;
  /// A bare carrier does not say so itself.
  bool is_coast_station = false;
  /// What could not be read, and so may or may not be its own.
  Events unread_bursts;
  Events unread_pulses;
  Events other_carriers;
  Events other_carriers_243;
  /// The Hex IDs of the other beacons that were heard.
  std::vector<std::string> other_ids;
  /// Several AIS beacons were heard and none could be tied to this one.
  bool ais_is_ambiguous = false;
  /// A homer has no identity, so with a second beacon or a second homer about, it may not be this one's.
  bool homer_is_ambiguous = false;

  /// The kind of station that the pulses are from, and the identities of any others of that kind.
  ais::Station station = ais::Station::epirb;
  std::vector<int> other_mmsis;

  Outfit outfit;

  /// Set by with_glimpses(), as are the next two.
  bool counts_glimpses = false;
  /// Slots between two of its pulses, in which the radio was on another band.
  Events due_pulses;
  /// In order: times in which something was on 121.5 MHz that may or may not be its homer.
  std::vector<Interval> doubtful_homer;
  /// Holds the events that were made here, and are on no timeline.
  std::shared_ptr<std::deque<Event>> stand_ins = std::make_shared<std::deque<Event>>();
  /// Of each band that a radio followed through two self-tests: what it heard in the first.
  std::map<Band, Events> first_hearings;

  bool is_locator() const { return station == ais::Station::sart || station == ais::Station::mob; }
  const BeaconMessage* beacon() const { return bursts.empty() ? nullptr : bursts.front()->beacon(); }
  bool is_second_generation() const;
  /// Whether its last burst was a self-test's.
  bool is_in_self_test() const;
  /// Whether a first-generation ELT(DT) that is combined with an ELT was switched on as that ELT.
  bool acts_as_plain_elt() const;
  /// The bands on which it sends, or may.
  std::vector<Band> bands() const;
  /// "fgb." or "sgb." and the name.
  const Limit& burst_limit(std::string_view name, unsigned more_traits = 0) const;
  const Limit& limit(std::string_view id, unsigned more_traits = 0) const;

  /// How far the radio's clock may be off, for all that is known and was heard.
  double clock_reach_ppm() const;
  /// Where any beacon's signal on this band could lie, with the clock so far off.
  Frequencies sought(Band band) const;
  /// Where its signal on this band lies, or else where it is sought.
  Frequencies frequencies(Band band) const;
  /// Always true of a signal that is not fitted, since nothing can have been missed.
  bool heard(Band band, Interval throughout) const;
  /// A time on the axis of `anchor`'s capture, widened to hold wherever the captures of this band may have
  /// it.
  Interval on_axis_of(Band band, Interval time, const Event& anchor) const;
  /// The times in which its band was never left for longer than `blink_s`. Glimpses count if its signal there
  /// is strong enough for them.
  std::vector<Interval> watched(Band band, double blink_s) const;
  /// Whether one radio shared its time among the bands, and saw more than it read.
  bool hops() const;
  /// Whether all its transmissions are on one time axis.
  bool shares_time() const;
  /// Whether a radio went from band to band.
  bool was_followed() const;
  const Events& own(Band band) const;
  Events& own(Band band) { return const_cast<Events&>(std::as_const(*this).own(band)); }
  const Events& unread(Band band) const;
  /// From its first transmission's start to its last one's end.
  std::optional<Interval> extent() const;
  /// The transmission that ends last; nothing if it has none.
  const Event* last() const;
  /// Whether another transmission on its band overlaps this one closely enough to spoil its measurement.
  bool is_disturbed(const Event& event) const;
};

/// Picks the beacon with the expected ID, or else the likeliest. `self_test` prefers one that is in
/// self-test.
Evidence gather_evidence(const Timeline& timeline, const CheckOptions& options, bool self_test);

/// The same for equipment that has AIS alone: the expected station, or else the strongest that is of this
/// kind.
Evidence gather_station(const Timeline& timeline, const CheckOptions& options,
                        bool (*is_of_kind)(const ais::Message&));
/// The same for a homer alone, on 121.5 or 243 MHz.
Evidence gather_homer(const Timeline& timeline, const CheckOptions& options);

/// How far the starts of their captures, and separate radios' clocks, may have moved two events apart.
double slack_between_s(const Event& a, const Event& b);
/// The time from one event's start to another's, with what the clocks add.
Measurement time_between_starts(const Event& from, const Event& to, double clock_ppm);
/// In dBFS.
double power_db(const Event& event);
/// Its frequency, or its offset where the recording states no centre.
std::optional<double> carrier_hz(const Event& event);

/// Whether one of the intervals holds all of `time`.
bool any_holds(const std::vector<Interval>& intervals, Interval time);
/// Whether any of the events overlaps the interval.
bool any_within(const Events& events, Interval interval);

/// For two events that lie nearer together than the slack between them.
Check order_in_doubt(const Limit& limit, const Event& a, const Event& b);
/// A homer that may be another beacon's settles nothing.
void doubt_if_homer_is_ambiguous(const Evidence& evidence, Check& check);
/// Whether an AIS station names this Hex ID.
bool names(const Events& pulses, const std::string& hex_id);
/// A message 14's Hex ID: 15 digits, after an optional O or T.
std::optional<std::string> hex_id_in(const std::string& text);

}  // namespace bb
