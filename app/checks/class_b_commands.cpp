// How a Class B unit obeys commands and keeps out of busy slots. A command counts only if the tester heard it
// go out.
#include <algorithm>

#include "app/checks/class_b.h"
#include "blocks/ais/test_traffic.h"

namespace bb {
namespace {

long slots_between(const Event& command, const Event& own) {
  return std::lround((own.t_s - ais::kCarrierSenseDelayS - command.t_s) / ais::kSlotS);
}

/// With its one retry, an answer may take a minute, and part B another.
constexpr double kLongestAnswerS = 120;
const Phrase kGapped = phrase("AIS was not heard throughout; listen without gaps.");

Check failure(const Limit& limit, const Event& frame, const Phrase& fault) {
  return found(limit, Verdict::fail,
               phrase("The message {} at {:.3f} s {}.", frame.ais()->type, frame.t_s, fault))
      .at(frame.t_s);
}

class CommandJudge {
 public:
  explicit CommandJudge(const ClassBTraffic& traffic) : traffic_(traffic), evidence_(traffic.evidence) {}

  std::optional<Check> assigned_interval(const Limit& parts, const Event& command) const {
    const auto given = assignment(command);
    if (!given || !given->interval_s || given->quiet_s > 0) return std::nullopt;
    const double due_s = *given->interval_s;
    // It holds for four minutes at least.
    Interval time = {command.t_s + kCommandGraceS, std::min({command.t_s + 240, next_s(command, {15, 22, 23}),
                                                             evidence_.timeline.coverage.extent().end_s})};
    for (const Events& run : traffic_.busy_runs)
      time.end_s = run[0]->t_s > command.t_s ? std::min(time.end_s, run[0]->t_s) : time.end_s;
    const Events reports = traffic_.sent(18, time);
    const Check check = traffic_.judge_interval(parts, reports, due_s);
    for (const Event* report : reports) {
      // In a gap, the tester may have missed a later command.
      if (field_of(report, "assigned") != 1)
        return evidence_.heard(Band::ais, {command.t_s, report->t_s})
                   ? failure(check.limit, *report, phrase("does not say that it is assigned"))
                   : not_observed(check.limit, kGapped);
    }
    return reports.size() < 2 && time.length_s() > 4 * due_s
               ? traffic_.absence(check.limit, time, phrase("It does not report at the assigned interval."))
               : check;
  }

  std::optional<Check> interrogation(const Limit& limit, const Event& command) const {
    Checks findings;
    for (const ais::Request& request : requests_in(*command.ais(), traffic_.vessel.mmsi)) {
      for (int part = 0; part < (request.type == 24 ? 2 : request.type == 18 ? 1 : 0); ++part) {
        // Part B has a minute more.
        const Interval time = {command.t_s,
                               command.t_s + limit.high + 60 * part + request.offset * ais::kSlotS};
        const bool has_slot = request.offset > 0 && part == 0;
        Events answers = traffic_.sent(request.type, time, part);
        std::erase_if(answers, [&](const Event* frame) {
          return channel_hz(*frame) != channel_hz(command) ||
                 (has_slot && slots_between(command, *frame) != request.offset);
        });
        if (answers.empty()) {
          findings.push_back(traffic_.absence(
              limit, time,
              phrase("No message {} answers the interrogation at {:.3f} s on its channel and in time.",
                     request.type, command.t_s)));
        } else if (!has_slot && part == 0 && !is_quiet(answers[0]->t_s)) {
          findings.push_back(
              found(limit, Verdict::inconclusive,
                    phrase("What came may have been due anyway; interrogate it in a quiet time, as {} does.",
                           setting::kTransmitter)));
        } else if (part == 0) {
          findings.push_back(
              has_slot ? found(limit, Verdict::pass)
                       : judge(limit, time_between_starts(command, *answers[0],
                                                          evidence_.options.clock_uncertainty_ppm)));
        }
      }
    }
    return worst_if_any(findings);
  }

  std::optional<Check> quiet_time(const Limit& limit, const Event& command) const {
    const auto given = assignment(command);
    // A second command within a quiet time is ignored.
    if (!given || given->quiet_s == 0 || is_quiet(command.t_s)) return std::nullopt;
    const Interval time = {command.t_s + kCommandGraceS, command.t_s + given->quiet_s - kCommandGraceS};
    Checks offences;
    for (const Event* frame : traffic_.own(time)) {
      if (frame->ais()->type >= 18 && !is_answer(*frame))
        offences.push_back(disobedience(limit, command, *frame, phrase("comes in the quiet time")));
    }
    if (!offences.empty()) return worst(offences);
    if (auto why = traffic_.doubt(limit, time)) return why;
    const Events before = traffic_.sent(18, {-kNoBound, command.t_s});
    if (before.size() < 2 || before.back()->t_s - before.end()[-2]->t_s > time.length_s() - 10)
      return not_observed(limit, phrase("No report was sure to fall due in the quiet time."));
    return traffic_.reports.back()->t_s > time.end_s
               ? found(limit, Verdict::pass)
               : not_observed(limit, phrase("It was not heard to resume; listen for longer."));
  }

  std::optional<Check> channel_change(const Limit& limit, const Event& command) const {
    const auto channels = channels_in(*command.ais(), traffic_.vessel);
    if (!channels) return std::nullopt;
    std::vector<double> unused_hz;
    for (int side = 0; side < 2; ++side) {
      if (channels->mode != 2 - side || !traffic_.mode_counts(command))
        unused_hz.push_back(channels->frequencies_hz[side]);
    }
    const std::vector<double> allowed_hz = unused_hz;
    const Events frames = traffic_.own({command.t_s + kCommandGraceS, next_s(command, {22, 23})});
    Checks offences;
    for (const Event* frame : frames) {
      if (channel_hz(*frame) == 0 || is_answer(*frame)) continue;
      if (std::ranges::count(allowed_hz, channel_hz(*frame)) == 0)
        offences.push_back(disobedience(
            limit, command, *frame, phrase("is on {} MHz, against the command", channel_hz(*frame) / 1e6)));
      std::erase(unused_hz, channel_hz(*frame));
    }
    if (!offences.empty()) return worst(offences);
    // Going home shows nothing by itself.
    if (*channels == ais::Channels{}) return std::nullopt;
    return unused_hz.empty() && frames.size() >= 2
               ? found(limit, Verdict::pass)
               : not_observed(limit, phrase("It was not heard on each commanded channel; the recording must "
                                            "hold them, without gaps."));
  }

  std::optional<Check> reservation(const Limit& limit, const Event& command) const {
    const std::vector<ais::Reservation> blocks = reservations_in(*command.ais());
    if (blocks.empty()) return std::nullopt;
    const auto is_reserved = [&](long slot) {
      return std::ranges::any_of(blocks, [&](const auto& block) { return block.holds(slot); });
    };
    double free_part = 0;
    for (long slot = 0; slot < ais::kSlotsPerMinute; ++slot)
      free_part += is_reserved(slot) ? 0 : 1.0 / ais::kSlotsPerMinute;
    double by_chance = 1;
    Checks offences;
    for (const Event* frame :
         traffic_.own({command.t_s + kCommandGraceS, command.t_s + blocks[0].timeout_s - kCommandGraceS})) {
      const double doubt_s =
          time_between_starts(command, *frame, evidence_.options.clock_uncertainty_ppm).uncertainty;
      if (channel_hz(*frame) != channel_hz(command) || is_answer(*frame) || doubt_s > ais::kSlotS / 3)
        continue;
      if (is_reserved(slots_between(command, *frame)))
        offences.push_back(disobedience(limit, command, *frame, phrase("is in a reserved slot")));
      by_chance *= free_part;
    }
    if (!offences.empty()) return worst(offences);
    return by_chance < 0.01
               ? found(limit, Verdict::pass)
               : not_observed(limit, phrase("It sent too little meanwhile to tell care from chance."));
  }

  Check busy_slot(const Limit& limit, const Events& run) const {
    const Interval time = {run.front()->t_s, run.back()->t_s};
    const Events frames = traffic_.own(time);
    Checks offences;
    for (const Event* frame : frames) {
      if (channel_hz(*frame) == channel_hz(*run[0]) && !is_answer(*frame))
        offences.push_back(disobedience(
            limit, *run[0], *frame,
            phrase("is in a busy slot; that is a fault if the traffic reaches it 10 dB above its noise")));
    }
    if (!offences.empty()) return worst(offences);
    if (!evidence_.heard(Band::ais, time)) return not_observed(limit, kGapped);
    if (frames.size() < 2)
      return not_observed(limit,
                          phrase("It was not heard to go on reporting on the other channel meanwhile."));
    // Had it sent, its frame would have spoilt one of these.
    const bool is_whole =
        *ais::number_in(*run.back()->ais()) - *ais::number_in(*run[0]->ais()) + 1 == std::ssize(run);
    if (!is_whole || power_db(*frames[0]) < power_db(*run[0]) - 3)
      return found(limit, Verdict::inconclusive,
                   phrase("The traffic has gaps, or is strong enough to hide the unit; lower the "
                          "transmitter's gain, and close other programs."));
    return found(limit, Verdict::pass);
  }

 private:
  std::optional<ais::Assignment> assignment(const Event& command) const {
    return assignment_in(*command.ais(), traffic_.vessel, traffic_.usual_s);
  }

  /// When the next command of one of these types comes.
  double next_s(const Event& command, std::initializer_list<int> types) const {
    for (const Event* later : traffic_.commands) {
      if (later->t_s > command.t_s && std::ranges::count(types, later->ais()->type) > 0) return later->t_s;
    }
    return kNoBound;
  }

  bool is_quiet(double t_s) const {
    return std::ranges::any_of(traffic_.commands, [&](const Event* command) {
      return t_s > command->t_s &&
             t_s < command->t_s + assignment(*command).value_or(ais::Assignment{}).quiet_s;
    });
  }

  bool is_answer(const Event& frame) const { return traffic_.is_answer(frame, kLongestAnswerS); }

  /// In a gap, the tester may have missed a question or a later command that the unit heard.
  Check disobedience(const Limit& limit, const Event& command, const Event& frame,
                     const Phrase& fault) const {
    const double from_s = std::max(std::min(command.t_s, frame.t_s - kLongestAnswerS),
                                   evidence_.timeline.coverage.extent().begin_s);
    const Interval time = {from_s, frame.t_s};
    return evidence_.heard(Band::ais, time) ? failure(limit, frame, fault) : not_observed(limit, kGapped);
  }

  const ClassBTraffic& traffic_;
  const Evidence& evidence_;
};

}  // namespace

void add_command_checks(const ClassBTraffic& traffic, Checks& checks) {
  const CommandJudge judge(traffic);
  Checks results;
  const auto add = [&](const Limit& limit, const Checks& findings) {
    Limit bare = limit;
    if (limit.id == "class_b.assigned_interval") bare.rule = N_("within 10 % of that assigned");
    results.push_back(worst_or_untried(bare, findings));
  };
  using Try = std::optional<Check> (CommandJudge::*)(const Limit&, const Event&) const;
  const std::pair<std::string_view, Try> tries[] = {
      {"class_b.assigned_interval", &CommandJudge::assigned_interval},
      {"class_b.interrogation", &CommandJudge::interrogation},
      {"class_b.quiet_time", &CommandJudge::quiet_time},
      {"class_b.channel_change", &CommandJudge::channel_change},
      {"class_b.reservation", &CommandJudge::reservation}};
  for (const auto& [id, attempt] : tries) {
    Checks findings;
    for (const Event* command : traffic.commands) {
      if (const auto finding = (judge.*attempt)(limit_for(id), *command))
        findings.push_back(traffic.unless_missed({command}, *finding));
    }
    add(limit_for(id), findings);
  }
  Checks findings;
  for (const Events& run : traffic.busy_runs)
    findings.push_back(judge.busy_slot(limit_for("class_b.busy_slot"), run));
  add(limit_for("class_b.busy_slot"), findings);
  doubt_if_deaf(results);
  checks.insert(checks.end(), results.begin(), results.end());
}

}  // namespace bb
