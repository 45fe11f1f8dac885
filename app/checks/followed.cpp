#include "app/checks/followed.h"

#include <algorithm>

#include "blocks/base/glimpsing.h"

namespace bb {
namespace {

/// The longest that a peek takes a radio away, which is with a HackRF's old firmware.
constexpr double kLongestPeekS = 0.06;
/// A receiver does not report a shorter piece of a carrier.
constexpr double kSliverS = 0.015;
/// A piece that sweeps has its peak power, and any other its mean.
constexpr double kSameCarrierDb = 8;

bool continues(const Event& before, const Event& after) {
  return before.cut_at_end && after.cut_at_start && before.source == after.source &&
         after.t_s < before.end_s() + kLongestPeekS &&
         std::abs(power_db(before) - power_db(after)) < kSameCarrierDb;
}

/// It has the measurements of the longest piece.
Event joined(std::span<const Event* const> pieces) {
  Event whole = **std::ranges::max_element(pieces, {}, &Event::duration_s);
  homer::Stretch stretch = *whole.homer();
  stretch.parts.clear();
  for (const Event* piece : pieces) {
    std::ranges::copy(piece->homer()->parts, std::back_inserter(stretch.parts));
    whole.clipped = whole.clipped || piece->clipped;
  }
  whole.t_s = pieces.front()->t_s;
  whole.duration_s = pieces.back()->end_s() - whole.t_s;
  whole.cut_at_start = pieces.front()->cut_at_start;
  whole.cut_at_end = pieces.back()->cut_at_end;
  // A moment of speech can pass for a sweep, and a radio does not cut a carrier that is modulated as a homer
  // is.
  const double swept_s = stretch.time_s(homer::Sound::sweep);
  const bool is_cut_small =
      std::ranges::none_of(pieces, [](const Event* piece) { return piece->duration_s > 0.2; });
  if (is_cut_small ? swept_s < std::max(0.3, 0.7 * whole.duration_s)
                   : pieces.size() > 1 && swept_s < whole.duration_s / 2) {
    for (homer::Part& part : stretch.parts) {
      if (part.sound == homer::Sound::sweep) part.sound = homer::Sound::other;
    }
  }
  whole.content = std::move(stretch);
  whole.is_stand_in = true;
  return whole;
}

/// `heard` are the times in which its band was heard, and `before` and `after` the pieces that lie beside it.
void place_edges(const std::vector<Interval>& heard, const Event* before, const Event* after,
                 Event& carrier) {
  const auto last = std::ranges::upper_bound(heard, carrier.t_s - 1e-3, {}, &Interval::end_s);
  const auto next = std::ranges::upper_bound(heard, carrier.end_s() - 1e-3, {}, &Interval::begin_s);
  double end_s = carrier.end_s();
  for (const Event** other : {&before, &after}) {
    if (*other != nullptr && power_db(**other) < power_db(carrier) - kSameCarrierDb) *other = nullptr;
  }
  if (carrier.cut_at_start && last != heard.begin() && last[-1].end_s > carrier.t_s - kLongestPeekS &&
      last[-1].length_s() > 2 * kSliverS &&
      (before == nullptr || before->end_s() < last[-1].end_s - kSliverS)) {
    const Measurement start_s = Measurement::between(last[-1].end_s - kSliverS, carrier.t_s);
    carrier.t_s = start_s.value;
    carrier.start_uncertainty_s = start_s.uncertainty;
    carrier.cut_at_start = false;
  }
  if (carrier.cut_at_end && next != heard.end() && next->begin_s < end_s + kLongestPeekS &&
      next->length_s() > 2 * kSliverS && (after == nullptr || after->t_s > next->begin_s + kSliverS)) {
    const Measurement placed_s = Measurement::between(end_s, next->begin_s + kSliverS);
    end_s = placed_s.value;
    carrier.end_uncertainty_s = placed_s.uncertainty;
    carrier.cut_at_end = false;
  }
  carrier.duration_s = end_s - carrier.t_s;
}

bool is_whole_burst(const Event& burst) {
  return !burst.cut_at_start && !burst.cut_at_end && burst.measurement(Quantity::power_rise_s);
}

/// One list for each self-test.
std::vector<Events> hearings_of(const Evidence& evidence, Band band) {
  const Events& own = evidence.own(band);
  // A GNSS self-test may lack one of its pulses.
  const double apart_s =
      band == Band::ais &&
              std::ranges::any_of(own, [](const Event* pulse) { return pulse->ais()->report.has_value(); })
          ? 7
          : kSelfTestsApartS;
  std::vector<Events> hearings;
  for (const Event* event : own) {
    const Event* last = hearings.empty() ? nullptr : hearings.back().back();
    // A radio that had a whole burst and stayed has asked for no other.
    if (last == nullptr ||
        (event->t_s > last->end_s() + apart_s && !(band == Band::satellite && is_whole_burst(*last) &&
                                                   evidence.heard(band, {last->t_s, event->t_s}))))
      hearings.emplace_back();
    hearings.back().push_back(event);
  }
  return hearings;
}

/// The greater is the better.
auto worth_of(const Evidence& evidence, Band band, const Events& hearing) {
  const auto measured = [&](Quantity quantity) {
    return std::ranges::count_if(
        hearing, [&](const Event* event) { return event->measurement(quantity).has_value(); });
  };
  const long whole =
      band == Band::satellite
          ? std::ranges::count_if(hearing, [](const Event* burst) { return is_whole_burst(*burst); })
      : band == Band::ais ? measured(Quantity::power_time_margin_db)
                          : std::min(1L, measured(Quantity::sweep_rate_hz));
  const double burst_s = evidence.bursts.empty() ? 0 : evidence.bursts.front()->t_s;
  return std::tuple(is_homer(band) ? 0 : hearing.size(), whole,
                    was_watched(evidence, band, {hearing.front()->end_s(), hearing.back()->t_s}),
                    -std::abs(hearing.front()->t_s - burst_s));
}

/// In every self-test.
Events all_bursts(const Evidence& evidence) {
  Events bursts;
  for (const Event& event : evidence.timeline.events) {
    if (event.valid() && event.beacon() != nullptr && evidence.beacon() != nullptr &&
        event.beacon()->hex_id == evidence.beacon()->hex_id)
      bursts.push_back(&event);
  }
  return bursts;
}

/// A ship's frame that a peek has cut cannot be read, but is no doubt about the beacon.
void drop_ships_frames(Evidence& evidence) {
  const Events& known = evidence.pulses.empty() ? evidence.bursts : evidence.pulses;
  if (known.empty()) return;
  const double least_db = power_db(*known.front()) - (evidence.pulses.empty() ? 35 : 10);
  std::erase_if(evidence.unread_pulses, [&](const Event* pulse) { return power_db(*pulse) < least_db; });
}

}  // namespace

Events carriers_on(Band band, Evidence& evidence) {
  Events pieces;
  for (const Event& event : evidence.timeline.events) {
    if (event.band() == band && event.glimpse() == nullptr) pieces.push_back(&event);
  }
  if (pieces.empty() || evidence.hops() || !evidence.was_followed()) return pieces;
  const std::vector<Interval> heard = evidence.timeline.coverage.heard(frequencies_of(band));
  Events carriers;
  for (auto first = pieces.begin(), last = first; first != pieces.end(); first = ++last) {
    while (last + 1 != pieces.end() && continues(**last, *last[1])) ++last;
    if (!(*first)->cut_at_start && !(*first)->cut_at_end) {
      carriers.push_back(*first);
      continue;
    }
    Event& carrier = evidence.stand_ins->emplace_back(joined({first, last + 1}));
    // A weaker one may have gone on, and been taken for a spur of the radio's.
    if (carrier.cn0_dbhz >= kSurePieceDbhz || carrier.valid())
      place_edges(heard, first != pieces.begin() ? first[-1] : nullptr,
                  last + 1 != pieces.end() ? last[1] : nullptr, carrier);
    carriers.push_back(&carrier);
  }
  return carriers;
}

void keep_better_hearing(Evidence& evidence, bool (*is_kept)(const Event&, const Events&)) {
  if (!evidence.was_followed()) return;
  for (const Band band : {Band::satellite, Band::ais, Band::homer, Band::homer_243}) {
    const std::vector<Events> hearings = hearings_of(evidence, band);
    if (hearings.size() < 2) continue;
    const Events& best = *std::ranges::max_element(
        hearings, {}, [&](const Events& hearing) { return worth_of(evidence, band, hearing); });
    const Events all = evidence.own(band);
    evidence.first_hearings[band] = hearings.front();
    std::erase_if(evidence.own(band), [&](const Event* event) {
      return std::ranges::count(best, event) == 0 && !is_kept(*event, all);
    });
  }
  drop_ships_frames(evidence);
}

bool was_watched(const Evidence& evidence, Band band, Interval time) {
  const double blink_s = band == Band::ais ? kLongestBlinkS : kLongestPeekS;
  return time.length_s() <= 0 ||
         any_holds(evidence.timeline.coverage.watched(evidence.frequencies(band), blink_s), time);
}

std::vector<Interval> watched_about_bursts(const Evidence& evidence, Band band) {
  // More than a usual self-test leaves between two of its signals.
  constexpr double kAboutS = 2.8;
  // The radio leaves for a burst once it has begun, and a B2xx takes 105 ms over that.
  constexpr double kJoinS = 0.13;
  std::vector<Interval> times;
  if (!evidence.was_followed() || band == Band::satellite || evidence.clock_reach_ppm() > kWorstClockPpm)
    return times;
  // Where no order is set, the homer may follow the burst at once. It lasts longer than a B2xx's return.
  const bool keeps_order = evidence.outfit.rules == Rules::epirb || evidence.is_second_generation();
  const double return_s = band == Band::ais || keeps_order ? 0.3 : 0.2;
  // A beacon that spreads its other signals more widely may do so with this one.
  Interval about = {-kAboutS, kAboutS};
  for (const Band other : {Band::homer, Band::ais, Band::homer_243}) {
    for (const Event* event : evidence.own(other)) {
      const double from_s = time_from_burst_s(evidence, *event).value_or(0);
      if (std::abs(from_s) < kSelfTestS)
        about = {std::min(about.begin_s, from_s - 0.2), std::max(about.end_s, from_s)};
    }
  }
  for (const Event* burst : all_bursts(evidence)) {
    // A GNSS self-test sends no homer, and its AIS many seconds from its burst.
    if (burst->beacon()->position) continue;
    const Interval time = {burst->t_s + about.begin_s, burst->end_s() + about.end_s};
    // A radio that has just come from the homer may have come too late for AIS, or for its twin on 243 MHz.
    if (was_watched(evidence, band, {time.begin_s, burst->t_s - kJoinS}) &&
        was_watched(evidence, band, {burst->end_s() + return_s, time.end_s}) &&
        !(band != Band::homer && any_within(evidence.stretches, {time.begin_s - 0.5, time.end_s})))
      times.push_back(time);
  }
  return times;
}

std::optional<double> time_from_burst_s(const Evidence& evidence, const Event& event) {
  const Events bursts = all_bursts(evidence);
  if (bursts.empty()) return std::nullopt;
  if (event.t_s <= bursts.front()->t_s) return event.t_s - bursts.front()->t_s;
  Events sent = bursts;
  for (const Band band : {Band::homer, Band::ais, Band::homer_243})
    std::ranges::copy(evidence.own(band), std::back_inserter(sent));
  std::ranges::sort(sent, {}, &Event::t_s);
  for (auto first = sent.begin(), last = first; first != sent.end(); first = ++last) {
    while (last + 1 != sent.end() && last[1]->t_s < (*last)->end_s() + kSelfTestsApartS) ++last;
    const auto burst =
        std::find_if(first, last + 1, [](const Event* each) { return each->beacon() != nullptr; });
    if (burst != last + 1 && std::count(first, last + 1, &event) > 0) return event.t_s - (*burst)->t_s;
  }
  return std::nullopt;
}

}  // namespace bb
