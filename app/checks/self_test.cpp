#include "app/checks/self_test.h"

#include <algorithm>

#include "app/checks/ais_checks.h"
#include "app/checks/followed.h"
#include "app/checks/position.h"
#include "app/checks/presence.h"
#include "app/checks/self_test_bounds.h"
#include "app/model/beacon_identity.h"
#include "blocks/fgb/codec.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/layout.h"

namespace bb {
namespace {

/// Two signals that lie nearer than this are of one self-test.
constexpr double kOneSelfTestS = 2.2;
const Phrase kApart = phrase("The bands were heard in different self-tests; hear them all in one.");
const Phrase kNoBurst = phrase("No 406 MHz message was read.");

/// A count can be passed only if nothing could have gone unheard.
Check unless_gapped(const Evidence& evidence, Band band, Check check) {
  // One radio hears a band only in its turn, and a recording with no start time cannot be laid against the
  // rest of the self-test. Too few need room for more.
  const bool is_timed = evidence.shares_time();
  if (const Events& own = evidence.own(band); (evidence.was_followed() || !is_timed) && !own.empty()) {
    const double room_s = check.verdict == Verdict::fail ? 2.1 : 0;
    const bool is_watched = room_s == 0 && evidence.was_followed() &&
                            was_watched(evidence, band, {own.front()->end_s(), own.back()->t_s});
    if (is_watched || evidence.heard(band, {own.front()->t_s - room_s, own.back()->end_s() + room_s}))
      return check.because(
          is_timed
              ? phrase("The band was heard only in its turn.")
              : phrase(
                    "The recordings have no common time, so this band's is taken to hold its whole part."));
  }
  if (is_timed && evidence.heard(band, self_test_window(evidence, band))) return check;
  return not_observed(check.limit, phrase("{} was not heard as I and Q throughout the self-test; start "
                                          "earlier, stop later and leave no gaps.",
                                          info(band).name));
}

Check check_burst(const Evidence& evidence, const Limit& limit) {
  if (evidence.bursts.empty()) return not_observed(limit, kNoBurst);
  for (const Event* burst : evidence.bursts) {
    if (burst->beacon()->self_test == true) continue;
    return found(limit, Verdict::fail,
                 phrase("The burst at {:.3f} s is a normal one, which would raise an alert.", burst->t_s))
        .at(burst->t_s);
  }
  // The rule of one burst begins with certificate 106. Models so old have a user protocol.
  const BeaconMessage& message = *evidence.beacon();
  if (evidence.bursts.size() > 1 && !evidence.is_second_generation() &&
      message.kind == BeaconKind::ordinary && evidence.outfit.rules != Rules::epirb) {
    const auto certificate = number_in(message, "tac");
    if (certificate && *certificate < 106)
      return found(limit, Verdict::pass, phrase("A model of this age may send more than one."));
    if (!certificate && message.bits.bit(26) && !message.test_protocol)
      return found(
          limit, Verdict::inconclusive,
          sentences(
              {phrase("{} bursts were sent.", evidence.bursts.size()),
               phrase(
                   "That is lawful only for a model with a certificate before number 106; see its label.")}));
  }
  if (evidence.bursts.size() > 1)
    return found(limit, Verdict::fail, phrase("{} bursts were sent.", evidence.bursts.size()));
  // A second burst could follow at once, while a radio that has gone on to the next band is deaf to it.
  if (const Event& burst = *evidence.bursts.front();
      evidence.was_followed() && !evidence.heard(Band::satellite, {burst.end_s() - 0.1, burst.end_s() + 1.4}))
    return not_observed(
        limit, phrase("The radio left 406 MHz after the burst, so a second one could have gone unheard."));
  return unless_gapped(evidence, Band::satellite, found(limit, Verdict::pass));
}

Check judge_order(const Evidence& evidence) {
  const Limit& limit = evidence.limit("self_test.order");
  Events sent;
  for (const Events* events :
       {&evidence.stretches, &evidence.pulses, &evidence.stretches_243, &evidence.bursts})
    sent.insert(sent.end(), events->begin(), events->end());
  if (!evidence.shares_time())
    return not_observed(
        limit, phrase("The recordings have no common time; record with start times, as SigMF does."));
  if (!sent.empty() && evidence.extent()->length_s() > kLongestSelfTestS) return not_observed(limit, kApart);
  std::optional<Check> doubt;
  for (size_t i = 1; i < sent.size(); ++i) {
    const Event& before = *sent[i - 1];
    const Event& after = *sent[i];
    // A radio that hops meets the bands in its own order, perhaps in two self-tests.
    const bool is_doubtful =
        after.t_s < before.t_s
            ? before.t_s > after.end_s() + kOneSelfTestS &&
                  !evidence.heard(before.band(), {after.t_s, after.t_s})
            : after.t_s > before.end_s() + 3 && !evidence.heard(after.band(), {before.t_s, after.t_s});
    if (before.band() != after.band() && evidence.was_followed() && is_doubtful)
      return not_observed(limit, kApart);
    // Both homers may come from one oscillator, and so together.
    const bool are_homers = is_homer(before.band()) && is_homer(after.band());
    const double slack_s = slack_between_s(before, after);
    if (before.band() == after.band() || (are_homers && overlap_s(before, after) > slack_s)) continue;
    if (std::abs(after.t_s - before.t_s) < slack_s ||
        (are_homers && after.t_s < before.t_s && overlap_s(before, after) > -slack_s)) {
      doubt = order_in_doubt(limit, before, after);
    } else if (after.t_s < before.t_s) {
      return found(limit, Verdict::fail,
                   phrase("{} comes at {:.3f} s, before {} at {:.3f} s.", info(after.band()).name, after.t_s,
                          info(before.band()).name, before.t_s));
    }
  }
  if (std::ranges::any_of(evidence.bands(), [&](Band band) { return evidence.own(band).empty(); }))
    return not_observed(limit, phrase("All its signals must be read."));
  const Check check = doubt.value_or(found(limit, Verdict::pass));
  // The other message may have come out of turn, and unheard.
  return evidence.pulses.size() == 1 && !evidence.was_followed() ? unless_gapped(evidence, Band::ais, check)
                                                                 : check;
}

/// Where no one self-test was heard on every band, each is laid against its own burst.
std::optional<Check> order_by_bursts(const Evidence& evidence) {
  const Limit& limit = evidence.limit("self_test.order");
  std::optional<Band> last;
  double last_s = -kNoBound;
  for (const Band band : {Band::homer, Band::ais, Band::homer_243, Band::satellite}) {
    if (evidence.outfit.on(band) == Fit::absent) continue;
    if (evidence.own(band).empty()) return std::nullopt;
    const auto first_s = time_from_burst_s(evidence, *evidence.own(band).front());
    if (!first_s) return std::nullopt;
    // Two self-tests are not timed quite alike, and both homers may come together.
    if (last && *first_s < last_s - 0.3)
      return found(limit, Verdict::fail, phrase("{} comes before {}.", info(band).name, info(*last).name));
    if (last && *first_s < last_s && !(is_homer(band) && is_homer(*last))) return std::nullopt;
    last = band;
    last_s = *first_s + evidence.own(band).back()->t_s - evidence.own(band).front()->t_s;
  }
  return found(limit, Verdict::pass,
               phrase("The bands were heard in two self-tests, each against its burst."));
}

/// Where a band was heard again in a second self-test, the first may yet show the order.
Check check_order(const Evidence& evidence) {
  Check check = judge_order(evidence);
  if (check.verdict != Verdict::not_observed || evidence.first_hearings.empty()) return check;
  Evidence first = evidence;
  for (const auto& [band, events] : evidence.first_hearings) first.own(band) = events;
  check = judge_order(first);
  const bool has_two_bursts = evidence.first_hearings.contains(Band::satellite);
  return check.verdict == Verdict::not_observed && has_two_bursts ? order_by_bursts(evidence).value_or(check)
                                                                  : check;
}

Check check_homer_length(const Evidence& evidence) {
  Limit limit = evidence.limit("self_test.homer_length");
  if (evidence.stretches.empty()) return not_observed(limit, phrase("No swept homer was read."));
  Measurement length_s;
  std::optional<Measurement> rate;
  for (const Event* stretch : evidence.stretches) {
    length_s = length_s.shifted(stretch->duration_s)
                   .widened(std::hypot(stretch->start_uncertainty_s, stretch->end_uncertainty_s));
    if (!rate) rate = stretch->measurement(Quantity::sweep_rate_hz);
  }
  const bool counts_sweeps = limit.scope == Scope::epirb;
  if (counts_sweeps && rate && 3 / rate->low() > limit.high) {
    limit.high = std::max(limit.high, 3 / rate->value);
    length_s = length_s.widened(3 / rate->low() - 3 / rate->value);
  }
  Check check = judge(limit, length_s);
  if (counts_sweeps && check.verdict == Verdict::fail && !rate && length_s.low() <= 1.5)
    return not_observed(limit, phrase("The sweep rate, which sets the limit, was not measured."));
  if (check.verdict == Verdict::fail) return check;
  if (evidence.stretches.front()->cut_at_start || evidence.stretches.back()->cut_at_end) {
    return not_observed(limit, phrase("The recording cuts the homer; start earlier and stop later."));
  }
  return unless_gapped(evidence, Band::homer,
                       check.because(check.verdict == Verdict::inconclusive
                                         ? phrase("The beacon uses all the time that it is allowed.")
                                         : Phrase()));
}

/// Too few messages are a failure only if the others could have been heard and read.
Check too_few(const Evidence& evidence, const Limit& limit, const Phrase& reason) {
  if (!evidence.unread_pulses.empty() || evidence.ais_is_ambiguous) {
    return found(
        limit, Verdict::inconclusive,
        sentences({reason, phrase("A frame could not be read or placed; repeat in a shielded place.")}));
  }
  return unless_gapped(evidence, Band::ais, found(limit, Verdict::fail, reason));
}

Check check_test_messages(const Evidence& evidence) {
  const Limit& limit = limit_for("self_test.ais_messages");
  const Events& pulses = evidence.pulses;
  if (pulses.empty()) return not_observed(limit, phrase("No AIS message was read from the beacon."));
  Check check = found(limit, Verdict::pass);
  int ids = 0;
  for (const Event* pulse : pulses) {
    const std::string text = pulse->ais()->text.value_or("");
    const auto id = text.starts_with('O') ? std::nullopt : hex_id_in(text);
    if (!id && !text.starts_with("EPIRB TEST")) {
      const Phrase content =
          pulse->ais()->text ? verbatim('"' + text + '"') : phrase("message {}", pulse->ais()->type);
      return found(limit, Verdict::fail,
                   phrase("{} at {:.3f} s is neither \"EPIRB TEST\" nor the Hex ID.", content, pulse->t_s))
          .at(pulse->t_s);
    }
    ids += id ? 1 : 0;
    check.because(suffix_warning(text, id ? text.find(*id) + id->size() : 10));
  }
  if (pulses.size() == 1) return too_few(evidence, limit, phrase("Only one of the two messages came."));
  if (pulses.size() > 2 || ids != 1)
    return found(limit, Verdict::fail,
                 phrase("{} messages came, {} of them with the Hex ID.", pulses.size(), ids));
  const ais::Channel channel = pulses[0]->ais()->channel;
  if (channel != ais::Channel::unknown && channel == pulses[1]->ais()->channel)
    return found(limit, Verdict::fail, phrase("Both messages came on one channel."));
  return unless_gapped(evidence, Band::ais, check);
}

/// A short self-test has none to read, unless it was the recording that ended.
bool second_field_is_unread(const Evidence& evidence) {
  const SecondField field = evidence.beacon()->second_field;
  return field == SecondField::bad ||
         (field == SecondField::missing && std::ranges::any_of(evidence.bursts, &Event::cut_at_end));
}

Check check_default_position(const Evidence& evidence) {
  const Limit& limit = evidence.limit("self_test.default_position");
  const BeaconMessage* message = evidence.beacon();
  if (message == nullptr) return not_observed(limit, kNoBurst);
  if (message->position) {
    return found(limit, Verdict::fail,
                 phrase("The burst gives {}. For a GNSS self-test, use {}.", to_string(*message->position),
                        setting::kGnssSelfTestPlan));
  }
  if (message->has_position_fault) {
    return found(limit, Verdict::fail, phrase("The position bits are not at their defaults."));
  }
  return second_field_is_unread(evidence)
             ? not_observed(limit, phrase("The second field, which holds position bits, was not read."))
             : found(limit, Verdict::pass);
}

Check check_rotating_field(const Evidence& evidence) {
  const Limit& limit = limit_for("self_test.rotating_field");
  if (evidence.beacon() == nullptr) return not_observed(limit, kNoBurst);
  const Bits& bits = evidence.beacon()->bits;
  // T.018 Table 3.10 gives some beacons another field to send.
  const uint64_t number = sgb::rotating_field_of(bits);
  const BeaconKind kind = evidence.beacon()->kind;
  if (number == sgb::kNationalField || (kind == BeaconKind::elt_dt && number == sgb::kInFlightField) ||
      (kind == BeaconKind::rls && (number == sgb::kReturnLinkField || number == sgb::kTwoWayField))) {
    return found(limit, Verdict::pass,
                 phrase("It sends field {}, as T.018 3.4 has this kind of beacon do.", number));
  }
  Phrases wrong;
  for (const Field& field : sgb::layout_of(bits)) {
    const bool is_prescribed = field.first >= 155 && field.coding != Coding::parity && field.key != "battery";
    if (is_prescribed && field.raw(bits) != field.default_raw) wrong.push_back(looked_up(field.label));
  }
  return wrong.empty() ? found(limit, Verdict::pass)
                       : found(limit, Verdict::fail, phrase("Not as prescribed: {}.", comma_list(wrong)));
}

/// What is wrong with a pulse at this place of a GNSS self-test's eight; empty if nothing is.
Phrase gnss_pulse_fault(const ais::Message& message, size_t place) {
  const std::string text = message.text.value_or("");
  if (place == 0)
    return text.starts_with("EPIRB TEST") ? Phrase() : phrase("should be message 14, \"EPIRB TEST\"");
  if (place == 7)
    return text.starts_with('T') && hex_id_in(text) ? Phrase()
                                                    : phrase("should be message 14, T and the Hex ID");
  if (message.type != 1 || !message.report || !message.report->comm_state)
    return phrase("should be a whole message 1");
  const ais::PositionReport& report = *message.report;
  if (report.status != ais::kStatusUndefined) return phrase("has status {} instead of 15", report.status);
  if (report.comm_state->slot_timeout != 0 || report.comm_state->sub_message != 0)
    return phrase("should have time-out 0 and sub-message 0");
  return report.position && report.time_stamp < 60 ? Phrase()
                                                   : phrase("has no fix, and without one no AIS may be sent");
}

Check check_gnss_messages(const Evidence& evidence) {
  const Limit& limit = limit_for("gnss_self_test.ais_messages");
  const Events& pulses = evidence.pulses;
  const BeaconMessage* beacon = evidence.beacon();
  const bool lacks_fix = beacon != nullptr && !beacon->position && !second_field_is_unread(evidence);
  if (lacks_fix && !pulses.empty())
    return found(limit, Verdict::fail, phrase("AIS was sent although the 406 MHz burst has no position."));
  if (lacks_fix)
    return unless_gapped(evidence, Band::ais,
                         found(limit, Verdict::pass, phrase("There was no fix, and AIS stayed silent.")));
  if (pulses.empty() && beacon == nullptr)
    return not_observed(limit, phrase("Nothing was read from the beacon."));
  if (pulses.size() > 8)
    return found(limit, Verdict::fail,
                 plural("{} message came instead of 8.", "{} messages came instead of 8.", pulses.size()));
  if (pulses.size() < 8) {
    // The recording must have had room for the rest, on either side of what it holds.
    const Interval seen =
        pulses.empty() ? *evidence.extent() : Interval{pulses.front()->t_s, pulses.back()->t_s};
    const bool has_first = !pulses.empty() && gnss_pulse_fault(*pulses.front()->ais(), 0).empty();
    const bool has_last = !pulses.empty() && gnss_pulse_fault(*pulses.back()->ais(), 7).empty();
    if (!evidence.heard(Band::ais,
                        {seen.begin_s - (has_first ? 0 : 2.1), seen.end_s + (has_last ? 0 : 2.1)})) {
      return not_observed(
          limit,
          phrase("AIS was not heard throughout the self-test; start earlier, stop later and leave no gaps."));
    }
    return too_few(evidence, limit,
                   plural("{} message came instead of 8.", "{} messages came instead of 8.", pulses.size()));
  }
  for (size_t place = 0; place < pulses.size(); ++place) {
    const ais::Message& message = *pulses[place]->ais();
    Phrase fault = gnss_pulse_fault(message, place);
    if (place > 0 && message.channel != ais::Channel::unknown &&
        message.channel == pulses[place - 1]->ais()->channel)
      fault = phrase("does not alternate the channel");
    if (!fault.empty())
      return found(limit, Verdict::fail,
                   phrase("Message {} of 8, at {:.3f} s, {}.", place + 1, pulses[place]->t_s, fault));
  }
  return unless_gapped(evidence, Band::ais,
                       found(limit, Verdict::pass, suffix_warning(*pulses[0]->ais()->text, 10)));
}

}  // namespace

void add_self_test_checks(const Evidence& evidence, Checks& checks) {
  Check order = check_order(evidence);
  doubt_if_homer_is_ambiguous(evidence, order);
  checks.insert(
      checks.end(),
      {order, check_homer_length(evidence), check_test_messages(evidence), check_ais_hex_id(evidence),
       check_burst(evidence, evidence.limit("self_test.burst")), check_default_position(evidence)});
  if (evidence.is_second_generation()) checks.push_back(check_rotating_field(evidence));
}

void add_gnss_self_test_checks(const Evidence& evidence, Checks& checks) {
  const Limit& position = evidence.limit("gnss_self_test.position");
  const BeaconMessage* beacon = evidence.beacon();
  const bool ais_has_fix = std::ranges::any_of(evidence.pulses, [](const Event* pulse) {
    return pulse->ais()->report && pulse->ais()->report->position;
  });
  checks.push_back(check_burst(evidence, evidence.limit("gnss_self_test.burst")));
  if (beacon == nullptr || (!beacon->position && second_field_is_unread(evidence))) {
    checks.push_back(not_observed(position, kNoBurst));
  } else if (evidence.outfit.gnss == Fit::absent) {
    checks.push_back(found(position, Verdict::not_applicable, phrase("No GNSS is fitted.")));
  } else if (beacon->position && fgb::has_default_offsets(*beacon)) {
    checks.push_back(found(position, Verdict::fail,
                           phrase("The position's offsets are at their default, so it may be {:.1f} km out.",
                                  rounding_m(*beacon) / 1000)));
  } else if (beacon->position &&
             (beacon->second_field == SecondField::bad || beacon->second_field == SecondField::missing)) {
    checks.push_back(
        not_observed(position, phrase("The second field, which holds position bits, was not read.")));
  } else if (beacon->position) {
    checks.push_back(found(position, Verdict::pass, verbatim(to_string(*beacon->position))));
  } else {
    checks.push_back(
        ais_has_fix
            ? found(position, Verdict::fail, phrase("AIS gives a position, but the 406 MHz burst does not."))
            : found(position, Verdict::inconclusive,
                    phrase("The beacon found no fix; repeat with a view of the sky, or a GNSS simulator.")));
  }
  checks.insert(checks.end(), {check_gnss_messages(evidence), check_ais_hex_id(evidence),
                               check_ais_position(evidence), check_slot_timing(evidence)});
}

}  // namespace bb
