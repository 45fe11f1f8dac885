// What a Class B unit sent and was told, and whether either can have gone unheard.
#include <algorithm>

#include "app/checks/class_b.h"
#include "blocks/ais/test_traffic.h"

namespace bb {

std::optional<int> field_of(const Event* frame, std::string_view key) {
  return ais::Fields(frame->ais()->bits).number(key);
}

ClassBTraffic::ClassBTraffic(const Evidence& heard) : evidence(heard), reports(sent(18, kWholeTest)) {
  const ais::Message& last = *reports.back()->ais();
  const Events statics = sent(24, kWholeTest, 1);
  vessel = {last.mmsi, last.report->position.value_or(Position{}),
            statics.empty() ? 0 : field_of(statics[0], "ship_type").value_or(0)};
  usual_s = ais::report_interval_s(last.report->speed_kn);
  std::map<int, bool> is_near;
  for (const Event& event : evidence.timeline.events) {
    if (event.ais() == nullptr || !event.valid() || !evidence.timeline.share_time(event, *reports[0]))
      continue;
    const ais::Message& message = *event.ais();
    if (const auto position = message.type == 4 ? ais::Fields(message.bits).position() : std::nullopt)
      is_near[message.mmsi] = distance_m(*position, vessel.position) < ais::kBaseReachM;
    if (!requests_in(message, vessel.mmsi).empty() || channels_in(message, vessel) ||
        (is_near[message.mmsi] &&
         (!reservations_in(message).empty() || assignment_in(message, vessel, usual_s))))
      commands.push_back(&event);
    const auto number = ais::number_in(message);
    if (!number) continue;
    const Event* before = busy_runs.empty() ? nullptr : busy_runs.back().back();
    if (before == nullptr || channel_hz(*before) != channel_hz(event) ||
        std::lround((event.t_s - before->t_s) / ais::kSlotS) != *number - *ais::number_in(*before->ais()))
      busy_runs.emplace_back();
    busy_runs.back().push_back(&event);
  }
  std::erase_if(busy_runs, [](const Events& run) { return run.size() < 100; });
}

Events ClassBTraffic::sent(int type, Interval within, int part) const {
  Events frames;
  std::ranges::copy_if(evidence.pulses, std::back_inserter(frames), [&](const Event* frame) {
    return frame->ais()->type == type && frame->t_s >= within.begin_s && frame->t_s < within.end_s &&
           (type == 24 ? field_of(frame, "part") == part : frame->ais()->report.has_value());
  });
  return frames;
}

std::optional<Check> ClassBTraffic::doubt(const Limit& limit, Interval within) const {
  if (!evidence.heard(Band::ais, within))
    return not_observed(limit, phrase("AIS was not heard throughout; listen for longer, and without gaps."));
  const auto others = std::ranges::count_if(evidence.timeline.events, [&](const Event& event) {
    return event.ais() != nullptr && event.t_s > within.begin_s && event.t_s < within.end_s;
  });
  // It gives a report up only if ten slots in a row are taken.
  if (any_within(evidence.unread_pulses, within) ||
      static_cast<double>(others) > 0.3 * within.length_s() / ais::kSlotS)
    return found(limit, Verdict::inconclusive,
                 phrase("A frame could not be read, or the channels were busy; repeat in a shielded place."));
  return std::nullopt;
}

Check ClassBTraffic::judge_interval(const Limit& parts, const Events& frames, double due_s) const {
  Limit limit = parts;
  limit.low *= due_s;
  limit.high *= due_s;
  if (frames.size() < 2)
    return not_observed(limit, phrase("Two such messages must be heard; listen for longer."));
  // Each is sent at random within its selection interval, so only their mean shows the nominal one.
  const auto over = [&](size_t first, size_t last) {
    return judge(limit, Measurement{frames[last]->t_s - frames[first]->t_s, ais::selection_s(due_s)}.scaled(
                            1 / static_cast<double>(last - first)))
        .at(frames[last]->t_s);
  };
  Check check = over(0, frames.size() - 1);
  if (check.verdict == Verdict::inconclusive)
    check.because(phrase("More reports would narrow it; listen for longer."));
  for (size_t i = 1; i < frames.size() && check.verdict != Verdict::fail; ++i) {
    if (const Check single = over(i - 1, i); single.verdict == Verdict::fail) check = single;
  }
  const std::optional<Check> why = doubt(limit, {frames.front()->t_s, frames.back()->t_s});
  if (!why || (check.verdict == Verdict::fail && check.value->value < due_s)) return check;
  return check.verdict == Verdict::pass && why->verdict == Verdict::inconclusive ? check : *why;
}

Events ClassBTraffic::own(Interval time) const {
  Events frames;
  std::ranges::copy_if(evidence.pulses, std::back_inserter(frames), [&](const Event* frame) {
    return frame->t_s > time.begin_s && frame->t_s < time.end_s;
  });
  return frames;
}

Check ClassBTraffic::absence(const Limit& limit, Interval time, const Phrase& fault) const {
  if (const auto why = doubt(limit, time)) return *why;
  return evidence.pulses.back()->t_s > time.end_s
             ? found(limit, Verdict::fail, fault)
             : found(limit, Verdict::inconclusive,
                     sentences({fault, phrase("Nothing came from it afterwards either; was it still on?")}));
}

Check ClassBTraffic::static_silence(const Limit& limit, Interval time) const {
  return doubt(limit, time)
      .value_or(
          found(limit, Verdict::fail,
                phrase("No message 24 came in the {:.0f} s from {:.0f} s.", time.length_s(), time.begin_s)));
}

std::vector<Events> ClassBTraffic::told(const std::function<bool(const ais::Message&)>& is_of_kind) const {
  std::vector<Events> groups;
  for (const Event& event : evidence.timeline.events) {
    if (event.ais() == nullptr || !event.valid() || !evidence.timeline.share_time(event, *reports[0]) ||
        !is_of_kind(*event.ais()))
      continue;
    const Event* before = groups.empty() ? nullptr : groups.back().back();
    // A text's copy is marked as such.
    if (before == nullptr || event.t_s - before->t_s > kCommandGraceS ||
        (event.ais()->text ? event.ais()->text != before->ais()->text
                           : event.ais()->bits != before->ais()->bits))
      groups.emplace_back();
    groups.back().push_back(&event);
  }
  return groups;
}

const Event* ClassBTraffic::last_command(int type, double before_s) const {
  const auto last = std::find_if(commands.rbegin(), commands.rend(), [&](const Event* command) {
    return command->ais()->type == type && command->t_s < before_s;
  });
  return last != commands.rend() ? *last : nullptr;
}

bool ClassBTraffic::mode_counts(const Event& command) const {
  // One to the unit itself counts only within a region (Annex 2, 4.1.8).
  if (is_addressed(*command.ais()))
    return std::ranges::any_of(commands, [&](const Event* earlier) {
      return earlier->t_s < command.t_s && earlier->ais()->type == 22 && !is_addressed(*earlier->ais());
    });
  const Event* assignment = last_command(23, command.t_s);
  return assignment == nullptr || command.t_s - assignment->t_s > 480;
}

bool ClassBTraffic::is_answer(const Event& frame, double within_s) const {
  return std::ranges::any_of(commands, [&](const Event* command) {
    if (frame.t_s <= command->t_s || frame.t_s >= command->t_s + within_s) return false;
    return std::ranges::count(requests_in(*command->ais(), vessel.mmsi), frame.ais()->type,
                              &ais::Request::type) > 0;
  });
}

bool ClassBTraffic::may_have_missed(const Event& command) const {
  if (!own({command.t_s - ais::kSlotS, std::max(command.end_s(), command.t_s + ais::kSlotS)}).empty())
    return true;
  const std::vector<Event>& events = evidence.timeline.events;
  for (auto event = std::ranges::lower_bound(events, command.t_s - 60, {}, &Event::t_s);
       event != events.end() && event->t_s < command.t_s + 60; ++event) {
    if (event->ais() == nullptr || event->ais()->type != 4 || !event->valid()) continue;
    const ais::Fields fields(event->ais()->bits);
    const auto minute = fields.number("minute");
    const auto second = fields.number("second");
    if (!minute || !second) continue;
    const double in_hour_s = 900 + 60 * *minute + *second + command.t_s - event->t_s;
    return ais::until_dsc_watch_s(in_hour_s - kCommandGraceS) < 2 * kCommandGraceS;
  }
  return false;
}

Check ClassBTraffic::unless_missed(const Events& copies, Check check) const {
  if (check.verdict == Verdict::fail &&
      std::ranges::all_of(copies, [&](const Event* copy) { return may_have_missed(*copy); }))
    check.in_doubt(phrase("The command came while it was sending, or free to watch DSC; repeat the test."));
  return check.at(check.t_s.value_or(copies[0]->t_s));
}

Check worst_or_untried(const Limit& limit, const Checks& findings) {
  return findings.empty()
             ? not_observed(
                   limit,
                   phrase("The tester did not hear what tries this; give {}, and let the tester hear it.",
                          setting::kTransmitter))
             : worst(findings);
}

void doubt_if_deaf(Checks& obedience) {
  if (std::ranges::count(obedience, Verdict::pass, &Check::verdict) > 0) return;
  for (Check& check : obedience) {
    if (check.verdict != Verdict::fail) continue;
    check.in_doubt(phrase("It obeyed nothing, so it may not hear the transmitter; raise the gain."));
  }
}

}  // namespace bb
