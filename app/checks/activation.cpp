#include "app/checks/activation.h"

#include <algorithm>

#include "app/checks/presence.h"

namespace bb {
namespace {

/// Why the silence on a band proves nothing; nothing if it does.
std::optional<Check> doubt_on_silence(const Evidence& evidence, const Limit& limit, Band band,
                                      double least_s) {
  const Coverage& coverage = evidence.timeline.coverage;
  // Less than any burst. An active beacon sends AIS eight times running.
  constexpr double kBlinkS = 0.3;
  if (!coverage.records().empty() && coverage.heard(evidence.sought(band)).empty() &&
      !coverage.partly_heard(evidence.sought(band)).empty())
    return not_observed(
        limit,
        phrase("Only a part of the {} band was heard; record at 200 kS/s or more, centred on the band.",
               info(band).name));
  if (coverage.records().empty() ||
      !any_holds(coverage.watched(evidence.sought(band), kBlinkS), coverage.extent()) ||
      evidence.clock_reach_ppm() > kWorstClockPpm)
    return not_observed(limit, phrase("The {} band was not heard throughout.", info(band).name));
  if (coverage.extent().length_s() < least_s)
    return not_observed(
        limit, phrase("A beacon may be silent for {:.0f} s before it sends; listen for longer.", least_s));
  if (evidence.unread(band).empty()) return std::nullopt;
  const double t_s = evidence.unread(band).front()->t_s;
  return found(limit, Verdict::inconclusive,
               phrase("A signal at {:.3f} s could not be read; repeat at a better level.", t_s))
      .at(t_s);
}

/// One locating signal, against the first and the last cancellation message. It comes at least every
/// `period_s`.
Check check_signal_in_cancellation(const Evidence& evidence, Band band, Interval cancelling,
                                   double period_s) {
  const Limit& limit = limit_for("beacon.cancellation_signals");
  const Event* last = nullptr;
  for (const Event* signal : evidence.own(band)) {
    if (signal->t_s < cancelling.end_s) last = signal;
  }
  const double last_s = last != nullptr ? last->end_s() : -kNoBound;
  const double slack_s =
      last != nullptr ? evidence.on_axis_of(Band::satellite, cancelling, *last).end_s - cancelling.end_s : 0;
  if (!evidence.shares_time() || !evidence.heard(band, cancelling))
    return not_observed(limit, phrase("The {} band was not heard throughout.", info(band).name))
        .not_required();
  // It may finish the sweep or the eight pulses that it had begun.
  const double prompt_s = cancelling.begin_s + (band == Band::ais ? 15 : 3);
  const double lawful_by_s = std::max(prompt_s - last_s, last_s - (cancelling.end_s - period_s));
  if (std::abs(lawful_by_s) < slack_s) return found(limit, Verdict::inconclusive, kTooLoose).at(last_s);
  if (lawful_by_s > 0) return found(limit, Verdict::pass);
  const bool may_be_hidden = any_within(evidence.unread(band), {last_s, cancelling.end_s});
  return found(limit, may_be_hidden ? Verdict::inconclusive : Verdict::fail,
               phrase("The {} signal stops at {:.1f} s, in the middle of the cancellation.", info(band).name,
                      last_s))
      .at(last_s);
}

}  // namespace

Check check_activation(const Evidence& evidence) {
  Evidence in_distress = evidence;
  std::erase_if(in_distress.bursts, [](const Event* burst) { return burst->beacon()->self_test == true; });
  Check check = check_presence(in_distress, Band::satellite, Occasion::active);
  check.limit = limit_for("activation.burst");
  return check;
}

Check check_silence(const Evidence& evidence) {
  const Limit& limit = limit_for("activation.silence");
  const std::string& expected_id = evidence.options.expected_id;
  bool has_self_test = false;
  Checks findings;
  for (const Event& event : evidence.timeline.events) {
    const BeaconMessage* message = event.valid() ? event.beacon() : nullptr;
    if (message == nullptr) continue;
    const bool is_own = message->hex_id.starts_with(expected_id);
    has_self_test = has_self_test || (is_own && message->self_test == true);
    // Another Hex ID than the label's may be a slip of the typing.
    if (message->self_test != true)
      findings.push_back(found(limit, is_own ? Verdict::fail : Verdict::inconclusive,
                               phrase("{} sent a distress burst at {:.3f} s.", message->hex_id, event.t_s))
                             .at(event.t_s));
  }
  if (!findings.empty()) return worst(findings);
  for (const Band band : {Band::homer, Band::ais}) {
    for (const Event* signal : evidence.own(band)) {
      if (signal->valid() && !any_within(evidence.bursts, {signal->t_s - 20, signal->end_s() + 20}))
        return found(limit, Verdict::inconclusive,
                     phrase("A beacon's {} signal came at {:.3f} s, with no burst. Find out whose it is.",
                            info(band).name, signal->t_s))
            .at(signal->t_s);
    }
  }
  // The first burst comes within 2 minutes (EPIRB 2.2), and no two are further apart than 125 s.
  return doubt_on_silence(evidence, limit, Band::satellite, 127)
      .value_or(found(limit, Verdict::pass,
                      has_self_test ? phrase("Its self-test shows that the radio hears it.")
                                    : phrase("Silence counts only if the radio can hear this beacon; show "
                                             "that with another test in the same place.")));
}

Check check_no_fix_silence(const Evidence& evidence) {
  const Limit& limit = limit_for("activation.no_fix_silence");
  if (evidence.pulses.empty() && !evidence.ais_is_ambiguous)
    return doubt_on_silence(evidence, limit, Band::ais, 315).value_or(found(limit, Verdict::pass));
  const bool has_fix = std::ranges::any_of(evidence.pulses, [](const Event* pulse) {
    return pulse->ais()->report && pulse->ais()->report->position;
  });
  if (has_fix || evidence.ais_is_ambiguous)
    return found(limit, Verdict::inconclusive,
                 phrase("A beacon found a fix, or several were heard; repeat in a shielded place."));
  if (std::ranges::none_of(evidence.pulses,
                           [](const Event* pulse) { return pulse->ais()->report.has_value(); }))
    return found(limit, Verdict::inconclusive,
                 phrase("Only texts came, as in a plain self-test; run a GNSS self-test."));
  return found(limit, Verdict::fail, phrase("It sent AIS without a position."))
      .at(evidence.pulses.front()->t_s);
}

std::optional<Check> check_cancellation_signals(const Evidence& evidence) {
  Events messages = evidence.bursts;
  std::erase_if(messages, [](const Event* burst) { return !burst->beacon()->cancellation; });
  if (messages.size() < 2 || !evidence.is_second_generation()) return std::nullopt;
  const Interval cancelling = {messages.front()->t_s, messages.back()->t_s};
  Checks findings;
  if (!evidence.stretches.empty())
    findings.push_back(check_signal_in_cancellation(evidence, Band::homer, cancelling, 4));
  if (!evidence.pulses.empty())
    findings.push_back(check_signal_in_cancellation(evidence, Band::ais, cancelling, 54));
  return worst_if_any(findings);
}

}  // namespace bb
