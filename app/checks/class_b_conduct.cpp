// What a Class B unit does only when its operator, or a fault, makes it.
#include <algorithm>

#include "app/checks/class_b.h"

namespace bb {
namespace {

Check check_change_delay(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.static_change");
  const auto& log = traffic.evidence.timeline.dialogue;
  const Event* changed = first_static_change(traffic);
  if (!log || !log->changed_s)
    return not_observed(limit, phrase("The time of a change is not known; confirm the step, or give {}.",
                                      setting::kChangedAt));
  if (changed == nullptr)
    return not_observed(limit, phrase("No message 24 differs from the one before it. Let one be heard first, "
                                      "then change the name, and listen for 7 minutes more."));
  // Part B may follow its part A by a minute, so the message counts from that.
  const Measurement at_s = *log->changed_s;
  const Events first_parts = traffic.sent(24, {std::max(at_s.low(), changed->t_s - 60), changed->end_s()});
  const Event& start = first_parts.empty() ? *changed : *first_parts.back();
  if (start.t_s < at_s.low())
    return found(limit, Verdict::inconclusive,
                 phrase("Its data had changed by {:.0f} s, before the time that was stated.", start.t_s));
  Check check = judge(limit, Measurement{start.t_s, 0} - at_s).at(start.t_s);
  if (check.verdict != Verdict::fail) return check;
  return traffic.doubt(limit, {at_s.low(), at_s.high() + limit.high}).value_or(check);
}

Check check_resumption(const ClassBTraffic& traffic) {
  const Limit& parts = limit_for("class_b.static_resumption");
  const Event* changed = first_static_change(traffic);
  Check check = traffic.judge_interval(parts, {}, ais::kStaticIntervalS);
  if (changed == nullptr) return check;
  const int part = *field_of(changed, "part");
  const Interval since = {changed->t_s, kNoBound};
  const Events before = traffic.sent(24, {-kNoBound, changed->t_s}, part);
  for (const Event* frame : traffic.sent(24, since, part)) {
    if (frame->ais()->bits == before.back()->ais()->bits)
      return found(check.limit, Verdict::fail,
                   phrase("The message 24 at {:.0f} s holds the old data again.", frame->t_s))
          .at(frame->t_s);
  }
  Events frames = traffic.sent(24, {changed->t_s - (part == 0 ? 0 : 60), kNoBound});
  // It may keep its old schedule, and send the change in between.
  if (frames.size() > 1 && frames[1]->t_s - frames[0]->t_s < check.limit.low + 10)
    frames.erase(frames.begin());
  const Interval tail = {frames.empty() ? changed->t_s : frames.back()->t_s, traffic.reports.back()->t_s};
  if (tail.length_s() < check.limit.high + 10)
    return traffic.judge_interval(parts, frames, ais::kStaticIntervalS);
  return traffic.static_silence(check.limit, tail);
}

}  // namespace

const Event* first_static_change(const ClassBTraffic& traffic) {
  const Event* first = nullptr;
  for (const int part : {0, 1}) {
    const Events frames = traffic.sent(24, kWholeTest, part);
    const auto last_old = std::ranges::adjacent_find(
        frames, [](const Event* a, const Event* b) { return a->ais()->bits != b->ais()->bits; });
    if (last_old != frames.end() && (first == nullptr || last_old[1]->t_s < first->t_s)) first = last_old[1];
  }
  return first;
}

void add_static_change_checks(const Evidence& evidence, Checks& checks) {
  if (const std::optional<ClassBTraffic> traffic = open_class_b_checks(evidence, checks))
    checks.insert(checks.end(), {check_change_delay(*traffic), check_resumption(*traffic)});
}

Check check_safety_text(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.safety_text");
  const Event* last = nullptr;
  for (const Event* frame : traffic.evidence.pulses) {
    if (frame->ais()->type != 14) continue;
    if (frame->ais()->bits.size() > 168)
      return found(limit, Verdict::fail,
                   phrase("The message 14 at {:.3f} s is longer than a slot.", frame->t_s))
          .at(frame->t_s);
    // The minute counts from the press, and each may wait up to 30 s for its slot (M.1371 Annex 7, 4.3.3.2).
    if (last != nullptr && frame->t_s - last->t_s < 30)
      return found(limit, Verdict::fail,
                   phrase("The message 14 at {:.3f} s follows another too soon.", frame->t_s))
          .at(frame->t_s);
    last = frame;
  }
  if (last == nullptr)
    return found(limit, Verdict::not_applicable, phrase("It is optional, and none was sent."));
  return found(limit, Verdict::pass,
               phrase("Its text is \"{}\". That the user cannot alter it is not heard on the air.",
                      last->ais()->text.value_or("")))
      .at(last->t_s);
}

Check check_cut_off(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.cut_off");
  // Any less is a frame of two slots, or a slow ramp, and no cut-off has acted.
  constexpr double kStuckS = 0.15;
  const Evidence& evidence = traffic.evidence;
  Checks findings;
  const auto add = [&](const Event& frame, const Event& whole) {
    const double over_s = whole.end_s() - (frame.t_s - ais::kCarrierSenseDelayS + ais::kSlotS);
    if (over_s < kStuckS) return;
    Check& check = findings.emplace_back(
        judge(limit, {over_s, frame.start_uncertainty_s + whole.end_uncertainty_s}).at(frame.t_s));
    if (check.verdict != Verdict::fail && whole.cut_at_end)
      check = not_observed(limit,
                           phrase("The carrier was still on when the recording ended; listen for longer."));
  };
  Events carriers = evidence.unread_pulses;
  for (const Event& event : evidence.timeline.events) {
    if (event.is_bare_ais_carrier()) carriers.push_back(&event);
  }
  for (const Event* frame : evidence.pulses) {
    if (!frame->from_audio) add(*frame, *frame);
    for (const Event* carrier : carriers) {
      if (carrier->t_s > frame->t_s - ais::kSlotS && carrier->t_s < frame->end_s() + ais::kSlotS &&
          !carrier->cut_at_start && channel_hz(*carrier) == channel_hz(*frame) &&
          std::abs(power_db(*carrier) - power_db(*frame)) < 6)
        add(*frame, *carrier);
    }
  }
  if (!findings.empty()) return worst(findings);
  return not_observed(
             limit,
             phrase("The cut-off was not tried; that needs a unit whose transmitter is forced to stay on."))
      .not_required();
}

}  // namespace bb
