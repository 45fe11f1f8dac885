#include "app/checks/glimpses.h"

#include <algorithm>

#include "app/checks/ais_checks.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/stream/keying.h"

namespace bb {
namespace {

/// A glimpse within this much of a transmission that was read may be of the same transmitter.
constexpr double kLikeDb = 7;

const Event* nearest_to(const Events& events, double t_s) {
  return events.empty()
             ? nullptr
             : std::ranges::min(events, {}, [&](const Event* event) { return std::abs(event->t_s - t_s); });
}

bool is_alike(const Event& glimpse, const Event& read) {
  return std::abs(power_db(glimpse) - power_db(read)) < kLikeDb;
}

void set_edges(Event& event, Measurement start_s, Measurement end_s) {
  event.t_s = start_s.value;
  event.duration_s = end_s.value - start_s.value;
  event.start_uncertainty_s = start_s.uncertainty;
  event.end_uncertainty_s = end_s.uncertainty;
}

Measurement start_of(const Event& event) { return {event.t_s, event.start_uncertainty_s}; }
Measurement end_of(const Event& event) { return {event.end_s(), event.end_uncertainty_s}; }

class Adoption {
 public:
  explicit Adoption(const Evidence& read) : read_(read), timed_(read) {
    timed_.counts_glimpses = true;
    // The evidence that was read may be judged many times.
    timed_.stand_ins = std::make_shared<std::deque<Event>>();
    Events self_tests;
    for (const Event& event : read.timeline.events) {
      if (event.valid() && event.beacon() != nullptr && event.beacon()->self_test == true &&
          std::ranges::count(read.bursts, &event) == 0)
        self_tests.push_back(&event);
    }
    // What goes with a self-test that was left out is left out too.
    for (const Event& event : read.timeline.events) {
      if (event.glimpse() != nullptr && !any_within(self_tests, {event.t_s - 8, event.t_s + 8}))
        glimpses_[event.band()].push_back(&event);
    }
  }

  Evidence take() && {
    adopt_bursts();
    adopt_pulses();
    adopt_homer();
    return std::move(timed_);
  }

 private:
  Event& stand_in(const Event& seen) {
    Event& event = timed_.stand_ins->emplace_back(seen);
    event.is_stand_in = true;
    event.traces.clear();
    return event;
  }

  /// It holds the lengths of all that were seen whole.
  std::optional<Measurement> burst_length_s(const Events& pieces) const {
    double least_s = kNoBound;
    double most_s = 0;
    for (const Event* piece : pieces) {
      if (piece->cut_at_start || piece->cut_at_end || piece->duration_s > 1.1) continue;
      const double uncertainty_s = piece->start_uncertainty_s + piece->end_uncertainty_s;
      least_s = std::min(least_s, piece->duration_s + uncertainty_s);
      most_s = std::max(most_s, piece->duration_s - uncertainty_s);
    }
    // Where the lengths agree, these two have crossed, and hold the true one between them.
    if (most_s > 0)
      return Measurement::between(std::min(least_s, most_s) - 1e-3, std::max(least_s, most_s) + 1e-3);
    if (read_.beacon() == nullptr) return std::nullopt;
    if (read_.is_second_generation()) return Measurement{1, 2e-3};
    const double length_s = read_.beacon()->bits.bit(25) ? 0.52 : 0.44;
    return Measurement{length_s, 0.01 * length_s};
  }

  /// A cancellation's first burst may come when a distress burst was due.
  BeaconMessage message_for(const Event& burst) const {
    const auto next = std::ranges::upper_bound(read_.bursts, burst.t_s, {}, &Event::t_s);
    if (next != read_.bursts.end() &&
        (next == read_.bursts.begin() || ((*next)->beacon()->cancellation && (*next)->t_s < burst.t_s + 21)))
      return *(*next)->beacon();
    if (!read_.bursts.empty()) return *next[-1]->beacon();
    return {.generation = burst.duration_s > 0.8 ? Generation::second : Generation::first};
  }

  /// A slow radio leaves a burst for an AIS slot or the homer, and so sees it in pieces, or only one edge.
  void adopt_bursts() {
    Events pieces = read_.bursts;
    double strongest_db = -300;
    for (const Event* glimpse : glimpses_[Band::satellite]) {
      if (glimpse->duration_s > 0.3) strongest_db = std::max(strongest_db, power_db(*glimpse));
    }
    for (const Event* glimpse : glimpses_[Band::satellite]) {
      const Event* read = nearest_to(read_.bursts, glimpse->t_s);
      const bool is_cut = glimpse->cut_at_start || glimpse->cut_at_end;
      const bool is_like = read != nullptr
                               ? is_alike(*glimpse, *read) && (is_cut || glimpse->duration_s > 0.3)
                               : !is_cut && power_db(*glimpse) > strongest_db - 3 &&
                                     glimpse->duration_s > 0.42 && glimpse->duration_s < 1.02;
      if (is_like && read_.other_ids.empty()) {
        pieces.push_back(glimpse);
      } else if (is_cut || glimpse->duration_s > 0.3) {
        timed_.unread_bursts.push_back(&stand_in(*glimpse));
      }
    }
    for (Events* events : {&pieces, &timed_.unread_bursts}) std::ranges::sort(*events, {}, &Event::t_s);
    const std::optional<Measurement> length_s = burst_length_s(pieces);
    if (!length_s) return;
    timed_.bursts.clear();
    for (auto first = pieces.begin(), last = first; first != pieces.end(); first = ++last) {
      while (last + 1 != pieces.end() && (*last)->cut_at_end && last[1]->cut_at_start &&
             last[1]->end_s() < (*first)->t_s + length_s->high() + 0.05)
        ++last;
      timed_.bursts.push_back(whole_burst(**first, **last, *length_s));
    }
  }

  const Event* whole_burst(const Event& first, const Event& last, Measurement length_s) {
    if (&first == &last && first.valid() && !first.cut_at_start && !first.cut_at_end) return &first;
    Event& burst = stand_in(first.cut_at_start && !last.cut_at_end ? last : first);
    Measurement start_s = start_of(first);
    Measurement end_s = end_of(last);
    // The second generation's code gives its start, wherever it was joined.
    const bool has_start = !first.cut_at_start || first.type() == EventType::sgb;
    if (!has_start) {
      const double earliest_s = end_s.low() - length_s.high();
      start_s = Measurement::between(
          std::min(earliest_s, first.t_s),
          last.cut_at_end ? first.t_s : std::min(first.t_s, end_s.high() - length_s.low()));
    }
    if (last.cut_at_end)
      end_s = Measurement::between(std::max(last.end_s(), start_s.low() + length_s.low()),
                                   std::max(last.end_s(), start_s.high() + length_s.high()));
    set_edges(burst, start_s, end_s);
    burst.cut_at_start = !has_start && last.cut_at_end;
    burst.cut_at_end = false;
    if (burst.beacon() == nullptr) burst.content = message_for(burst);
    return &burst;
  }

  /// Whether a glimpse lies where the beacon that sent this pulse may send another.
  bool keeps_grid(const Event& glimpse, const Event& read) const {
    const double apart_s = std::abs(glimpse.t_s - read.t_s);
    const double slack_s = 0.008 + misalignment_s(glimpse, read) + 1e-6 * read_.clock_reach_ppm() * apart_s +
                           (glimpse.cut_at_start ? ais::kSlotS / 2 : 0);
    return glimpse.duration_s < 1.5 * ais::kSlotS &&
           std::abs(std::remainder(apart_s, ais::kPulseSpacingS)) < slack_s &&
           (apart_s < ais::kBurstSpanS + 1 || std::abs(apart_s - 60) < ais::kBurstSpanS + 1);
  }

  /// A ship may use the slot before or after a burst. The end that is less like the pulses that were read is
  /// its.
  void drop_ninth_pulses() {
    const auto unlikeness_db = [&](const Event* pulse) {
      return pulse->is_stand_in ? std::abs(power_db(*pulse) - power_db(*nearest_to(read_.pulses, pulse->t_s)))
                                : -1;
    };
    for (const Events& group : ais_bursts(timed_)) {
      for (std::span pulses(group); pulses.back()->t_s > pulses.front()->t_s + ais::kBurstSpanS + 1;) {
        const Event* stray = std::ranges::max({pulses.front(), pulses.back()}, {}, unlikeness_db);
        if (!stray->is_stand_in) break;
        pulses = stray == pulses.front() ? pulses.subspan(1) : pulses.first(pulses.size() - 1);
        std::erase(timed_.pulses, stray);
        timed_.unread_pulses.push_back(stray);
      }
    }
  }

  /// A pulse is the beacon's if it has the power of one that was read, and keeps its grid and its turn of the
  /// channels. One that keeps only the grid, or has the very same power, raises a doubt.
  void adopt_pulses() {
    for (const Event* glimpse : glimpses_[Band::ais]) {
      const Event* read = nearest_to(read_.pulses, glimpse->t_s);
      if (read == nullptr) return;
      const bool is_on_grid = keeps_grid(*glimpse, *read);
      if (!is_on_grid && !has_same_power(*glimpse, *read)) continue;
      const long steps = std::lround(std::abs(glimpse->t_s - read->t_s) / ais::kPulseSpacingS);
      const ais::Channel channel = glimpse->glimpse()->channel;
      const bool is_own = is_on_grid && is_alike(*glimpse, *read) &&
                          (steps > 7 || (channel == read->ais()->channel) == (steps % 2 == 0));
      Event& pulse = stand_in(*glimpse);
      pulse.content =
          ais::Message{.valid = is_own, .channel = channel, .mmsi = is_own ? read->ais()->mmsi : 0};
      (is_own ? timed_.pulses : timed_.unread_pulses).push_back(&pulse);
    }
    std::ranges::sort(timed_.pulses, {}, &Event::t_s);
    drop_ninth_pulses();
    std::ranges::sort(timed_.unread_pulses, {}, &Event::t_s);
    for (const Events& pulses : ais_bursts(timed_)) add_due_pulses(pulses);
  }

  void add_due_pulses(const Events& pulses) {
    for (const double t_s : slots_of(pulses)) {
      const Interval slot = {t_s, t_s + ais::kSlotS};
      if (t_s < pulses.front()->t_s || t_s > pulses.back()->t_s || any_within(pulses, slot) ||
          timed_.heard(Band::ais, slot) || any_within(timed_.bursts, {t_s - 0.3, t_s + 0.3}))
        continue;
      const Event& near = *nearest_to(pulses, t_s);
      Event& pulse = stand_in(near);
      const double uncertainty_s = near.start_uncertainty_s + near.alignment_s + 0.5e-3;
      set_edges(pulse, {t_s, uncertainty_s}, {t_s + near.duration_s, uncertainty_s + near.end_uncertainty_s});
      timed_.due_pulses.push_back(&pulse);
    }
  }

  /// The sorter has left out each glimpse that a stretch holds whole.
  void adopt_homer() {
    Events runs;
    Events swept;
    std::ranges::copy_if(read_.stretches, std::back_inserter(swept), &Event::valid);
    for (const Event* glimpse : glimpses_[Band::homer]) {
      if (const Event* read = nearest_to(swept, glimpse->t_s); read != nullptr && is_alike(*glimpse, *read)) {
        runs.push_back(glimpse);
      } else if (glimpse->duration_s > 0.3) {
        // A homer that has grown weaker goes unseen for a while.
        timed_.doubtful_homer.push_back({glimpse->t_s - kWeakerAfterS - 0.1, glimpse->end_s()});
      }
    }
    if (swept.empty()) return;
    std::ranges::copy(read_.stretches, std::back_inserter(runs));
    std::ranges::sort(runs, {}, &Event::t_s);
    timed_.stretches.clear();
    Event* open = nullptr;
    for (const Event* run : runs) {
      if (open != nullptr &&
          run->t_s < open->end_s() + (open->cut_at_end && run->cut_at_start ? kLongestBlinkS : -1e-3)) {
        if (run->end_s() < open->end_s()) continue;
        set_edges(*open, start_of(*open), end_of(*run));
        open->cut_at_end = run->cut_at_end;
      } else {
        timed_.stretches.push_back(open = &stand_in(*run));
        open->measurements = swept.front()->measurements;
      }
      open->content = homer::Stretch{{{homer::Sound::sweep, open->t_s, open->duration_s}}};
    }
  }

  const Evidence& read_;
  Evidence timed_;
  std::map<Band, Events> glimpses_;
};

}  // namespace

Evidence with_glimpses(const Evidence& read) {
  return read.hops() && !read.counts_glimpses ? Adoption(read).take() : read;
}

bool has_same_power(const Event& a, const Event& b) { return std::abs(power_db(a) - power_db(b)) < 1.5; }

std::vector<double> slots_of(const Events& pulses) {
  std::vector<double> slots_s;
  for (int step = 0;; ++step) {
    const double rough_s = pulses.back()->t_s - ais::kBurstSpanS + step * ais::kPulseSpacingS;
    if (rough_s > pulses.front()->t_s + ais::kBurstSpanS + 1) return slots_s;
    const double near_s = nearest_to(pulses, rough_s)->t_s;
    slots_s.push_back(rough_s + std::remainder(near_s - rough_s, ais::kPulseSpacingS));
  }
}

}  // namespace bb
