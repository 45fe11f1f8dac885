#include "app/checks/burst_message.h"

#include <fmt/format.h>

#include <algorithm>

namespace bb {
namespace {

/// What is wrong with a burst's bits; empty if nothing is.
Phrase bit_errors_in(const Event& burst) {
  const BeaconMessage& message = *burst.beacon();
  if (const Phrase cause = why_unreadable(burst); !cause.empty())
    return phrase("cannot be read, because {}", cause);
  if (!message.valid) return phrase("has more wrong bits than its BCH code corrects");
  if (!message.corrected_bits.empty())
    return phrase("has wrong bits, which the BCH code corrected: {}",
                  fmt::to_string(fmt::join(message.corrected_bits, ", ")));
  if (message.second_field == SecondField::bad) return phrase("has a second field that fails BCH-2");
  // T.001 4.5.4
  const bool may_stop_short =
      message.self_test == true && message.kind != BeaconKind::elt_dt && !burst.cut_at_end;
  return message.second_field == SecondField::missing && !may_stop_short ? phrase("lacks its second field")
                                                                         : Phrase();
}

/// Energy near the beacon's own level in which no message was found: its carrier may have lost its
/// modulation.
void add_bare_energy(const Evidence& evidence, const Limit& limit, Checks& findings) {
  for (const Event* energy : evidence.unread_bursts) {
    if (energy->beacon() != nullptr || energy->duration_s < 0.2 || energy->cut_at_start || energy->cut_at_end)
      continue;
    double apart_db = kNoBound;
    bool is_tail = false;
    for (const Event* burst : evidence.bursts) {
      apart_db = std::min(apart_db, std::abs(power_db(*burst) - power_db(*energy)));
      is_tail = is_tail || overlap_s(*burst, *energy) > 0;
    }
    if (is_tail || apart_db > 20) continue;
    const bool is_own = apart_db < 1 && evidence.other_ids.empty() && energy->cn0_dbhz >= kCleanCn0Dbhz;
    findings.push_back(found(limit, is_own ? Verdict::fail : Verdict::inconclusive,
                             phrase("The signal at {:.3f} s holds no message, and {}.", energy->t_s,
                                    is_own ? phrase("has the beacon's own level")
                                           : phrase("may be the beacon's; repeat in a shielded place")))
                           .at(energy->t_s));
  }
}

}  // namespace

Phrase why_unreadable(const Event& event) {
  return event.type() == EventType::sgb && !event.valid() ? semicolon_list(event.beacon()->faults) : Phrase();
}

Check check_message(const Evidence& evidence) {
  const Limit& limit = evidence.burst_limit("message");
  Events bursts = evidence.bursts;
  for (const Event* burst : evidence.unread_bursts) {
    if (burst->beacon() != nullptr && evidence.other_ids.empty()) bursts.push_back(burst);
  }
  Checks findings;
  for (const Event* burst : bursts) {
    const Phrase errors = bit_errors_in(*burst);
    if (burst->cut_at_end && !errors.empty()) continue;

    const bool clean = burst->cn0_dbhz >= kCleanCn0Dbhz && !evidence.is_disturbed(*burst);
    Check finding = found(limit, Verdict::pass);
    if (!errors.empty()) {
      finding = found(limit, clean ? Verdict::fail : Verdict::inconclusive,
                      phrase("The burst at {:.3f} s {}.", burst->t_s, errors));
      if (!clean)
        finding.because(
            phrase("Reception may be to blame; repeat with a strong signal, recorded as I and Q."));
    }
    if (errors.empty() && !burst->beacon()->doubtful_bits.empty()) {
      finding = found(
          limit, Verdict::inconclusive,
          phrase("No code protects the last bits of the burst at {:.3f} s, and noise leaves them in doubt. "
                 "Repeat with a strong signal, recorded as I and Q.",
                 burst->t_s));
    }
    if (burst->valid() && !burst->beacon()->faults.empty()) {
      if (finding.verdict != Verdict::fail) finding = found(limit, Verdict::fail);
      finding.because(phrase("The burst at {:.3f} s is wrongly coded: {}.", burst->t_s,
                             semicolon_list(burst->beacon()->faults)));
    }
    findings.push_back(finding.at(burst->t_s));
  }
  add_bare_energy(evidence, limit, findings);
  return findings.empty()
             ? not_observed(limit,
                            phrase("No whole 406 MHz message was recorded; start earlier and stop later."))
             : worst(findings);
}

Check check_sense(const Evidence& evidence, const Events& bursts) {
  const Limit& limit = evidence.burst_limit("modulation_sense");
  if (std::ranges::all_of(bursts, &Event::from_audio))
    return not_observed(limit, phrase("Audio cannot show this; record I and Q."));
  if (const Phrase cause = why_unreadable(*bursts[0]); !cause.empty())
    return not_observed(limit, phrase("This cannot be measured, because {}.", cause));
  if (std::ranges::none_of(bursts, &Event::iq_swapped)) return found(limit, Verdict::pass);
  // One radio cannot be swapped for one beacon and not for another.
  const int source = (*std::ranges::find_if(bursts, &Event::iq_swapped))->source;
  const auto is_upright = [&](const Event& event) {
    return event.beacon() != nullptr && event.valid() && event.source == source && !event.iq_swapped;
  };
  if (std::ranges::any_of(evidence.timeline.events, is_upright)) {
    return found(limit, Verdict::fail,
                 phrase("The modulation is mirrored, while other bursts in the same recording are not."));
  }
  return found(limit, Verdict::inconclusive,
               phrase("The modulation is mirrored. If the radio swaps I and Q, give {}; if it does not, the "
                      "beacon is at fault.",
                      setting::kSwapIq));
}

}  // namespace bb
