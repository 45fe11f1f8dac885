// The beacon's AIS pulses against the cycle of eight bursts.
#include <algorithm>
#include <utility>

#include "app/checks/ais_checks.h"
#include "blocks/dsp/statistics.h"
#include "blocks/messages/ais_constants.h"

namespace bb {
namespace {

constexpr int kPulses = 8;
constexpr int kSlotsApart = 75;
constexpr double kApartS = ais::kPulseSpacingS;
/// A 406 MHz burst this near a slot is reason to leave the pulse out.
constexpr double kClearanceS = 0.25;

int steps_between(const Event& from, const Event& to) {
  return static_cast<int>(std::lround((to.t_s - from.t_s) / kApartS));
}

/// Whether the steps between its pulses can be counted.
bool is_countable(const Evidence& evidence, const Events& pulses) {
  return evidence.counts_glimpses || std::ranges::all_of(pulses, [&](const Event* pulse) {
           return can_count_pulses(*pulses.front(), *pulse);
         });
}

std::optional<ais::CommState> comm_state_in(const Event& pulse) {
  return pulse.ais()->report ? pulse.ais()->report->comm_state : std::nullopt;
}

/// One burst, on a guess at which of its eight places its first pulse has.
class BurstJudge {
 public:
  BurstJudge(const Evidence& evidence, const Events& pulses, int first_place)
      : evidence_(evidence), pulses_(pulses), start_s_(pulses.front()->t_s - first_place * kApartS) {
    std::vector<double> timeouts;
    for (const Event* pulse : pulses) {
      if (const auto state = comm_state_in(*pulse)) timeouts.push_back(state->slot_timeout);
    }
    if (!timeouts.empty()) timeout_ = static_cast<int>(median(timeouts));
    std::array<int, kPulses> filled{};
    for (const Event* pulse : pulses) {
      const int place = first_place + steps_between(*pulses.front(), *pulse);
      const Phrase fault =
          place >= kPulses || filled[place]++ > 0 ? phrase("is one too many") : fault_in(*pulse, place);
      if (!fault.empty())
        add(Verdict::fail, pulse->t_s, phrase("The pulse at {:.3f} s {}.", pulse->t_s, fault));
    }
    for (int place = 0; place < kPulses; ++place) {
      if (filled[place] == 0) explain_absence(place);
    }
  }

  const Checks& findings() const { return findings_; }
  Verdict verdict() const { return findings_.empty() ? Verdict::pass : worst(findings_).verdict; }
  /// False if the recording starts or ends within it.
  bool is_whole() const { return whole_; }
  double start_s() const { return start_s_; }
  std::optional<int> timeout() const { return timeout_; }
  const Events& pulses() const { return pulses_; }
  const std::vector<Absence>& absences() const { return absences_; }

 private:
  void add(Verdict verdict, double t_s, const Phrase& reason) {
    findings_.push_back(found(evidence_.limit("ais.sequence"), verdict, reason).at(t_s));
  }

  void add_absence(double t_s, bool is_lawful) {
    const Event& first = *pulses_.front();
    const bool is_a =
        (first.ais()->channel == ais::Channel::a) == (std::lround((t_s - first.t_s) / kApartS) % 2 == 0);
    absences_.push_back({t_s, is_a ? ais::Channel::a : ais::Channel::b, is_lawful});
  }

  Phrase text_fault(const Event& pulse) {
    const std::string& text = *pulse.ais()->text;
    const bool names_id = text.starts_with('O') && hex_id_in(text);
    const std::string active = std::string(ais::station_name(evidence_.station)) + " ACTIVE";
    const bool says_active = text.starts_with(active);
    // Only an EPIRB has a Hex ID to send.
    const bool id_is_due = timeout_ == 3 && !evidence_.is_locator();
    if (!(timeout_ == 7 || evidence_.is_locator() ? says_active
          : id_is_due                             ? names_id
                                                  : says_active || names_id))
      return phrase("says \"{}\" instead of {}", text,
                    id_is_due ? phrase("O and the Hex ID") : verbatim('"' + active + '"'));
    if (const Phrase warning = suffix_warning(text, says_active ? active.size() : 16); !warning.empty())
      add(Verdict::pass, pulse.t_s, warning);
    return Phrase();
  }

  Phrase state_fault(const Event& pulse, ais::CommState state) const {
    const int sub = state.sub_message;
    if (state.slot_timeout != timeout_)
      return phrase("has time-out {} in a burst of time-out {}", state.slot_timeout, *timeout_);
    if (timeout_ == 0)
      return sub >= 2025 && sub <= 2475 ? Phrase()
                                        : phrase("has an increment of {}, outside 2025 to 2475", sub);
    if (timeout_ == 1)
      return sub >> 9 <= 24 && (sub >> 2 & 127) <= 60 ? Phrase() : phrase("has no valid UTC hour and minute");
    if (*timeout_ % 2 == 1) return sub == 0 ? Phrase() : phrase("has sub-message {} instead of 0", sub);
    const Event& first =
        **std::ranges::find_if(pulses_, [](const Event* other) { return comm_state_in(*other).has_value(); });
    const int due = (comm_state_in(first)->sub_message + kSlotsApart * steps_between(first, pulse)) %
                    ais::kSlotsPerMinute;
    return sub == due ? Phrase() : phrase("gives slot {} where slot {} is due", sub, due);
  }

  Phrase fault_in(const Event& pulse, int place) {
    const ais::Message& message = *pulse.ais();
    const Event& first = *pulses_.front();
    const bool same_channel = message.channel == first.ais()->channel;
    if (message.channel != ais::Channel::unknown && same_channel != (steps_between(first, pulse) % 2 == 0))
      return phrase("does not alternate the channel");
    if (pulse.is_stand_in) return Phrase();
    const bool text_is_due = (place == 4 || place == 5) && (!timeout_ || timeout_ == 7 || timeout_ == 3);
    if (message.type != (text_is_due ? 14 : 1))
      return phrase("is message {} where message {} is due", message.type, text_is_due ? 14 : 1);
    if (text_is_due ? !message.text : !comm_state_in(pulse)) return phrase("is cut short");
    if (text_is_due) return text_fault(pulse);
    if (message.report->status != ais::kStatusActive)
      return phrase("has status {} instead of 14", message.report->status);
    return state_fault(pulse, *message.report->comm_state);
  }

  void explain_absence(int place) {
    const double t_s = start_s_ + place * kApartS;
    const Event& first = *pulses_.front();
    const Interval slot = evidence_.on_axis_of(Band::ais, {t_s - 0.005, t_s + ais::kSlotS + 0.005}, first);
    const Interval near = {t_s - kClearanceS, t_s + ais::kSlotS + kClearanceS};
    const Interval around = evidence_.on_axis_of(Band::satellite, near, first);

    const Interval recorded = evidence_.timeline.coverage.extent();
    const Event& last = *evidence_.last();
    const double alive_s =
        std::max(evidence_.pulses.back()->end_s(), last.end_s() - slack_between_s(first, last));
    // With nothing from the beacon afterwards, it was switched off.
    if (slot.begin_s < recorded.begin_s || slot.end_s > recorded.end_s || t_s > alive_s + 0.1) {
      whole_ = false;
      return;
    }
    const auto pulse = [&](const Phrase& fate) {
      return phrase("Pulse {} of 8, due at {:.3f} s, {}.", place + 1, t_s, fate);
    };
    const bool cancelling = std::ranges::any_of(evidence_.bursts, [&](const Event* burst) {
      return burst->beacon()->cancellation && burst->t_s < t_s + 6;
    });
    if (cancelling || (evidence_.counts_glimpses && !evidence_.heard(Band::ais, slot))) {
      whole_ = false;
    } else if (!evidence_.heard(Band::ais, slot)) {
      add(Verdict::not_observed, t_s,
          pulse(phrase("falls in a time when AIS was not heard; record it without gaps")));
    } else if (any_within(evidence_.unread_pulses, slot) || is_taken(t_s, slot)) {
      add(Verdict::inconclusive, t_s,
          pulse(phrase("was damaged or covered by another station; repeat in a shielded place")));
    } else if (evidence_.shares_time() && any_within(evidence_.bursts, near) &&
               around.end_s < near.end_s + kClearanceS) {
      ++left_out_;
      add_absence(t_s, left_out_ == 1);
      add(left_out_ > 1 ? Verdict::fail : Verdict::pass, t_s,
          pulse(left_out_ > 1 ? phrase("is the second of its burst to be left out")
                              : phrase("was lawfully left out for a 406 MHz burst")));
    } else if (evidence_.shares_time() && any_within(evidence_.bursts, around)) {
      add(Verdict::inconclusive, t_s,
          pulse(phrase("is absent, and the times are known too loosely to tell whether it made way for a 406 "
                       "MHz burst")));
    } else if (left_out_ == 0 && !evidence_.is_locator() &&
               (!evidence_.shares_time() || !evidence_.heard(Band::satellite, around) ||
                any_within(evidence_.unread_bursts, around))) {
      ++left_out_;
      add(Verdict::not_observed, t_s,
          pulse(phrase("is absent; to tell whether it made way for a 406 MHz burst, hear that band too")));
    } else {
      add_absence(t_s, false);
      add(Verdict::fail, t_s,
          pulse(evidence_.is_locator() ? phrase("is missing")
                                       : phrase("is missing, and no 406 MHz burst excuses it")));
    }
  }

  /// Whether another station's frame lies in the slot, on the channel that was due.
  bool is_taken(double t_s, Interval slot) const {
    const Event& first = *pulses_.front();
    const bool same_channel = std::lround((t_s - first.t_s) / kApartS) % 2 == 0;
    const auto& events = evidence_.timeline.events;
    for (auto other = std::ranges::lower_bound(events, slot.begin_s - 0.15, {}, &Event::t_s);
         other != events.end() && other->t_s < slot.end_s - 0.01; ++other) {
      if (other->ais() != nullptr && other->end_s() > slot.begin_s + 0.01 &&
          (other->ais()->channel == first.ais()->channel) == same_channel)
        return true;
    }
    return false;
  }

  const Evidence& evidence_;
  const Events& pulses_;
  double start_s_;
  std::optional<int> timeout_;
  Checks findings_;
  std::vector<Absence> absences_;
  int left_out_ = 0;
  bool whole_ = true;
};

BurstJudge judge_burst(const Evidence& evidence, const Events& pulses) {
  std::vector<BurstJudge> guesses;
  for (int place = 0; place <= std::max(0, kPulses - 1 - steps_between(*pulses.front(), *pulses.back()));
       ++place)
    guesses.emplace_back(evidence, pulses, place);
  return *std::ranges::min_element(guesses, {}, [](const BurstJudge& guess) {
    return std::tuple(guess.verdict(), !guess.is_whole(), guess.findings().size());
  });
}

/// A time in which a burst was due and none was read.
Check judge_silence(const Evidence& evidence, Interval interval, const Phrase& fault) {
  const Limit& limit = evidence.limit("ais.sequence");
  if (!evidence.heard(Band::ais, interval)) return not_observed(limit, kAisGapped);
  const auto unread = std::ranges::count_if(evidence.unread_pulses, [&](const Event* pulse) {
    return pulse->t_s > interval.begin_s && pulse->t_s < interval.end_s;
  });
  return (unread >= kPulses / 2 ? found(limit, Verdict::inconclusive,
                                        phrase("Frames came where a burst was due, but could not be read; "
                                               "repeat in a shielded place."))
                                : found(limit, Verdict::fail, fault))
      .at(interval.begin_s);
}

/// The slot numbers of one cycle must count on from burst to burst.
void judge_slot_numbers(const Evidence& evidence, Checks& findings) {
  const Event* before = nullptr;
  for (const Event* pulse : evidence.pulses) {
    const auto state = comm_state_in(*pulse);
    if (!state) continue;
    if (before != nullptr && state->sync_state != comm_state_in(*before)->sync_state) before = nullptr;
    if (state->slot_timeout == 0 || state->slot_timeout % 2 == 1) continue;
    if (before != nullptr && pulse->t_s - before->t_s < 135 &&
        comm_state_in(*before)->slot_timeout == state->slot_timeout + 2) {
      const int due = (comm_state_in(*before)->sub_message + kSlotsApart * steps_between(*before, *pulse)) %
                      ais::kSlotsPerMinute;
      if (state->sub_message != due) {
        findings.push_back(found(evidence.limit("ais.sequence"), Verdict::fail,
                                 phrase("The pulse at {:.3f} s gives slot {} where slot {} is due.",
                                        pulse->t_s, state->sub_message, due))
                               .at(pulse->t_s));
        if (!is_countable(evidence, {before, pulse})) findings.back().in_doubt(kTooLoose);
      }
    }
    before = pulse;
  }
}

/// A burst keeps its slots a minute later, until its time-out of 0 announces a move.
std::optional<Check> judge_succession(const Evidence& evidence, const BurstJudge& before,
                                      const BurstJudge& after) {
  const Limit& limit = evidence.limit("ais.sequence");
  if (!before.timeout() || !after.timeout()) return std::nullopt;
  const auto state_of = [](const BurstJudge& burst) {
    return *comm_state_in(**std::ranges::find_if(
        burst.pulses(), [](const Event* pulse) { return comm_state_in(*pulse).has_value(); }));
  };
  const double apart_s = after.start_s() - before.start_s();
  const auto of_burst = [&](const Phrase& fault) {
    return phrase("The burst at {:.3f} s {}.", after.pulses().front()->t_s, fault);
  };
  const auto fail = [&](const Phrase& fault) {
    return found(limit, Verdict::fail, of_burst(fault)).at(after.start_s());
  };
  if (apart_s > 100) {
    return judge_silence(evidence, {before.pulses().back()->end_s(), after.pulses().front()->t_s},
                         of_burst(phrase("comes after {:.0f} s: a whole burst is missing", apart_s)));
  }
  // A beacon that finds UTC must move to its slots, and may start the cycle again.
  if (state_of(before).sync_state != state_of(after).sync_state) return std::nullopt;
  if (const int due = (*before.timeout() + 7) % 8; after.timeout() != due)
    return fail(phrase("has time-out {} where {} is due", *after.timeout(), due));
  const int slots = before.timeout() == 0 ? state_of(before).sub_message : ais::kSlotsPerMinute;
  // A burst that was cut may have been placed some steps off.
  const double error_s = apart_s - slots * ais::kSlotS;
  const bool placed = before.is_whole() && after.is_whole() &&
                      before.pulses().size() + after.pulses().size() == 2 * size_t{kPulses};
  const double excess_s = std::abs(placed ? error_s : std::remainder(error_s, kApartS)) - ais::kSlotS / 2 -
                          1e-6 * evidence.options.clock_uncertainty_ppm * apart_s;
  const double doubt_s = misalignment_s(*before.pulses().front(), *after.pulses().front());
  // Across an overflow it may fit by chance. What a hopping radio's captures state is mostly its clock's
  // drift, which is allowed for.
  if (excess_s < 0 && (doubt_s < ais::kSlotS || evidence.hops())) return std::nullopt;
  if (excess_s < 0) return found(limit, Verdict::inconclusive, kTooLoose).at(after.start_s());
  Check check = fail(
      phrase("comes {:.0f} slots after the one before, which announced {}", apart_s / ais::kSlotS, slots));
  return excess_s < doubt_s ? check.in_doubt(kTooLoose) : check;
}

}  // namespace

bool can_count_pulses(const Event& from, const Event& to) {
  return misalignment_s(from, to) < 0.45 * kApartS;
}

std::vector<Events> ais_bursts(const Evidence& evidence) {
  std::vector<Events> bursts;
  for (const Event* pulse : evidence.pulses) {
    // Bursts last 14 s and start at least 54 s apart.
    if (bursts.empty() || pulse->t_s > bursts.back().front()->t_s + 30) bursts.emplace_back();
    bursts.back().push_back(pulse);
  }
  return bursts;
}

std::vector<Absence> find_absences(const Evidence& evidence) {
  std::vector<Absence> absences;
  for (const Events& pulses : ais_bursts(evidence)) {
    // A self-test's pulses keep no cycle.
    if (std::ranges::none_of(pulses,
                             [](const Event* pulse) {
                               return pulse->ais()->report &&
                                      pulse->ais()->report->status == ais::kStatusActive;
                             }) ||
        !is_countable(evidence, pulses))
      continue;
    const BurstJudge burst = judge_burst(evidence, pulses);
    absences.insert(absences.end(), burst.absences().begin(), burst.absences().end());
  }
  return absences;
}

Check check_ais_sequence(const Evidence& evidence) {
  const Limit& limit = evidence.limit("ais.sequence");
  const std::vector<Events> groups = ais_bursts(evidence);
  std::vector<BurstJudge> bursts;
  Checks findings;
  bool follows = false;
  for (const Events& pulses : groups) {
    if (!is_countable(evidence, pulses)) {
      findings.push_back(not_observed(limit, kAisGapped).at(pulses.front()->t_s));
      follows = false;
      continue;
    }
    const BurstJudge& burst = bursts.emplace_back(judge_burst(evidence, pulses));
    findings.insert(findings.end(), burst.findings().begin(), burst.findings().end());
    if (!std::exchange(follows, true)) continue;
    if (const auto finding = judge_succession(evidence, bursts[bursts.size() - 2], burst))
      findings.push_back(*finding);
  }
  if (!bursts.empty() && !evidence.bursts.empty() && !evidence.bursts.back()->beacon()->cancellation &&
      evidence.shares_time()) {
    const Interval tail = {evidence.pulses.back()->end_s(), evidence.bursts.back()->t_s};
    if (tail.length_s() > 70 + slack_between_s(*evidence.pulses.back(), *evidence.bursts.back())) {
      findings.push_back(judge_silence(
          evidence, tail, phrase("AIS stops at {:.3f} s while the beacon goes on.", tail.begin_s)));
    }
  }
  judge_slot_numbers(evidence, findings);
  const auto whole = std::ranges::count_if(bursts, &BurstJudge::is_whole);
  if (whole == 0)
    findings.push_back(
        not_observed(limit, phrase("No whole burst of eight AIS messages was heard; listen for longer.")));
  if (!findings.empty() && worst(findings).verdict != Verdict::pass) {
    const Verdict verdict = worst(findings).verdict;
    const auto count = std::ranges::count(findings, verdict, &Check::verdict);
    return worst(findings).because(count > 1 ? phrase("There are {} such findings in all.", count)
                                             : Phrase());
  }
  Check check = found(limit, Verdict::pass,
                      whole < 8 ? phrase("Whole bursts heard: {}, of a cycle of 8.", whole)
                                : phrase("Whole bursts heard: {}.", whole));
  if (evidence.counts_glimpses)
    check.because(phrase("Of the {} pulses that one radio saw, it read {}.", evidence.pulses.size(),
                         std::ranges::count(evidence.pulses, false, &Event::is_stand_in)));
  for (const Check& remark : std::span(findings).first(std::min<size_t>(findings.size(), 3)))
    check.because(remark.reason);
  return check;
}

}  // namespace bb
