#include "app/checks/presence.h"

#include <algorithm>

#include "app/checks/fitting.h"
#include "app/checks/followed.h"

namespace bb {
namespace {

/// The homer and AIS may wait this long after switch-on (EPIRB 2.5 d, 2.6 b).
constexpr double kStartUpS = 300;

const Phrase kMayBeCut = phrase("If that time does not hold the whole self-test, record it again.");

struct Sought {
  std::string_view id;
  Phrase name;
  /// The longest that an active beacon lawfully leaves between two.
  double longest_gap_s;
};

Sought signal_on(Band band) {
  if (band == Band::homer) return {"homer.present", phrase("swept 121.5 MHz homer"), 6};
  if (band == Band::homer_243) return {"homer_243.present", phrase("swept 243 MHz homer"), 6};
  return band == Band::ais ? Sought{"ais.present", phrase("AIS message from a beacon"), 67}
                           : Sought{"beacon.present", phrase("406 MHz burst"), 127};
}

bool is_in_self_test(const Evidence& evidence) {
  if (evidence.beacon() != nullptr) return evidence.is_in_self_test();
  return std::ranges::any_of(evidence.pulses, [](const Event* pulse) {
    return pulse->ais()->text.value_or("").starts_with("EPIRB TEST");
  });
}

/// A time that was heard throughout and in which an active beacon must have sent on the band.
std::optional<Interval> active_window(const Evidence& evidence, Band band) {
  const auto seen = evidence.extent();
  std::optional<double> on_s = evidence.options.switch_on_s;
  if (!on_s && seen) on_s = seen->begin_s;
  // With no sign of life, the operator's word that it is on counts from the start.
  const double due_s =
      on_s.value_or(evidence.timeline.coverage.extent().begin_s) + (band == Band::satellite ? 0 : kStartUpS);
  for (Interval interval : evidence.timeline.coverage.heard(evidence.sought(band))) {
    interval.begin_s = std::max(interval.begin_s, due_s);
    // After its last transmission the beacon may have been switched off.
    if (seen) interval.end_s = std::min(interval.end_s, seen->end_s);
    if (interval.length_s() >= signal_on(band).longest_gap_s) return interval;
  }
  return std::nullopt;
}

Phrase advice_for(const Evidence& evidence, Band band, bool self_test) {
  const Frequencies needed = evidence.sought(band);
  const Coverage& coverage = evidence.timeline.coverage;
  const std::string_view name = info(band).name;
  if (coverage.partly_heard(needed).empty())
    return phrase("The {} band was not recorded; add a recording of it.", name);
  if (evidence.clock_reach_ppm() > kWorstClockPpm)
    return phrase(
        "None was found, but the radio's clock may be further off than the {:.0f} ppm that are searched; "
        "calibrate it.",
        kWorstClockPpm);
  if (coverage.heard(needed).empty()) {
    return phrase(
        "None was found, but no recording holds all of {:.3f} to {:.3f} MHz as I and Q; record that, or give "
        "{}.",
        needed.low_hz / 1e6, needed.high_hz / 1e6, setting::kCenter);
  }
  if (!evidence.shares_time())
    return phrase(
        "None was found, but the recordings have no common time; record with start times, as SigMF does.");
  if (self_test && evidence.was_followed())
    return phrase("None was found, but the radio was on other bands for part of the self-test.");
  if (self_test)
    return phrase(
        "None was found, but the {} band was not heard throughout the self-test; start earlier and stop "
        "later.",
        name);
  const double gap_s = signal_on(band).longest_gap_s;
  return band == Band::satellite ? phrase(
                                       "None was found, but an active beacon may be silent there for {:.0f} "
                                       "s; listen for longer.",
                                       gap_s)
                                 : phrase(
                                       "None was found, but an active beacon may be silent there for {:.0f} "
                                       "s, and for its first 5 minutes; listen for longer.",
                                       gap_s);
}

const Event* first_doubtful(const Evidence& evidence, Band band) {
  const Events& unread = evidence.unread(band);
  const auto doubtful = std::ranges::find_if(unread, [&](const Event* event) {
    // A strong carrier that does not sweep leaves no doubt.
    return !is_homer(band) || event->cn0_dbhz.value_or(0) < 50 || event->clipped || event->duration_s < 0.1;
  });
  return doubtful == unread.end() ? nullptr : *doubtful;
}

Check absence(const Evidence& evidence, Band band, Interval time) {
  const Sought signal = signal_on(band);
  return found(evidence.limit(signal.id), Verdict::fail,
               phrase("No {} came from {:.1f} to {:.1f} s, while its band was heard.", signal.name,
                      time.begin_s, time.end_s));
}

/// For a radio that left the band only for the burst; nothing for any other.
std::optional<Check> absence_about_bursts(const Evidence& evidence, Band band) {
  const std::vector<Interval> times = watched_about_bursts(evidence, band);
  if (times.empty() || evidence.outfit.on(band) != Fit::fitted) return std::nullopt;
  for (const Interval& time : times) {
    if (!any_within(evidence.unread(band), time)) return absence(evidence, band, time).because(kMayBeCut);
  }
  return found(
      evidence.limit(signal_on(band).id), Verdict::inconclusive,
      phrase("None was found, but another signal was on {} and may have hidden it; repeat the self-test.",
             info(band).name));
}

}  // namespace

Interval self_test_window(const Evidence& evidence, Band band) {
  Interval window = evidence.timeline.coverage.extent();
  const auto seen = evidence.extent();
  if (!seen) return {window.begin_s, std::max(window.end_s, window.begin_s + 3)};
  window = {std::max(window.begin_s, seen->begin_s - kSelfTestS),
            std::min(window.end_s, seen->end_s + kSelfTestS)};
  // A part that is missing at either end needs room there, or the recording may simply have missed it.
  if (band != Band::satellite && evidence.stretches.empty() && evidence.outfit.homer != Fit::absent)
    window.begin_s = std::min(window.begin_s, seen->begin_s - 1.5);
  // T.001 sets no order.
  if (band != Band::satellite && evidence.own(band).empty() && evidence.outfit.is_free_of_epirb_rules() &&
      !evidence.is_second_generation())
    window = {std::min(window.begin_s, seen->begin_s - 1.5), std::max(window.end_s, seen->end_s + 1.2)};
  // A GNSS self-test's parts are seconds apart, and come in no set order.
  const bool is_gnss = evidence.pulses.size() > 2;
  if (!is_homer(band) && evidence.bursts.empty())
    window.end_s = std::max(window.end_s, seen->end_s + (is_gnss ? 5 : 1.2));
  return window;
}

Check check_presence(const Evidence& evidence, Band band, Occasion occasion) {
  const Sought signal = signal_on(band);
  const Limit& limit = evidence.limit(signal.id);
  const Events& own = evidence.own(band);
  if (!own.empty()) return found(limit, Verdict::pass).at(own.front()->t_s);
  if (band == Band::ais && evidence.ais_is_ambiguous) {
    return found(limit, Verdict::inconclusive,
                 phrase("AIS beacons were heard, but none names this Hex ID; test this beacon by itself."));
  }
  const bool self_test =
      occasion == Occasion::self_test || (occasion == Occasion::either && is_in_self_test(evidence));
  if (const auto followed = self_test ? absence_about_bursts(evidence, band) : std::nullopt) return *followed;
  const Phrase question =
      evidence.outfit.on(band) == Fit::unknown && evidence.beacon() != nullptr ? question_on(band) : Phrase();
  if (const Event* doubtful = first_doubtful(evidence, band)) {
    return found(limit, Verdict::inconclusive,
                 phrase("A signal at {:.3f} s could not be read; repeat at a better level.", doubtful->t_s))
        .because(question)
        .at(doubtful->t_s);
  }
  const std::optional<Interval> window =
      self_test ? self_test_window(evidence, band) : active_window(evidence, band);
  if (!window || !evidence.shares_time() || !evidence.heard(band, *window))
    return not_observed(limit, sentences({advice_for(evidence, band, self_test), question}));
  Check check = absence(evidence, band, *window);
  if (self_test && window->length_s() < kSelfTestS) check.because(kMayBeCut);
  if (is_homer(band) && !evidence.unread(band).empty())
    check.because(phrase("A carrier was there, but it does not sweep."));
  return check;
}

}  // namespace bb
