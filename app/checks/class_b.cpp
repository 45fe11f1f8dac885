#include "app/checks/class_b.h"

#include <algorithm>

#include "app/checks/identity.h"
#include "app/checks/presence.h"
#include "app/checks/signal_checks.h"
#include "app/checks/test_signals.h"

namespace bb {
namespace {

Check check_present(const Evidence& evidence, bool has_report) {
  const Limit& limit = limit_for("class_b.present");
  if (has_report) return found(limit, Verdict::pass);
  if (!evidence.unread_pulses.empty())
    return found(limit, Verdict::inconclusive,
                 phrase("A frame could not be read; repeat at a better level."));
  // A minute of listening after switch-on, and the longer interval twice.
  const auto is_long = [](const Interval& heard) { return heard.length_s() > 440; };
  return std::ranges::any_of(evidence.timeline.coverage.heard(evidence.sought(Band::ais)), is_long)
             ? found(
                   limit, Verdict::fail,
                   phrase(
                       "None came in over 7 minutes. A unit without an MMSI or a fix rightly sends nothing."))
             : not_observed(limit, phrase("None was found; listen on both channels for over 7 minutes."));
}

Check check_carrier_sense_marks(const Events& reports) {
  const Limit& limit = limit_for("class_b.message");
  constexpr uint64_t kCarrierSenseState = 0b11100000000000000110;
  for (const Event* report : reports) {
    const Bits& bits = report->ais()->bits;
    if (bits.size() != 168 || field_of(report, "carrier_sense") != 1 ||
        bits.get(149, 168) != kCarrierSenseState)
      return found(limit, Verdict::fail,
                   phrase("The report at {:.3f} s lacks the length, the flag or the fixed state of a "
                          "carrier-sense unit.",
                          report->t_s))
          .at(report->t_s);
  }
  return found(limit, Verdict::pass);
}

/// Against the slots of the stations that it must follow, heard shortly before.
Check check_start_in_slot(const Evidence& evidence) {
  const Limit& limit = limit_for("class_b.start_s");
  constexpr double kRecentS = 12;
  Events sources;
  for (const Event& event : evidence.timeline.events) {
    if (event.ais() != nullptr && event.measurement(Quantity::slot_time_s) &&
        ais::is_sync_source(*event.ais()))
      sources.push_back(&event);
  }
  Checks findings;
  for (const Event* frame : evidence.pulses) {
    const auto on_s = frame->measurement(Quantity::rf_on_s);
    if (!on_s || sources.empty() || frame->t_s < sources.front()->t_s + 3 || evidence.is_disturbed(*frame))
      continue;
    Measurement early = {kNoBound, 0};
    Measurement late = {-kNoBound, 0};
    const auto t_of = [](const Event* source) { return source->t_s; };
    for (auto source = std::ranges::lower_bound(sources, frame->t_s - kRecentS, {}, t_of);
         source != sources.end() && (*source)->t_s < frame->t_s; ++source) {
      if ((*source)->source != frame->source) continue;
      const double apart_s = frame->t_s - (*source)->t_s;
      const Measurement start_s = on_s->shifted(std::remainder(apart_s, ais::kSlotS))
                                      .widened(1e-6 * evidence.options.clock_uncertainty_ppm * apart_s +
                                               misalignment_s(**source, *frame));
      // The nearest in time says most, but a source that disagrees with it widens the result.
      if (start_s.high() < early.high()) early = start_s;
      if (start_s.low() > late.low()) late = start_s;
    }
    if (std::isinf(early.value)) continue;
    Check check = judge(limit, Measurement::between(std::min(early.low(), late.low()),
                                                    std::max(early.high(), late.high())))
                      .at(frame->t_s);
    findings.push_back(check.because(
        check.verdict == Verdict::inconclusive
            ? phrase("Use a stronger signal, a better reference clock, and one steady source of slots.")
            : Phrase()));
  }
  return findings.empty() ? not_observed(limit, phrase("No base station or Class A station marked the slots; "
                                                       "give {}, or let the unit hear one.",
                                                       setting::kTransmitter))
                          : worst_of_many(findings);
}

/// Until the first command that changes what it sends.
Interval own_time(const ClassBTraffic& traffic) {
  Interval time = kWholeTest;
  for (const Event* command : traffic.commands) {
    if (command->ais()->type != 20) time.end_s = std::min(time.end_s, command->t_s);
  }
  if (!traffic.busy_runs.empty()) time.end_s = std::min(time.end_s, traffic.busy_runs[0][0]->t_s);
  for (const Event* report : traffic.sent(18, time)) {
    if (field_of(report, "assigned") == 1) time.begin_s = report->end_s();
  }
  return time;
}

Check check_report_interval(const ClassBTraffic& traffic, Interval time) {
  const Limit& parts = limit_for("class_b.report_interval");
  // The speed is sent in tenths, so 2.0 kn may be on either side of the rule; 0 stands for that.
  const auto due_s = [](const Event* report) {
    const auto speed_kn = report->ais()->report->speed_kn;
    return speed_kn && std::abs(*speed_kn - 2) < 0.01 ? 0 : ais::report_interval_s(speed_kn);
  };

  std::vector<Events> runs;
  for (const Event* report : traffic.sent(18, time)) {
    if (runs.empty() || due_s(report) != due_s(runs.back().back())) runs.emplace_back();
    runs.back().push_back(report);
  }
  Checks findings;
  for (Events& run : runs) {
    // It may take a report to follow a rise of speed, and 3 minutes to follow a fall.
    const double settled_s = run[0]->t_s + (due_s(run[0]) == ais::report_interval_s(3) ? 1 : 180);
    if (&run != &runs.front())
      std::erase_if(run, [&](const Event* report) { return report->t_s < settled_s; });
    if (run.size() < 2) continue;
    if (due_s(run[0]) > 0) {
      findings.push_back(traffic.judge_interval(parts, run, due_s(run[0])));
      continue;
    }
    const bool is_quick = run[1]->t_s - run[0]->t_s < 100;
    Check& check =
        findings.emplace_back(traffic.judge_interval(parts, run, ais::report_interval_s(is_quick ? 3 : 0)));
    if (check.verdict != Verdict::fail) continue;
    check.in_doubt(phrase("At 2.0 kn either interval is right; test it at another speed."));
  }
  if (findings.empty()) return traffic.judge_interval(parts, {}, traffic.usual_s);
  const Interval tail = {traffic.sent(18, time).back()->t_s,
                         std::min(time.end_s, traffic.evidence.timeline.coverage.extent().end_s)};
  if (tail.length_s() > 2 * traffic.usual_s + 10)
    findings.push_back(
        found(findings.back().limit, Verdict::inconclusive,
              phrase("No report came in the last {:.0f} s; was it switched off?", tail.length_s())));
  return worst(findings);
}

Check check_static_interval(const ClassBTraffic& traffic, Interval time) {
  // New data is sent at once, and its part B may be a minute behind its part A.
  if (const Event* changed = first_static_change(traffic))
    time.end_s = std::min(time.end_s, changed->t_s - 60);
  const Events parts = traffic.sent(24, time);
  const Events reports = traffic.sent(18, time);
  Check check = traffic.judge_interval(limit_for("class_b.static_interval"), parts, ais::kStaticIntervalS);
  if (reports.empty()) return check;
  const Interval tail = {parts.empty() ? reports.front()->t_s : parts.back()->t_s, reports.back()->t_s};
  if (tail.length_s() < check.limit.high + 10) return check;
  return traffic.static_silence(check.limit, tail);
}

Check check_static_pair(const ClassBTraffic& traffic, Interval time) {
  const Limit& limit = limit_for("class_b.static_pair");
  Checks findings;
  for (const Event* first : traffic.sent(24, time)) {
    const Events seconds = traffic.sent(24, {first->t_s, first->t_s + 180}, 1);
    const Interval due = {first->t_s, first->t_s + limit.high};
    if (!seconds.empty() && seconds[0]->t_s < due.end_s &&
        channel_hz(*seconds[0]) * channel_hz(*first) != 0 && channel_hz(*seconds[0]) != channel_hz(*first)) {
      findings.push_back(found(limit, Verdict::fail,
                               phrase("Part B is not on the channel of the part A at {:.3f} s.", first->t_s))
                             .at(first->t_s));
    } else if (!seconds.empty()) {
      findings.push_back(judge(limit, time_between_starts(*first, *seconds[0],
                                                          traffic.evidence.options.clock_uncertainty_ppm))
                             .at(first->t_s));
    } else if (due.end_s < std::min(time.end_s, traffic.reports.back()->t_s)) {
      findings.push_back(traffic.doubt(limit, due)
                             .value_or(found(limit, Verdict::fail,
                                             phrase("No part B follows the part A at {:.3f} s.", first->t_s)))
                             .at(first->t_s));
    }
  }
  return findings.empty()
             ? not_observed(limit, phrase("Both parts of a message 24 were not heard; listen for 7 minutes."))
             : worst(findings);
}

Check check_alternation(const ClassBTraffic& traffic, Interval time) {
  const Limit& limit = limit_for("class_b.alternation");
  int turns = 0;
  for (const int type : {18, 24}) {
    const Events frames = traffic.sent(type, time);
    for (size_t i = 1; i < frames.size(); ++i) {
      const double due_s =
          type == 24 ? ais::kStaticIntervalS : ais::report_interval_s(frames[i]->ais()->report->speed_kn);
      // One may have been left out between.
      if (channel_hz(*frames[i]) == 0 || frames[i]->t_s - frames[i - 1]->t_s > 1.5 * due_s) continue;
      if (channel_hz(*frames[i]) == channel_hz(*frames[i - 1])) {
        return traffic.doubt(limit, {frames[i - 1]->t_s, frames[i]->t_s})
            .value_or(found(limit, Verdict::fail,
                            phrase("The message {} at {:.3f} s is on the channel of the one before. A base "
                                   "station may once have told it so.",
                                   type, frames[i]->t_s)))
            .at(frames[i]->t_s);
      }
      ++turns;
    }
  }
  return turns >= 2 ? found(limit, Verdict::pass)
                    : not_observed(limit, phrase("Three reports in a row must be heard; listen for longer."));
}

}  // namespace

std::optional<ClassBTraffic> open_class_b_checks(const Evidence& evidence, Checks& checks) {
  const bool has_report = std::ranges::any_of(
      evidence.pulses, [](const Event* frame) { return frame->ais()->type == 18 && frame->ais()->report; });
  checks.insert(checks.end(), {check_present(evidence, has_report), check_mmsi(evidence)});
  if (!has_report) {
    if (const Events signals = ais_test_signals(evidence); !signals.empty())
      add_class_b_carrier_checks(evidence, signals, checks);
    return std::nullopt;
  }
  ClassBTraffic traffic(evidence);
  if (std::ranges::all_of(traffic.reports,
                          [](const Event* report) { return field_of(report, "carrier_sense") == 0; })) {
    checks.push_back(
        found(limit_for("class_b.message"), Verdict::inconclusive,
              phrase("It says that it is a SOTDMA unit, whose limits this plan does not hold.")));
    return std::nullopt;
  }
  return traffic;
}

void add_class_b_checks(const Evidence& evidence, Checks& checks) {
  const std::optional<ClassBTraffic> opened = open_class_b_checks(evidence, checks);
  if (!opened) return;
  const ClassBTraffic& traffic = *opened;
  checks.push_back(check_carrier_sense_marks(traffic.reports));
  Events measured = evidence.pulses;
  std::erase_if(measured, [](const Event* frame) { return frame->ais()->type < 18; });
  add_limits(evidence, measured,
             {"class_b.frequency_hz", "class_b.power_dbm", "class_b.ramp_up_s", "class_b.ramp_down_s",
              "class_b.mask_margin_db", "class_b.occupied_bandwidth_hz"},
             checks);
  add_class_b_modulation(evidence, measured, checks);
  const Interval time = own_time(traffic);
  Checks obedience;
  if (evidence.options.has_transmitter || !traffic.commands.empty() || !traffic.busy_runs.empty())
    add_command_checks(traffic, obedience);
  Check start = check_start_in_slot(evidence);
  // A unit that hears no station rightly keeps its own time (M.1371 Annex 7, 4.3.1.1.2).
  if (start.verdict == Verdict::fail && std::ranges::count(obedience, Verdict::pass, &Check::verdict) == 0)
    start.in_doubt(phrase(
        "It may not hear the station that marks the slots; only an obeyed command shows that it does."));
  checks.insert(checks.end(),
                {start, check_report_interval(traffic, time), check_static_interval(traffic, time),
                 check_static_pair(traffic, time), check_alternation(traffic, time)});
  checks.insert(checks.end(), obedience.begin(), obedience.end());
  // These are not tried here, but count if they happen.
  for (const Check& check : {check_safety_text(traffic), check_cut_off(traffic)}) {
    if (check.verdict != Verdict::not_applicable && !check.is_not_judged()) checks.push_back(check);
  }
}

}  // namespace bb
