// What the beacon's AIS messages say: its Hex ID, its position and its fix.
#include <algorithm>

#include "app/checks/ais_checks.h"
#include "app/checks/position.h"

namespace bb {
namespace {

constexpr int kNoFixStamp = 63;

const Phrase kNoReport = phrase("No AIS position report was read from the beacon.");

Events reports_of(const Evidence& evidence) {
  Events reports;
  std::ranges::copy_if(evidence.pulses, std::back_inserter(reports),
                       [](const Event* pulse) { return pulse->ais()->report.has_value(); });
  return reports;
}

const ais::PositionReport& report_in(const Event* pulse) { return *pulse->ais()->report; }

// The 406 MHz position may be five minutes old, and so may that of AIS.
constexpr double kAgeS = 300;

/// Nothing unless both give a position, and the two could come from one fix.
std::optional<Check> compare_positions(const Evidence& evidence, const Event& burst, const Event* pulse) {
  constexpr double kTwoFixesM = 100;
  const BeaconMessage& message = *burst.beacon();
  const ais::PositionReport& report = report_in(pulse);
  const double apart_s = evidence.timeline.share_time(burst, *pulse) ? std::abs(pulse->t_s - burst.t_s) : 0;
  if (!message.position || !report.position || apart_s > 2 * kAgeS) return std::nullopt;

  // With no speed given, the 3 knots of EPIRB 2.7 b.
  const double drift_m = report.speed_kn.value_or(3) * kMetresPerKnotSecond * (kAgeS + apart_s);
  const double apart_m = distance_m(*message.position, *report.position);
  Check check = judge(limit_for("ais.position").about(std::round(rounding_m(message) + kTwoFixesM + drift_m)),
                      {apart_m, 0.005 * apart_m + 0.2});
  if (check.verdict != Verdict::pass)
    check.because(
        phrase("406 MHz gives {}, and AIS {}.", to_string(*message.position), to_string(*report.position)));
  return check;
}

void keep_nearer(const std::optional<Check>& check, std::optional<Check>& nearest) {
  if (check && (!nearest || std::pair(check->verdict, check->value->value) <
                                std::pair(nearest->verdict, nearest->value->value)))
    nearest = check;
}

/// What is wrong with a report that has no current fix; empty if nothing is.
Phrase no_fix_fault(const ais::PositionReport& report, const ais::PositionReport* previous,
                    double lost_for_s) {
  constexpr double kHoldS = 4 * 3600 + 600;
  if (!report.position) {
    if (report.time_stamp != kNoFixStamp)
      return phrase("has no position, but time stamp {} instead of 63", report.time_stamp);
    return report.speed_kn || report.course_deg ? phrase("has no position, but a speed or a course")
                                                : Phrase();
  }
  if (report.time_stamp != kNoFixStamp) return Phrase();
  if (report.comm_state && report.comm_state->sync_state != 3)
    return phrase("has lost its fix, but its sync state is not 3");
  if (previous != nullptr && previous->time_stamp == kNoFixStamp && previous->position &&
      previous->position != report.position) {
    return phrase("has lost its fix, but its position moves");
  }
  // The last fix may be newer than the last report, so only a value that vanishes or goes on changing is
  // wrong.
  if (previous != nullptr && previous->position &&
      ((previous->speed_kn && !report.speed_kn) ||
       (previous->time_stamp == kNoFixStamp &&
        (previous->speed_kn != report.speed_kn || previous->course_deg != report.course_deg))))
    return phrase("has lost its fix, but does not keep its last speed and course");
  return lost_for_s > kHoldS ? phrase("still gives a position more than 4 hours after losing its fix")
                             : Phrase();
}

}  // namespace

Phrase suffix_warning(const std::string& text, size_t expected_size) {
  return text.size() > expected_size
             ? phrase("Warning: \"{}\" ends in an unknown \"{}\".", text, text.substr(expected_size))
             : Phrase();
}

Check check_test_burst(const Evidence& evidence) {
  const Limit& limit = limit_for("ais.test_burst");
  const Events pulses = ais_bursts(evidence).at(0);
  const std::string text = std::string(ais::station_name(evidence.station)) + " TEST";
  size_t texts = 0;
  for (size_t i = 0; i < pulses.size(); ++i) {
    const ais::Message& message = *pulses[i]->ais();
    const auto state = message.type == 1 && message.report ? message.report->comm_state : std::nullopt;
    const bool is_text = message.type == 14 && message.text.value_or("").starts_with(text);
    texts += is_text ? 1 : 0;
    Phrase fault;
    if (!is_text && !(state && message.report->status == ais::kStatusUndefined && state->slot_timeout == 0 &&
                      state->sub_message == 0))
      fault = phrase("is neither \"{}\" nor a message 1 with status 15 and a zero state", text);
    const bool is_timed = can_count_pulses(*pulses[0], *pulses[i]);
    const long place = is_timed ? std::lround((pulses[i]->t_s - pulses[0]->t_s) / 2) : static_cast<long>(i);
    if (message.channel != ais::Channel::unknown && (is_timed || pulses.size() == 8) &&
        (message.channel == pulses[0]->ais()->channel) != (place % 2 == 0))
      fault = phrase("does not alternate the channel");
    if (!fault.empty())
      return found(limit, Verdict::fail, phrase("The pulse at {:.3f} s {}.", pulses[i]->t_s, fault))
          .at(pulses[i]->t_s);
  }
  // The room in which those that are missing could have been.
  const double spare_s = std::max(0.0, 14.1 - (pulses.back()->t_s - pulses[0]->t_s));
  const Interval window = {pulses[0]->t_s - spare_s, pulses.back()->t_s + spare_s};
  if (pulses.size() < 8 && !evidence.heard(Band::ais, window))
    return not_observed(limit,
                        phrase("AIS was not heard throughout the test; start earlier and stop later."));
  if (pulses.size() < 8 && any_within(evidence.unread_pulses, window))
    return found(limit, Verdict::inconclusive,
                 phrase("A frame could not be read; repeat in a shielded place."));
  if (pulses.size() != 8 || texts == 0 || texts == 8)
    return found(limit, Verdict::fail,
                 plural("{} message came, {} with the text.", "{} messages came, {} of them with the text.",
                        pulses.size(), texts));
  return found(limit, Verdict::pass);
}

Check check_ais_hex_id(const Evidence& evidence) {
  const Limit& limit = limit_for("ais.hex_id");
  const std::string id =
      (evidence.beacon() != nullptr ? evidence.beacon()->hex_id : evidence.options.expected_id).substr(0, 15);
  Checks findings;
  for (const Event* pulse : evidence.pulses) {
    const std::string text = pulse->ais()->text.value_or("");
    const auto given = hex_id_in(text);
    if (!given) continue;
    if (id.empty())
      return not_observed(
          limit, phrase("AIS gives {}, but no 406 MHz message was read to compare it with.", *given));
    findings.push_back(
        *given == id
            ? found(limit, Verdict::pass, suffix_warning(text, text.find(id) + id.size()))
            : found(limit, Verdict::fail,
                    phrase("AIS gives {} at {:.3f} s, but the Hex ID is {}.", *given, pulse->t_s, id)));
    findings.back().at(pulse->t_s);
  }
  if (findings.empty())
    return not_observed(
        limit, phrase("No message 14 with a Hex ID was read; an active beacon sends one every 8 minutes."));
  return worst(findings);
}

Check check_ais_position(const Evidence& evidence) {
  Limit limit = limit_for("ais.position");
  const Events reports = reports_of(evidence);
  Checks findings;
  // Each burst must agree with some report, and each report with some burst.
  std::vector<std::optional<Check>> for_reports(reports.size());
  for (const Event* burst : evidence.bursts) {
    std::optional<Check> for_burst;
    for (size_t i = 0; i < reports.size(); ++i) {
      const std::optional<Check> check = compare_positions(evidence, *burst, reports[i]);
      keep_nearer(check, for_burst);
      keep_nearer(check, for_reports[i]);
    }
    if (for_burst) findings.push_back(for_burst->at(burst->t_s));
  }
  for (size_t i = 0; i < reports.size(); ++i) {
    if (!for_reports[i]) continue;
    Check& check = findings.emplace_back(for_reports[i]->at(reports[i]->t_s));
    const Event& last = *evidence.bursts.back();
    if (check.verdict == Verdict::fail && last.beacon()->self_test != true &&
        last.t_s < reports[i]->t_s + kAgeS)
      check.in_doubt(phrase("406 MHz has 5 minutes to follow a new fix; listen for longer."));
  }
  if (!findings.empty()) return worst(findings);
  limit.rule = N_("as on 406 MHz");
  if (reports.empty()) return not_observed(limit, kNoReport);
  if (evidence.bursts.empty())
    return not_observed(limit, phrase("No 406 MHz message was read to compare with."));
  return not_observed(limit,
                      phrase("406 MHz and AIS did not both give a position; let the beacon find a fix."));
}

Check check_position_update(const Evidence& evidence) {
  const Limit& limit = limit_for("ais.position_update");
  Events fixes = reports_of(evidence);
  std::erase_if(fixes, [](const Event* pulse) {
    return !report_in(pulse).position || report_in(pulse).time_stamp >= 60;
  });
  if (fixes.empty() || fixes.back()->t_s - fixes.front()->t_s < limit.high) {
    return not_observed(
        limit, phrase("This needs more than 5 minutes of AIS reports with a fix; listen for longer."));
  }
  Checks findings;
  const Event* since = fixes.front();
  const Event* moved = fixes.front();
  for (const Event* pulse : fixes) {
    const ais::PositionReport& report = report_in(pulse);
    if (report.position != report_in(since).position || report.time_stamp != report_in(since).time_stamp)
      since = pulse;
    // A new time stamp is no update while it reports more speed than a receiver at rest makes up.
    if (report.position != report_in(moved).position || report.speed_kn.value_or(0) < 1.5) moved = pulse;
    if (Check frozen = judge(limit, {pulse->t_s - moved->t_s, 0.02 + misalignment_s(*moved, *pulse)});
        frozen.verdict == Verdict::fail)
      findings.push_back(
          frozen.at(moved->t_s)
              .because(phrase("The position does not change, while the beacon reports {:.1f} kn.",
                              *report.speed_kn)));
    Check check =
        judge(limit, {pulse->t_s - since->t_s, 0.02 + misalignment_s(*since, *pulse)}).at(since->t_s);
    // A beacon at rest can find the same place at the same second of the minute.
    if (check.verdict == Verdict::fail && report.speed_kn.value_or(0) < 0.5)
      check.in_doubt(
          phrase("The position and its time stamp do not change, but the beacon is at rest; move it, or the "
                 "simulated fix."));
    findings.push_back(check);
  }
  const Check check = worst(findings);
  // A radio that hops reads one report a minute.
  const bool was_followed =
      evidence.hops() && std::ranges::adjacent_find(fixes, [](const Event* before, const Event* after) {
                           return after->t_s > before->t_s + 90;
                         }) == fixes.end();
  if (check.verdict == Verdict::pass && !was_followed &&
      !evidence.heard(Band::ais, {fixes.front()->t_s, fixes.back()->t_s})) {
    return not_observed(limit, kAisGapped);
  }
  return check;
}

std::optional<Check> check_first_fix(const Evidence& evidence) {
  constexpr double kDueS = 300;
  const Limit& limit = limit_for("ais.first_fix");
  const Events reports = reports_of(evidence);
  const auto first =
      std::ranges::find_if(reports, [](const Event* pulse) { return report_in(pulse).position.has_value(); });
  if (reports.empty()) return std::nullopt;
  if (first == reports.end())
    return not_observed(
               limit, phrase("The beacon found no fix; repeat with a view of the sky, or a GNSS simulator."))
        .not_required();
  const double on_s = evidence.options.switch_on_s.value_or(evidence.extent()->begin_s);
  if (first != reports.begin() && first[-1]->t_s > on_s + kDueS + 1 + first[-1]->alignment_s) {
    return found(limit, Verdict::fail,
                 phrase("The first position comes after {:.0f} s. If the beacon could not see the sky from "
                        "the start, repeat the test.",
                        (*first)->t_s - on_s))
        .at((*first)->t_s);
  }
  if (!evidence.options.switch_on_s) return std::nullopt;
  // A fix waits up to a minute for the next burst of reports.
  if ((*first)->t_s < on_s + kDueS + 60) return found(limit, Verdict::pass).at((*first)->t_s);
  return not_observed(limit, kAisGapped);
}

std::optional<Check> check_repeat_indicator(const Evidence& evidence) {
  const Limit& limit = limit_for("ais.repeat_indicator");
  if (evidence.pulses.empty()) return std::nullopt;
  const auto content = [](const Event* pulse) {
    return pulse->ais()->bits.slice(9, pulse->ais()->bits.size());
  };
  const auto repeats = [](const Event* pulse) { return pulse->ais()->bits.get(7, 8); };
  for (const Event* pulse : evidence.pulses) {
    if (repeats(pulse) == 0) continue;
    const bool is_copy = std::ranges::any_of(evidence.pulses, [&](const Event* other) {
      return repeats(other) == 0 && other->t_s < pulse->t_s && content(other) == content(pulse) &&
             power_db(*pulse) < power_db(*other) - 3;
    });
    Check check =
        found(limit, is_copy ? Verdict::inconclusive : Verdict::fail,
              phrase("The pulse at {:.3f} s has a repeat indicator of {}.", pulse->t_s, repeats(pulse)));
    return check.at(pulse->t_s)
        .because(is_copy ? phrase("It may come from a repeater; repeat in a shielded place.") : Phrase());
  }
  return found(limit, Verdict::pass);
}

std::optional<Check> check_no_fix(const Evidence& evidence) {
  const Limit& limit = limit_for("ais.no_fix");
  const Events reports = reports_of(evidence);
  if (reports.empty()) return std::nullopt;
  const Event* previous = nullptr;
  double fix_s = reports.front()->t_s;
  bool exercised = false;
  bool saw_loss = false;
  for (const Event* pulse : reports) {
    const ais::PositionReport& report = report_in(pulse);
    const bool follows = previous != nullptr && pulse->t_s - previous->t_s < 70;
    const bool has_fix = report.position && report.time_stamp != kNoFixStamp;
    if (has_fix || !follows) fix_s = pulse->t_s;
    saw_loss = has_fix || (saw_loss && follows);
    exercised = exercised || !has_fix;
    Phrase fault = no_fix_fault(report, follows ? &report_in(previous) : nullptr, pulse->t_s - fix_s);
    if (saw_loss && !report.position && report_in(previous).position && pulse->t_s - fix_s < 4 * 3600 - 600) {
      fault = phrase("drops its position {:.0f} s after its last fix, where it should hold it for 4 hours",
                     pulse->t_s - fix_s);
    }
    if (!fault.empty())
      return found(limit, Verdict::fail, phrase("The report at {:.3f} s {}.", pulse->t_s, fault))
          .at(pulse->t_s);
    previous = pulse;
  }
  return exercised ? std::optional(found(limit, Verdict::pass)) : std::nullopt;
}

}  // namespace bb
