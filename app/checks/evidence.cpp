#include "app/checks/evidence.h"

#include <algorithm>

#include "blocks/sgb/constants.h"
#include "blocks/sgb/receiver.h"

namespace bb {

double CheckOptions::slow_wander() const {
  return clock_stability_ppb ? 1e-9 * *clock_stability_ppb : 1e-6 * clock_uncertainty_ppm;
}

bool Evidence::is_second_generation() const {
  if (beacon() != nullptr) return beacon()->generation == Generation::second;
  return std::ranges::any_of(unread_bursts,
                             [](const Event* burst) { return burst->type() == EventType::sgb; });
}

bool Evidence::is_in_self_test() const {
  return !bursts.empty() && bursts.back()->beacon()->self_test == true;
}

bool Evidence::acts_as_plain_elt() const {
  return bursts.size() > 1 && !is_second_generation() && beacon()->kind == BeaconKind::elt_dt &&
         std::abs(bursts[1]->t_s - bursts[0]->t_s - 50) < 3;
}

std::vector<Band> Evidence::bands() const {
  std::vector<Band> all = {Band::satellite, Band::ais, Band::homer, Band::homer_243};
  std::erase_if(all, [&](Band band) { return outfit.on(band) == Fit::absent; });
  return all;
}

const Limit& Evidence::limit(std::string_view id, unsigned more_traits) const {
  unsigned traits = more_traits;
  const auto add = [&](bool holds, Trait trait) { traits |= holds ? static_cast<unsigned>(trait) : 0U; };
  add(options.is_new, kNew);
  add(options.is_extreme, kExtreme);
  add(is_coast_station, kCoastStation);
  add(outfit.rules == Rules::radio_tests, kRadioTests);
  add(is_locator(), kLocator);
  add(outfit.is_free_of_epirb_rules(), kFreeOfEpirbRules);
  add(is_second_generation(), kSecondGeneration);
  if (const BeaconMessage* message = beacon()) {
    // T.001 4.5.11.3 and 4.5.11.4: its other limits stay the stricter ones.
    const bool is_relaxed = acts_as_plain_elt() && (id == "fgb.first_burst" || id == "fgb.power_dbm");
    add(message->kind == BeaconKind::elt_dt && !is_relaxed, kEltDt);
    add(message->kind == BeaconKind::rls, kRls);
    add(message->device != Device::epirb && message->device != Device::unstated, kNotEpirb);
  }
  return limit_for(id, traits);
}

const Limit& Evidence::burst_limit(std::string_view name, unsigned more_traits) const {
  return limit((is_second_generation() ? "sgb." : "fgb.") + std::string(name), more_traits);
}

double Evidence::clock_reach_ppm() const {
  double reach_ppm = timeline.clock_is_assumed ? std::max(kWorstClockPpm, options.clock_uncertainty_ppm)
                                               : options.clock_uncertainty_ppm;
  // A signal that was heard shows the clock, to within that signal's own tolerance.
  const auto narrow_by = [&](const Events& events, double nominal_hz, double tolerance_ppm) {
    if (const auto heard_hz =
            events.empty() ? std::nullopt : events.front()->measurement(Quantity::frequency_hz))
      reach_ppm = std::min(reach_ppm, 1e6 * std::abs(heard_hz->value / nominal_hz - 1) + tolerance_ppm);
  };
  narrow_by(stretches, info(Band::homer).center_hz, 50);
  if (!pulses.empty()) narrow_by(pulses, channel_hz(*pulses.front()), 5);
  if (is_second_generation()) narrow_by(bursts, sgb::kCarrierHz, 5);
  return reach_ppm;
}

Frequencies Evidence::sought(Band band) const { return frequencies_of(band, clock_reach_ppm()); }

Frequencies Evidence::frequencies(Band band) const {
  const auto frequency = band == Band::ais || own(band).empty()
                             ? std::nullopt
                             : own(band).front()->measurement(Quantity::frequency_hz);
  if (!frequency) return own(band).empty() ? sought(band) : frequencies_of(band);
  const double reach_hz = band == Band::satellite && is_second_generation() ? sgb::kLeastHalfSpanHz : 1000;
  return {frequency->value - reach_hz, frequency->value + reach_hz};
}

bool Evidence::heard(Band band, Interval throughout) const {
  if (outfit.on(band) == Fit::absent) return true;
  const Coverage& coverage = timeline.coverage;
  if (own(band).empty() && clock_reach_ppm() > kWorstClockPpm) return false;
  // Less than any burst, or than a pulse and the homer's gap for it.
  if (counts_glimpses)
    return any_holds(watched(band, band == Band::satellite ? 0.3 : kLongestBlinkS), throughout);
  if (band != Band::ais) return coverage.heard(frequencies(band), throughout);
  const double clock_ppm = pulses.empty() ? clock_reach_ppm() : 0;
  return coverage.heard(frequencies_of(ais::Channel::a, clock_ppm), throughout) &&
         coverage.heard(frequencies_of(ais::Channel::b, clock_ppm), throughout);
}

Interval Evidence::on_axis_of(Band band, Interval time, const Event& anchor) const {
  // The edges of a glimpse allow for its capture already.
  if (counts_glimpses) return time;
  const bool drifts = anchor.clock_error_s > anchor.alignment_s;
  double most_s = 0;
  for (const auto& [source, listening] : timeline.coverage.records()) {
    const bool is_own =
        source == anchor.source && listening.begin_s < anchor.end_s() && anchor.t_s < listening.end_s;
    if (is_own || std::abs(listening.center_hz.value_or(0) - info(band).center_hz) > listening.rate_hz)
      continue;
    double slack_s = anchor.alignment_s + listening.uncertainty_s;
    if (drifts && source != anchor.source)
      slack_s = anchor.clock_error_s + listening.uncertainty_s +
                1e-6 * timeline.clock_uncertainty_ppm * std::max(0.0, time.end_s - listening.begin_s);
    if (listening.begin_s - slack_s < time.end_s && listening.end_s + slack_s > time.begin_s)
      most_s = std::max(most_s, slack_s);
  }
  return {time.begin_s - most_s, time.end_s + most_s};
}

std::vector<Interval> Evidence::watched(Band band, double blink_s) const {
  const bool is_strong =
      std::ranges::any_of(own(band), [](const Event* event) { return event->cn0_dbhz >= kGlimpsedCn0Dbhz; });
  std::vector<Interval> times = is_strong ? timeline.coverage.watched(frequencies(band), blink_s)
                                          : timeline.coverage.heard(frequencies(band));
  if (band != Band::homer) return times;
  std::vector<Interval> sure;
  for (Interval time : times) {
    for (const Interval& doubt : doubtful_homer) {
      if (doubt.end_s < time.begin_s || doubt.begin_s > time.end_s) continue;
      if (doubt.begin_s > time.begin_s) sure.push_back({time.begin_s, doubt.begin_s});
      time.begin_s = doubt.end_s;
    }
    if (time.length_s() > 0) sure.push_back(time);
  }
  return sure;
}

bool Evidence::hops() const { return std::ranges::any_of(timeline.sources, &Timeline::Source::hops); }

bool Evidence::shares_time() const {
  return timeline.sources.size() < 2 || std::ranges::all_of(timeline.sources, &Timeline::Source::placed);
}

bool Evidence::was_followed() const {
  const auto& records = timeline.coverage.records();
  return std::ranges::any_of(records, [&](const Coverage::Record& record) {
    const auto first = std::ranges::find(records, record.source, &Coverage::Record::source);
    return std::abs(record.listening.center_hz.value_or(0) - first->listening.center_hz.value_or(0)) > 10e6;
  });
}

const Events& Evidence::own(Band band) const {
  return band == Band::satellite   ? bursts
         : band == Band::ais       ? pulses
         : band == Band::homer_243 ? stretches_243
                                   : stretches;
}

const Events& Evidence::unread(Band band) const {
  return band == Band::satellite   ? unread_bursts
         : band == Band::ais       ? unread_pulses
         : band == Band::homer_243 ? other_carriers_243
                                   : other_carriers;
}

std::optional<Interval> Evidence::extent() const {
  std::optional<Interval> all;
  for (const Events* events : {&bursts, &pulses, &stretches, &stretches_243}) {
    if (events->empty()) continue;
    all = {std::min(all ? all->begin_s : kNoBound, events->front()->t_s),
           std::max(all ? all->end_s : -kNoBound, events->back()->end_s())};
  }
  return all;
}

const Event* Evidence::last() const {
  const Event* latest = nullptr;
  for (const Events* events : {&bursts, &pulses, &stretches, &stretches_243}) {
    if (!events->empty() && (latest == nullptr || events->back()->end_s() > latest->end_s()))
      latest = events->back();
  }
  return latest;
}

bool Evidence::is_disturbed(const Event& event) const {
  // The 406 MHz meters take their noise from just before a burst.
  const double margin_s = event.band() == Band::satellite ? 0.05 : 0;
  const auto first = std::ranges::lower_bound(timeline.events, event.t_s - 2, {}, &Event::t_s);
  for (auto other = first; other != timeline.events.end() && other->t_s < event.end_s() + 1; ++other) {
    if (&*other == &event || other->source != event.source || other->band() != event.band() ||
        other->glimpse() != nullptr || overlap_s(*other, event) < -margin_s)
      continue;
    // A mask's meter knows a steady line from the quiet before a frame.
    if (other->is_bare_ais_carrier() &&
        std::abs(carrier_hz(*other).value_or(0) - carrier_hz(event).value_or(0)) > 15e3)
      continue;
    // The next piece of one carrier.
    if (other->is_bare_ais_carrier() && event.is_bare_ais_carrier()) continue;
    // The pieces that it was joined from, or those that its edges were placed against.
    if (event.is_stand_in && other->homer() != nullptr) continue;
    // Energy that begins with the burst is the burst's own carrier, staying on.
    const bool is_own_tail = other->type() == EventType::unknown && std::abs(other->t_s - event.t_s) < 0.03;
    if (!is_own_tail && power_db(*other) > power_db(event) - 45) return true;
  }
  return false;
}

double slack_between_s(const Event& a, const Event& b) {
  return a.source == b.source ? misalignment_s(a, b) : a.clock_error_s + b.clock_error_s;
}

Measurement time_between_starts(const Event& from, const Event& to, double clock_ppm) {
  const double apart_s = to.t_s - from.t_s;
  return Measurement{apart_s, std::hypot(from.start_uncertainty_s, to.start_uncertainty_s)}.widened(
      1e-6 * clock_ppm * apart_s + misalignment_s(from, to));
}

double power_db(const Event& event) {
  return event.measurement(Quantity::power_dbfs).value_or(Measurement{}).value;
}

std::optional<double> carrier_hz(const Event& event) {
  const auto frequency = event.measurement(Quantity::frequency_hz);
  const auto offset = event.measurement(Quantity::offset_hz);
  return frequency || offset ? std::optional((frequency ? frequency : offset)->value) : std::nullopt;
}

bool any_holds(const std::vector<Interval>& intervals, Interval time) {
  // A run's first glimpse comes a moment after its start.
  constexpr double kSlackS = 2e-3;
  return std::ranges::any_of(intervals, [&](const Interval& interval) {
    return interval.begin_s <= time.begin_s + kSlackS && interval.end_s >= time.end_s - kSlackS;
  });
}

bool any_within(const Events& events, Interval interval) {
  return std::ranges::any_of(events, [&](const Event* event) {
    return event->end_s() > interval.begin_s && event->t_s < interval.end_s;
  });
}

Check order_in_doubt(const Limit& limit, const Event& a, const Event& b) {
  return found(
             limit, Verdict::inconclusive,
             phrase("The time between {} and {} is known only to {:.3f} s, which does not show their order; "
                    "record without gaps, on radios whose times agree better.",
                    info(a.band()).name, info(b.band()).name, slack_between_s(a, b)))
      .at(std::min(a.t_s, b.t_s));
}

void doubt_if_homer_is_ambiguous(const Evidence& evidence, Check& check) {
  if (!evidence.homer_is_ambiguous || check.verdict == Verdict::not_observed ||
      check.verdict == Verdict::not_applicable)
    return;
  check.verdict = Verdict::inconclusive;
  check.reason = phrase("The homer may be another beacon's; test this one by itself.");
}

std::optional<std::string> hex_id_in(const std::string& text) {
  const std::string digits = text.substr(text.starts_with('O') || text.starts_with('T') ? 1 : 0, 15);
  if (digits.size() < 15 || digits.find_first_not_of("0123456789ABCDEF") != std::string::npos)
    return std::nullopt;
  return digits;
}

}  // namespace bb
