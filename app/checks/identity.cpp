#include "app/checks/identity.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/checks/fitting.h"
#include "app/model/beacon_identity.h"
#include "blocks/sgb/codec.h"

namespace bb {
namespace {

Check compare_with_label(const Limit& limit, const std::string& label, const std::string& sent) {
  return label == sent ? found(limit, Verdict::pass)
                       : found(limit, Verdict::fail,
                               phrase("The label says {}, but the beacon sends {}.", label, sent));
}

Check compare_mmsi(const Evidence& evidence, const Limit& limit, int expected) {
  const BeaconMessage& message = *evidence.beacon();
  const auto digits = [](int mmsi) { return fmt::format("{:09}", mmsi); };
  // A label may give the ship's MMSI, or the identity of the beacon's own AIS.
  const bool is_of_device = ais::station_of(expected) != ais::Station::other;
  if (is_of_device && !evidence.pulses.empty())
    return compare_with_label(limit, digits(expected), digits(evidence.pulses.front()->ais()->mmsi));
  if (is_of_device)
    return not_observed(limit, phrase("{} is an AIS identity, and no AIS message was read from the beacon.",
                                      digits(expected)));
  if (message.mmsi) return compare_with_label(limit, digits(expected), digits(*message.mmsi));
  return found(limit, Verdict::inconclusive,
               phrase("The label says {}, but the message holds no MMSI; compare the Hex ID instead.",
                      digits(expected)));
}

Check compare_call_sign(const BeaconMessage& message, const Limit& limit, const std::string& expected) {
  const BeaconIdentity identity = identity_in(message);
  const std::string& sent = identity.call_sign.empty() ? identity.aircraft_registration : identity.call_sign;
  if (sent.empty())
    return found(limit, Verdict::inconclusive,
                 phrase("The label says {}, but the message holds no call sign; compare the Hex ID instead.",
                        expected));
  // A registration is written with its hyphen or without.
  const auto bare = [](std::string text) {
    std::erase_if(text, [](char character) { return character == '-' || character == ' '; });
    return text;
  };
  return bare(sent) == bare(expected) ? found(limit, Verdict::pass)
                                      : compare_with_label(limit, expected, sent);
}

Check check_coded_homer(const Evidence& evidence) {
  const Limit& limit = evidence.limit("homer.as_coded");
  if (evidence.beacon()->device == Device::ship_security)
    return found(limit, Verdict::fail,
                 phrase("A homer was heard, but a ship security beacon may have none."));
  for (const Event* burst : evidence.bursts) {
    // The second generation's bit lawfully falls to 0 if its homer stops.
    const bool is_beside = !evidence.is_second_generation() || burst->beacon()->self_test == true ||
                           evidence.stretches.back()->end_s() > burst->end_s();
    if (is_beside && !burst->beacon()->cancellation && homer_coded_in(*burst) == Fit::absent)
      return found(limit, Verdict::fail,
                   phrase("A homer was heard, but the message says that there is none."))
          .at(burst->t_s);
  }
  return found(limit, Verdict::pass);
}

Check check_coded_ais(const Evidence& evidence) {
  const Limit& limit = evidence.limit("ais.as_coded");
  const int mmsi = evidence.pulses.front()->ais()->mmsi;
  const auto digits = sgb::ais_id_of(*evidence.beacon());
  if (digits == mmsi % 10000) return found(limit, Verdict::pass);
  return found(limit, Verdict::fail,
               digits ? phrase("AIS comes from {}, but the message says that its identity ends in {:04}.",
                               mmsi, *digits)
                      : phrase("AIS comes from {}, but the message says that there is none.", mmsi));
}

}  // namespace

Check check_mmsi(const Evidence& evidence) {
  Limit limit = limit_for("ais.identity");
  if (!evidence.options.expected_mmsi) limit.rule = N_("one station");
  if (evidence.pulses.empty()) return not_observed(limit, phrase("No AIS message was read from it."));
  const int mmsi = evidence.pulses.front()->ais()->mmsi;
  if (const auto expected = evidence.options.expected_mmsi) {
    return *expected == mmsi ? found(limit, Verdict::pass)
                             : found(limit, Verdict::fail,
                                     phrase("The label says {:09}, but the station that was heard is {:09}.",
                                            *expected, mmsi));
  }
  if (evidence.other_mmsis.empty())
    return found(
        limit, Verdict::pass,
        phrase("One station was heard. To compare it with its label, give {}.", setting::kExpectedMmsi));
  return found(limit, Verdict::inconclusive,
               plural("{1:09} was judged, but {0} more was heard; say which is under test with {2}.",
                      "{1:09} was judged, but {0} more were heard; say which is under test with {2}.",
                      evidence.other_mmsis.size(), mmsi, setting::kExpectedMmsi));
}

Check check_identity(const Evidence& evidence) {
  Limit limit = evidence.limit("beacon.identity");
  const CheckOptions& label = evidence.options;
  if (label.expected_id.empty() && !label.expected_mmsi && label.expected_call_sign.empty())
    limit.rule = N_("one beacon");
  if (evidence.beacon() == nullptr) return not_observed(limit, phrase("No 406 MHz message was read."));
  const std::string& id = evidence.beacon()->hex_id;
  Checks findings;
  if (!label.expected_id.empty())
    findings.push_back(id.starts_with(label.expected_id) ? found(limit, Verdict::pass)
                                                         : compare_with_label(limit, label.expected_id, id));
  if (label.expected_mmsi) findings.push_back(compare_mmsi(evidence, limit, *label.expected_mmsi));
  if (!label.expected_call_sign.empty())
    findings.push_back(compare_call_sign(*evidence.beacon(), limit, label.expected_call_sign));
  if (!findings.empty() && (evidence.other_ids.empty() || !label.expected_id.empty())) return worst(findings);
  if (evidence.other_ids.empty())
    return found(
        limit, Verdict::pass,
        phrase("One beacon was heard. To compare it with its label, give {}.", setting::kExpectedId));
  return found(limit, Verdict::inconclusive,
               phrase("{} was judged, but {} was heard too; say which is under test with {}.", id,
                      fmt::to_string(fmt::join(evidence.other_ids, ", ")), setting::kExpectedId));
}

void add_coding_agreement(const Evidence& evidence, Checks& checks) {
  if (evidence.beacon() == nullptr) return;
  if (!evidence.stretches.empty() && homer_coded_in(*evidence.bursts.front()) != Fit::unknown)
    checks.push_back(check_coded_homer(evidence));
  // Bits 124 to 137 speak only of an identity that begins 974.
  if (!evidence.pulses.empty() && field_in(*evidence.beacon(), "ais_id") &&
      ais::station_of(evidence.pulses.front()->ais()->mmsi) == ais::Station::epirb)
    checks.push_back(check_coded_ais(evidence));
}

}  // namespace bb
