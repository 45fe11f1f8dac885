// What a Class B unit was told, and whether it can have heard it.
#include <algorithm>

#include "app/checks/class_b.h"

namespace bb {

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
