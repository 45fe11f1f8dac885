// How a Class B unit answers addressed messages, and what it passes on ("Class B" attachment 1).
#include <algorithm>

#include "app/checks/class_b.h"
#include "app/checks/signal_checks.h"

namespace bb {
namespace {

Check check_acknowledgement(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.acknowledgement");
  // It has 30 s, and may need more tries (M.1371 Annex 7, 4.3.3.2).
  constexpr double kLongestS = 60;
  Checks findings;
  for (const Events& copies : traffic.told([&](const ais::Message& message) {
         return message.type == 12 && ais::Fields(message.bits).number("mmsi_1") == traffic.vessel.mmsi;
       })) {
    const Event& first = *copies.front();
    const auto sequence = ais::Fields(first.ais()->bits).number("sequence");
    const auto is_answer = [&](const Event* frame) {
      if (frame->ais()->type != 13 || channel_hz(*frame) != channel_hz(first)) return false;
      const ais::Fields fields(frame->ais()->bits);
      return std::ranges::any_of(std::string_view("1234"), [&](char place) {
        return fields.number(std::string("mmsi_") + place) == first.ais()->mmsi &&
               fields.number(std::string("sequence_") + place) == sequence;
      });
    };
    const Interval time = {first.t_s, first.t_s + kLongestS};
    const Events frames = traffic.own(time);
    const auto answer = std::ranges::find_if(frames, is_answer);
    findings.push_back(
        answer != frames.end()
            ? found(limit, Verdict::pass).at((*answer)->t_s)
            : traffic.unless_missed(
                  copies, traffic.absence(limit, time,
                                          phrase("No message 13 with the right sender, sequence number and "
                                                 "channel answers the message 12 at {:.3f} s.",
                                                 first.t_s))));
  }
  return worst_or_untried(limit, findings);
}

/// A base station names the slot, and the unit then sends in it without sensing (4.3.3.3.3).
Check check_granted_answer(const ClassBTraffic& traffic, const Limit& limit, int type) {
  const auto offset_in = [&](const ais::Message& message) {
    for (const ais::Request& request : requests_in(message, traffic.vessel.mmsi)) {
      if (request.type == type && ais::is_base_station(message.mmsi)) return request.offset;
    }
    return 0;
  };
  Checks findings;
  for (const Events& copies :
       traffic.told([&](const ais::Message& message) { return offset_in(message) > 0; })) {
    const double delay_s = offset_in(*copies[0]->ais()) * ais::kSlotS + ais::kCarrierSenseDelayS;
    const Interval time = {copies.front()->t_s, copies.back()->t_s + delay_s + 0.1};
    const Events frames = traffic.sent(type, time);
    const auto answer = std::ranges::find_if(frames, [&](const Event* frame) {
      return std::ranges::any_of(copies, [&](const Event* command) {
        return channel_hz(*frame) == channel_hz(*command) &&
               std::abs(frame->t_s - command->t_s - delay_s) < ais::kSlotS / 2;
      });
    });
    if (answer != frames.end()) {
      findings.push_back(found(limit, Verdict::pass).at((*answer)->t_s));
      continue;
    }
    findings.push_back(traffic.unless_missed(
        copies, traffic.absence(
                    limit, time,
                    phrase("No message {} answers the interrogation at {:.3f} s on its channel and in time.",
                           type, time.begin_s))));
  }
  return worst_or_untried(limit, findings);
}

Check check_received_types(const ClassBTraffic& traffic) {
  const Limit& limit = limit_for("class_b.received_types");
  const auto& log = traffic.evidence.timeline.dialogue;
  if (!log || !log->port_kinds)
    return not_observed(limit, phrase("It needs the unit's output; give {} and {}.", setting::kTransmitter,
                                      setting::kUnitPort))
        .not_required();
  if (log->port_kinds->empty())
    return not_observed(limit,
                        phrase("None of the tester's messages came out of it; check the cables, {} and {}.",
                               setting::kUnitPort, setting::kBaud));
  std::map<std::string, int> chances;
  for (const Event& event : traffic.evidence.timeline.events) {
    if (event.ais() != nullptr && event.valid() && !traffic.may_have_missed(event))
      ++chances[tester_kind_of(*event.ais())];
  }
  std::vector<std::string> missing;
  std::vector<std::string> untried;
  // A command need not be passed on: obeying it is the processing that attachment 1 asks for.
  for (const char* kind : {"1", "2", "3", "4", "5", "8", "12", "14", "18", "21", "24A", "24B", "1R"}) {
    if (std::ranges::count(*log->port_kinds, kind) == 0)
      (chances[kind] >= 2 ? missing : untried).emplace_back(kind);
  }
  const auto listed = [](std::vector<std::string> kinds) {
    Phrases names;
    names.reserve(kinds.size());
    for (std::string& kind : kinds)
      names.push_back(kind == "1R" ? phrase("1 from a repeater") : verbatim(std::move(kind)));
    return comma_list(names);
  };
  if (missing.empty())
    return untried.empty() ? found(limit, Verdict::pass)
                           : not_observed(limit, phrase("These messages were not sent often enough: {}. Let "
                                                        "the test run to its end.",
                                                        listed(untried)));
  Check check =
      found(limit, Verdict::fail, phrase("These messages never came out of its port: {}.", listed(missing)));
  if (field_of(traffic.reports.back(), "display") != 1) return check;
  return check.in_doubt(phrase("It has a display, and may show them there instead."));
}

}  // namespace

void add_dialogue_checks(const Evidence& evidence, Checks& checks) {
  const std::optional<ClassBTraffic> traffic = open_class_b_checks(evidence, checks);
  if (!traffic) return;
  // On every channel that it was sent to. An uncalibrated radio cannot settle it, and the other plan needs
  // it.
  add_limits(evidence, traffic->reports, {"class_b.frequency_hz"}, checks);
  checks.back().not_required();
  Checks obedience = {check_acknowledgement(*traffic),
                      check_granted_answer(*traffic, limit_for("class_b.answer_18"), 18),
                      check_granted_answer(*traffic, limit_for("class_b.answer_19"), 19),
                      check_modes(*traffic, 22),
                      check_modes(*traffic, 23),
                      check_band(*traffic)};
  doubt_if_deaf(obedience);
  checks.insert(checks.end(), obedience.begin(), obedience.end());
  checks.insert(checks.end(), {check_dsc(*traffic), check_received_types(*traffic),
                               check_safety_text(*traffic), check_cut_off(*traffic)});
}

}  // namespace bb
