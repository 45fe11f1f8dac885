#include "app/checks/approval.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/checks/position.h"
#include "app/model/beacon_identity.h"
#include "blocks/ais/test_traffic.h"

namespace bb {
namespace {

/// When its AIS first lay so far from this place, after this time; nothing if it never did.
std::optional<double> time_of_leaving(const Evidence& evidence, Position place, double from_s,
                                      double apart_m) {
  for (const Event* pulse : evidence.pulses) {
    const auto& report = pulse->ais()->report;
    if (pulse->t_s > from_s && report && report->position && distance_m(*report->position, place) > apart_m)
      return pulse->t_s;
  }
  return std::nullopt;
}

Check check_position_source(const BeaconMessage& message) {
  const Limit& limit = limit_for("external.source");
  const auto source = number_in(message, "position_source");
  if (message.generation == Generation::second || !source)
    return found(limit, Verdict::not_applicable,
                 phrase("This message does not say where its position is from."));
  return *source == 0 ? found(limit, Verdict::pass)
                      : found(limit, Verdict::inconclusive,
                              phrase("The message names the beacon's own receiver. Shield that from the sky, "
                                     "and test again."));
}

}  // namespace

std::optional<Check> check_protocol(const Evidence& evidence) {
  const BeaconMessage* message = evidence.beacon();
  if (message == nullptr) return std::nullopt;
  const Limit& limit = limit_for("beacon.protocol");
  if (message->device != Device::epirb && !(message->device == Device::unstated && message->test_protocol))
    return found(limit, Verdict::fail, phrase("It is not coded as an EPIRB."));
  const bool has_room =
      message->generation == Generation::second
          ? evidence.outfit.gnss != Fit::absent
          : message->second_field != SecondField::none || field_in(*message, "latitude").has_value();
  if (has_room) return found(limit, Verdict::pass);
  return message->test_protocol
             ? found(limit, Verdict::inconclusive, phrase("Its test protocol has no room for a position."))
                   .not_required()
             : found(limit, Verdict::fail, phrase("Its protocol has no room for a position."));
}

void add_test_coding_checks(const Evidence& evidence, Checks& checks) {
  const Limit& coding = limit_for("approval.test_coding");
  checks.push_back(
      evidence.beacon() == nullptr ? not_observed(coding, phrase("No 406 MHz message was read."))
      : evidence.beacon()->test_protocol
          ? found(coding, Verdict::pass)
          : found(coding, Verdict::fail,
                  phrase("It is coded for service. Do not activate it outside a shielded room.")));
  const Limit& identity = limit_for("approval.ais_identity");
  const int mmsi = evidence.pulses.empty() ? 0 : evidence.pulses.front()->ais()->mmsi;
  checks.push_back(mmsi == 0 ? not_observed(identity, phrase("No AIS message was read from it."))
                   : ais::is_test_beacon(mmsi)
                       ? found(identity, Verdict::pass)
                       : found(identity, Verdict::fail, phrase("It is {:09}.", mmsi)));
}

std::optional<Check> check_burst_position_update(const Evidence& evidence) {
  if (!evidence.shares_time()) return std::nullopt;
  const Limit& limit = limit_for("beacon.position_update");
  Checks findings;
  const Events& bursts = evidence.bursts;
  for (size_t first = 0, last = 0; first < bursts.size(); first = ++last) {
    const BeaconMessage& message = *bursts[first]->beacon();
    while (last + 1 < bursts.size() && bursts[last + 1]->beacon()->position == message.position) ++last;
    // The two positions may be a rounding and a fix's error apart without the beacon having moved.
    const auto left_s = message.position ? time_of_leaving(evidence, *message.position, bursts[first]->t_s,
                                                           2 * rounding_m(message) + 50)
                                         : std::nullopt;
    if (!left_s) continue;
    const double stale_s = std::max(0.0, bursts[last]->t_s - *left_s);
    // A fix that comes within 2 s of a burst may wait for the next.
    const Check check =
        judge(limit, Measurement::between(std::max(0.0, stale_s - 2), stale_s)).at(bursts[last]->t_s);
    if (check.verdict == Verdict::fail || (check.verdict == Verdict::pass && last + 1 < bursts.size()))
      findings.push_back(check);
  }
  if (findings.empty()) return std::nullopt;
  return worst(findings).because(
      phrase("That is how long a position was still sent after AIS had shown a newer one."));
}

void add_external_position_checks(const Evidence& evidence, Checks& checks) {
  const Limit& time = evidence.limit("external.first_position_s");
  const Limit& error = evidence.limit("external.position_error_m");
  Evidence located = evidence;
  std::erase_if(located.bursts, [](const Event* burst) { return !burst->beacon()->position; });
  checks.push_back(evidence.bursts.empty() ? not_observed(time, phrase("No 406 MHz message was read."))
                                           : check_start(located, time, Band::satellite));
  // The clock starts when the operator is told to switch on, and the first burst cannot have had a position
  // sooner.
  if (Check& check = checks.back();
      check.verdict == Verdict::fail && !located.bursts.empty() && located.bursts[0] == evidence.bursts[0])
    check.in_doubt(phrase("The first burst had it. If the beacon was switched on late, say when with {}.",
                          setting::kSwitchOn));
  if (!evidence.is_second_generation()) checks.back() = by_our_own_limit(checks.back());
  if (located.bursts.empty())
    return checks.push_back(not_observed(error, phrase("No burst had a position.")));
  const BeaconMessage& message = *located.beacon();
  const std::optional<TruePosition>& truth = evidence.options.true_position;
  checks.push_back(
      !truth ? not_observed(error, phrase("Say what position it was given, with {}.", setting::kTruePosition))
             : judge(error, {distance_m(*message.position, truth->position), truth->uncertainty_m}));
  // A user-location protocol rounds to 4 minutes of arc.
  if (Check& check = checks.back();
      check.value && check.verdict == Verdict::fail && check.value->low() < rounding_m(message))
    check =
        found(error, Verdict::not_applicable, phrase("Its protocol rounds the position by more than that."));
  checks.push_back(check_position_source(message));
}

}  // namespace bb
