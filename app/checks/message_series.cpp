#include "app/checks/message_series.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/model/beacon_identity.h"
#include "blocks/sgb/codec.h"

namespace bb {
namespace {

uint64_t rotating_field_in(const Event* burst) { return sgb::rotating_field_of(burst->beacon()->bits); }

Check fail_at(const Limit& limit, const Event& burst, const Phrase& fault) {
  return found(limit, Verdict::fail, phrase("The burst at {:.3f} s {}.", burst.t_s, fault)).at(burst.t_s);
}

/// T.018 Table 3.10
bool may_send(const BeaconMessage& message, uint64_t field) {
  if (field == sgb::kNationalField || message.kind == BeaconKind::system) return true;
  if (message.cancellation) return message.self_test != true;
  if (message.kind == BeaconKind::elt_dt) return field == sgb::kInFlightField;
  if (message.kind != BeaconKind::rls) return field == sgb::kObjectiveField;
  return field == sgb::kReturnLinkField || field == sgb::kTwoWayField ||
         (field == sgb::kObjectiveField && message.self_test != true);
}

/// Where field 0 or 1 contradicts the position (T.018 Tables 3.3 and 3.4); empty if it does not.
Phrase contradiction_in(const BeaconMessage& message) {
  const auto status = number_in(message, "gnss_status");
  // A self-test's position is the default whatever the receiver knows.
  if (!status || (message.self_test == true && !message.position)) return Phrase();
  const bool has_altitude = number_in(message, "altitude") != 1023;
  if (!message.position)
    return *status != 0 || has_altitude ? phrase("has no position, but reports a fix or an altitude")
                                        : Phrase();
  if (number_in(message, "position_age_minutes") == 2047)
    return phrase("has a position, but reports that it has never had one");
  return *status == 1 && has_altitude ? phrase("reports an altitude from a 2D fix") : Phrase();
}

/// The beacon keeps its time since activation to 10 minutes (T.018 4.5.6).
Phrase elapsed_time_fault(const Evidence& evidence, const Event& burst) {
  const auto hours = number_in(*burst.beacon(), "elapsed_hours");
  const std::optional<double> on_s = evidence.options.switch_on_s;
  if (!hours || !on_s || burst.t_s < *on_s || burst.beacon()->self_test == true) return Phrase();
  const auto due = [&](double slack_s) {
    return std::clamp<int64_t>((burst.t_s - *on_s + slack_s) / 3600, 0, 63);
  };
  return *hours >= due(-600) && *hours <= due(600)
             ? Phrase()
             : phrase("reports {} h since activation, where {} h have passed", *hours, due(0));
}

std::optional<Check> find_missed_turn(const Evidence& evidence, const Limit& limit) {
  for (const Events& run : consecutive_bursts(evidence)) {
    if (starts_at_switch_on(evidence, run) && rotating_field_in(run[0]) == sgb::kObjectiveField)
      return fail_at(limit, *run[0], phrase("is the first, and should carry the return link's field"));
    for (size_t i = 1; i < run.size(); ++i) {
      if ((rotating_field_in(run[i]) == sgb::kObjectiveField) ==
          (rotating_field_in(run[i - 1]) == sgb::kObjectiveField))
        return fail_at(limit, *run[i], phrase("does not alternate the return link's field with field 0"));
    }
  }
  return std::nullopt;
}

Check check_rotating_fields(const Evidence& evidence) {
  const Limit& limit = evidence.limit("sgb.rotating_field");
  for (const Event* burst : evidence.bursts) {
    const BeaconMessage& message = *burst->beacon();
    Phrase fault = may_send(message, rotating_field_in(burst))
                       ? contradiction_in(message)
                       : phrase("carries field {}, which this kind of beacon does not send in this mode",
                                rotating_field_in(burst));
    if (fault.empty()) fault = elapsed_time_fault(evidence, *burst);
    if (!fault.empty()) return fail_at(limit, *burst, fault);
  }
  // A national authority sets its own schedule.
  const bool alternates = evidence.beacon()->kind == BeaconKind::rls &&
                          std::ranges::count(evidence.bursts, sgb::kNationalField, rotating_field_in) == 0;
  return (alternates ? find_missed_turn(evidence, limit) : std::nullopt)
      .value_or(found(limit, Verdict::pass));
}

std::optional<Check> check_operator(const Evidence& evidence) {
  const Limit& limit = evidence.limit("fgb.operator");
  const auto names = [](const Event* burst) { return names_operator(*burst->beacon()); };
  const auto lacks = [&](const Event* burst) {
    return burst->beacon()->second_field == SecondField::good && !names(burst);
  };
  const bool was_named = std::ranges::any_of(evidence.bursts, names);
  // A3.3.8.1 pairs the aircraft's address with the operator.
  const bool is_due = was_named || number_in(*evidence.beacon(), "identity_type") == 0;
  for (const Event* burst : evidence.bursts) {
    if (is_due && burst->beacon()->self_test == true && !burst->beacon()->position && lacks(burst))
      return fail_at(limit, *burst, phrase("is a self-test, but does not name the operator"));
  }
  if (!was_named) return std::nullopt;
  for (const Events& run : consecutive_bursts(evidence)) {
    for (size_t i = 3; i < run.size(); ++i) {
      if (run[i]->t_s - run[i - 3]->t_s < 15.5 &&
          std::ranges::all_of(std::span(run).subspan(i - 3, 4), lacks))
        return fail_at(limit, *run[i], phrase("is the fourth in a row that does not name the operator"));
    }
  }
  return found(limit, Verdict::pass);
}

/// A self-test at this place among the bursts is lawful only if the beacon had been switched off.
Verdict judge_self_test_after_distress(const Evidence& evidence, size_t place) {
  const Events& bursts = evidence.bursts;
  const auto gap_s = [&](size_t from, size_t to) { return bursts[to]->t_s - bursts[from]->t_s; };
  if (keeps_period(evidence, gap_s(place - 1, place)) && keeps_period(evidence, gap_s(place, place + 1)))
    return Verdict::fail;
  // Longer than two of the longest periods.
  if (bursts[place + 1]->beacon()->self_test == true || gap_s(place - 1, place + 1) > 255)
    return Verdict::pass;
  if (!evidence.is_second_generation() && evidence.beacon()->kind != BeaconKind::elt_dt)
    return keeps_period(evidence, gap_s(place - 1, place + 1)) ? Verdict::fail : Verdict::inconclusive;
  // A staged schedule shows a fresh start.
  if (place + 2 >= bursts.size()) return Verdict::inconclusive;
  if (gap_s(place + 1, place + 2) < 5.5 && gap_s(place - 1, place + 1) > 5.5) return Verdict::pass;
  // A gap may hide a burst of that start, or stretch its interval.
  return evidence.heard(Band::satellite, {bursts[place + 1]->t_s, bursts[place + 2]->t_s})
             ? Verdict::fail
             : Verdict::inconclusive;
}

std::optional<Check> check_acknowledgement(const Evidence& evidence) {
  const Limit& limit = evidence.limit("beacon.acknowledgement");
  std::optional<Check> check;
  for (const Events& run : consecutive_bursts(evidence)) {
    bool has_come = false;
    for (const Event* burst : run) {
      const BeaconMessage& message = *burst->beacon();
      const auto received = number_in(message, "received_type1");
      if (!received || message.second_field == SecondField::missing) continue;
      if (has_come && received == 0)
        return fail_at(limit, *burst, phrase("no longer reports the acknowledgement"));
      if (received == 1 && !has_come)
        check = found(limit, Verdict::pass, phrase("It is first reported at {:.3f} s.", burst->t_s))
                    .at(burst->t_s);
      has_come = received == 1;
    }
  }
  return check;
}

}  // namespace

void add_message_series_checks(const Evidence& evidence, Checks& checks) {
  if (evidence.beacon() == nullptr) return;
  const BeaconKind kind = evidence.beacon()->kind;
  if (evidence.is_second_generation()) {
    checks.push_back(check_rotating_fields(evidence));
  } else if (kind == BeaconKind::elt_dt) {
    add_if_any(check_operator(evidence), checks);
  }
  if (kind == BeaconKind::rls) add_if_any(check_acknowledgement(evidence), checks);
}

std::optional<Check> check_mode(const Evidence& evidence) {
  const Limit& limit = evidence.limit("beacon.mode");
  const Events& bursts = evidence.bursts;
  const auto is_test = [&](size_t i) { return bursts[i]->beacon()->self_test == true; };
  Checks findings;
  for (size_t i = 1; i < bursts.size(); ++i) {
    if (is_test(i - 1) || bursts[i - 1]->beacon()->cancellation) continue;
    if (!is_test(i)) {
      if (findings.empty()) findings.push_back(found(limit, Verdict::pass));
      continue;
    }
    const Verdict verdict =
        i + 1 < bursts.size() ? judge_self_test_after_distress(evidence, i) : Verdict::pass;
    if (verdict == Verdict::pass) continue;
    Check& check = findings.emplace_back(fail_at(
        limit, *bursts[i], phrase("is a self-test among distress bursts, and satellites would ignore it")));
    check.verdict = verdict;
    if (check.is_open())
      check.because(
          phrase("That is lawful if the beacon was switched off for it; repeat with the beacon left on."));
  }
  return worst_if_any(findings);
}

}  // namespace bb
