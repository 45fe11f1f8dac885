// Where a Class B unit sends when a base station manages its channels ("Class B" 1.2 (1) d, e and (2) a).
#include <algorithm>
#include <set>
#include <utility>

#include "app/checks/class_b.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

constexpr double kSpacingHz = 25e3;

/// Until a message 22 or 23 that says something else.
Interval time_in_force(const ClassBTraffic& traffic, const Events& copies) {
  const Event& last = *copies.back();
  Interval time = {last.t_s + kCommandGraceS, traffic.evidence.timeline.coverage.extent().end_s};
  for (const Event* later : traffic.commands) {
    if (later->t_s > last.t_s && later->ais()->type >= 22 && later->ais()->bits != last.ais()->bits)
      time.end_s = std::min(time.end_s, later->t_s);
  }
  return time;
}

/// The assignment that is sure to hold at this time.
std::optional<ais::Assignment> assignment_at(const ClassBTraffic& traffic, double t_s) {
  const Event* last = traffic.last_command(23, t_s);
  return last != nullptr && t_s - last->t_s < 200
             ? assignment_in(*last->ais(), traffic.vessel, traffic.usual_s)
             : std::nullopt;
}

/// The mode that a command sets; nothing if another outranks it.
std::optional<int> mode_set_by(const ClassBTraffic& traffic, const Event& command) {
  const ais::Message& message = *command.ais();
  if (message.type == 22) {
    const auto channels = channels_in(message, traffic.vessel);
    return traffic.mode_counts(command) && channels->frequencies_hz == ais::Channels{}.frequencies_hz
               ? std::optional(channels->mode)
               : std::nullopt;
  }
  const Event* channels = traffic.last_command(22, command.t_s);
  const auto assignment = assignment_in(message, traffic.vessel, traffic.usual_s);
  const bool is_outranked =
      channels != nullptr &&
      (is_addressed(*channels->ais()) ||
       channels_in(*channels->ais(), traffic.vessel)->frequencies_hz != ais::Channels{}.frequencies_hz);
  return is_outranked || assignment->quiet_s > 0 ? std::nullopt : std::optional(assignment->mode);
}

Check judge_mode(const ClassBTraffic& traffic, const Limit& limit, int mode, Interval time) {
  // Only its own reports, as an answer goes where the question came.
  Events frames = traffic.sent(18, time);
  std::erase_if(frames, [&](const Event* frame) { return traffic.is_answer(*frame, 10); });
  const auto count_on = [&](ais::Channel channel) {
    return std::ranges::count(frames, channel, [](const Event* frame) { return frame->ais()->channel; });
  };
  for (const Event* frame : frames) {
    if (mode == 0 || frame->ais()->channel != (mode == 1 ? ais::Channel::b : ais::Channel::a)) continue;
    // In a gap, the tester may have missed a later command that the unit heard.
    return traffic.doubt(limit, {time.begin_s, frame->t_s})
        .value_or(
            found(limit, Verdict::fail,
                  phrase("The report at {:.3f} s is on the channel that mode {} forbids.", frame->t_s, mode)))
        .at(frame->t_s);
  }
  const bool uses_both = count_on(ais::Channel::a) > 0 && count_on(ais::Channel::b) > 0;
  if (mode == 0 && uses_both) return found(limit, Verdict::pass);
  if (const auto why = traffic.doubt(limit, time)) return *why;
  if (std::ssize(frames) < (mode == 0 ? 3 : 2))
    return not_observed(limit, phrase("It sent too little in mode {} to tell.", mode));
  return mode != 0
             ? found(limit, Verdict::pass)
             : found(limit, Verdict::fail, phrase("It keeps to one channel after mode 0 has freed both."))
                   .at(frames.back()->t_s);
}

/// A cheap radio may be half a channel off, so a frame is placed against those on AIS 1 and AIS 2.
class ChannelFinder {
 public:
  explicit ChannelFinder(const ClassBTraffic& traffic) : traffic_(traffic) {
    std::vector<double> errors_hz;
    for (const Event* report : traffic.reports) {
      const auto frequency_hz = report->measurement(Quantity::frequency_hz);
      if (frequency_hz && report->ais()->channel != ais::Channel::unknown)
        errors_hz.push_back(frequency_hz->value - channel_hz(*report));
    }
    if (!errors_hz.empty()) error_hz_ = median(errors_hz);
  }

  /// The first of its reports that is on this channel, or that is within `reach` channels of it.
  const Event* find(double wanted_hz, Interval time, double reach = 0) const {
    for (const Event* report : traffic_.sent(18, time)) {
      const auto frequency_hz = report->measurement(Quantity::frequency_hz);
      if (frequency_hz && std::abs(frequency_hz->value - error_hz_ - wanted_hz) < (reach + 0.5) * kSpacingHz)
        return report;
    }
    return nullptr;
  }

  /// Whether it was listened to for so long that a report there cannot have been missed.
  bool was_watched(double wanted_hz, Interval time) const {
    const double due_s = assignment_at(traffic_, time.begin_s)
                             .value_or(ais::Assignment{})
                             .interval_s.value_or(traffic_.usual_s);
    const Events before = traffic_.sent(18, {-kNoBound, time.begin_s});
    const bool is_assigned = !before.empty() && field_of(before.back(), "assigned") == 1;
    const double needed_s = 4 * (is_assigned ? due_s : traffic_.usual_s);
    const Evidence& evidence = traffic_.evidence;
    return std::ranges::any_of(
        evidence.timeline.coverage.heard({wanted_hz - kSpacingHz, wanted_hz + kSpacingHz}),
        [&](Interval heard) {
          heard = {std::max(heard.begin_s, time.begin_s), std::min(heard.end_s, time.end_s)};
          return heard.length_s() > needed_s && !any_within(evidence.unread_pulses, heard) &&
                 evidence.pulses.back()->t_s > heard.end_s;
        });
  }

 private:
  const ClassBTraffic& traffic_;
  double error_hz_ = 0;
};

Check judge_far_channel(const ClassBTraffic& traffic, const Limit& limit, double wanted_hz,
                        const Events& copies) {
  const ChannelFinder finder(traffic);
  const Interval time = time_in_force(traffic, copies);
  if (const Event* report = finder.find(wanted_hz, time)) return found(limit, Verdict::pass).at(report->t_s);
  if (!finder.was_watched(wanted_hz, time))
    return not_observed(limit,
                        phrase("{:.3f} MHz was not heard for long enough, or a frame there could not be "
                               "read; repeat the test.",
                               wanted_hz / 1e6));
  return traffic.unless_missed(
      copies, found(limit, Verdict::fail,
                    phrase("It sent nothing on {:.3f} MHz when it was told to.", wanted_hz / 1e6)));
}

}  // namespace

Check check_modes(const ClassBTraffic& traffic, int type) {
  const Limit& limit = limit_for(type == 22 ? "class_b.mode_22" : "class_b.mode_23");
  Checks findings;
  std::set<int> tried;
  int before = 0;
  for (const Events& copies :
       traffic.told([&](const ais::Message& message) { return message.type == type; })) {
    if (std::ranges::count(traffic.commands, copies[0]) == 0) continue;
    const std::optional<int> mode = mode_set_by(traffic, *copies[0]);
    // Mode 0 shows something only after another.
    if (!mode || std::exchange(before, *mode) + *mode == 0) continue;
    Interval time = time_in_force(traffic, copies);
    time.end_s = std::min(time.end_s, copies[0]->t_s + 240);
    findings.push_back(traffic.unless_missed(copies, judge_mode(traffic, limit, *mode, time)));
    tried.insert(*mode);
  }
  if (!tried.empty() && tried.size() < 3)
    findings.push_back(not_observed(limit, phrase("Not every mode was tried; let the test run to its end.")));
  return worst_or_untried(limit, findings);
}

Check check_band(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.band");
  Checks findings;
  std::set<double> tried_hz;
  for (const Events& copies : traffic.told([&](const ais::Message& message) {
         return channels_in(message, traffic.vessel).value_or(ais::Channels{{}, 1}).mode == 0;
       })) {
    const ais::Channels channels = *channels_in(*copies[0]->ais(), traffic.vessel);
    for (const double wanted_hz : channels.frequencies_hz) {
      if (!ais::is_in_class_b_band(wanted_hz) || wanted_hz > ais::kChannelAHz - kSpacingHz / 2) continue;
      findings.push_back(judge_far_channel(traffic, limit, wanted_hz, copies));
      tried_hz.insert(wanted_hz);
    }
  }
  if (findings.empty()) return worst_or_untried(limit, findings);
  if (*tried_hz.begin() > 161.5e6 + kSpacingHz / 2)
    findings.push_back(
        not_observed(limit, phrase("161.500 MHz was not tried; let the test run to its end.")));
  Check check = worst(findings);
  Phrases channels;
  channels.reserve(tried_hz.size());
  for (const double each_hz : tried_hz) channels.push_back(phrase("{:.3f} MHz", each_hz / 1e6));
  return check.because(phrase("Beside AIS 1 and AIS 2, these were tried: {}.", comma_list(channels)));
}

Check check_dsc(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.dsc");
  constexpr double kFollowedS = 27;
  const auto& log = traffic.evidence.timeline.dialogue;
  const ChannelFinder finder(traffic);
  const Event* astray = nullptr;
  bool was_ignored = false;
  for (const DialogueLog::DscCall& call : log ? log->dsc_calls : std::vector<DialogueLog::DscCall>{}) {
    const Interval time = {call.t_s, call.t_s + kFollowedS};
    if (const Event* report = finder.find(call.channel_hz, time))
      return found(
                 limit, Verdict::pass,
                 phrase("It moved to {:.3f} MHz, which only the DSC call had named.", call.channel_hz / 1e6))
          .at(report->t_s);
    if (astray == nullptr) astray = finder.find(call.channel_hz, time, 3);
    was_ignored = was_ignored || (call.is_in_watch && finder.was_watched(call.channel_hz, time));
  }
  if (std::ranges::none_of(traffic.reports, [](const Event* report) { return field_of(report, "dsc") == 1; }))
    return found(limit, Verdict::fail,
                 phrase("Its reports say that it has no DSC receiver, or that this is switched off. Japan "
                        "requires one."));
  // The call's layout has not been held against M.825 itself, so the fault may be the tester's.
  if (astray != nullptr)
    return found(
               limit, Verdict::inconclusive,
               phrase("It moved to another channel than the DSC call had named. Try it with a DSC test set."))
        .at(astray->t_s);
  if (was_ignored)
    return found(limit, Verdict::inconclusive,
                 phrase("It ignored the DSC calls. Check the computer's clock, and the unit's times for "
                        "watching DSC. If both are right, try it with a DSC test set."))
        .not_required();
  return not_observed(limit,
                      phrase("No DSC call was followed through a time at which it must listen; give {}, "
                             "and let the test run to its end.",
                             setting::kTransmitter));
}

}  // namespace bb
