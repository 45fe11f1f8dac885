// The threshold and the window of a Class B unit's carrier sense (M.1371 Annex 7, 4.3.1.2 and 4.3.1.3).
#include <algorithm>

#include "app/checks/class_b.h"
#include "blocks/ais/test_traffic.h"

namespace bb {
namespace {

struct SensingTrial {
  Probe probe;
  bool must_send;
  Phrase fault;
};

/// The tester's own reports on AIS 2, which are as strong as its carrier at the highest step.
Events tester_reports(const Evidence& evidence, Interval time) {
  Events reports;
  for (const Event& event : evidence.timeline.events) {
    if (event.ais() != nullptr && event.valid() && event.ais()->mmsi == ais::kTestBaseMmsi &&
        event.t_s > time.begin_s && event.t_s < time.end_s)
      reports.push_back(&event);
  }
  return reports;
}

/// Whether a frame of the unit's could lie unread under the tester's carrier.
bool may_be_hidden(const ClassBTraffic& traffic, Interval time) {
  constexpr double kClearDb = 15;
  // A report that is not read at all is weaker than this.
  constexpr double kUnreadCn0Dbhz = 55;
  const Events theirs = tester_reports(traffic.evidence, time);
  const Event& own = *traffic.sent(18, time).at(0);
  return theirs.empty() ? own.cn0_dbhz.value_or(kNoBound) < kUnreadCn0Dbhz + kClearDb
                        : power_db(own) < power_db(*theirs[0]) + kClearDb;
}

/// A unit may take its slots from another source (4.3.1.1.1), and would then sense at another moment.
bool keeps_testers_slots(const ClassBTraffic& traffic, double from_s) {
  // 312 us, and a little for the measurement.
  constexpr double kMostOffS = 3.5 * ais::kBitS;
  int compared = 0;
  for (const Event* report : traffic.sent(18, {from_s, from_s + 30})) {
    for (const Event* source : tester_reports(traffic.evidence, {report->t_s - 2, report->t_s})) {
      if (misalignment_s(*source, *report) > 0) continue;
      if (std::abs(std::remainder(report->t_s - ais::kCarrierSenseDelayS - source->t_s, ais::kSlotS)) >
          kMostOffS)
        return false;
      ++compared;
    }
  }
  return compared > 0;
}

Check judge_trial(const ClassBTraffic& traffic, const Limit& limit, const SensingTrial& trial) {
  const Evidence& evidence = traffic.evidence;
  const DialogueLog log = evidence.timeline.dialogue.value_or(DialogueLog{});
  const auto sent = std::ranges::find(log.sensing, trial.probe, &DialogueLog::Sensing::probe);
  if (sent == log.sensing.end())
    return not_observed(limit, phrase("The carrier that tries this was not sent; give {} and {}, and let the "
                                      "test run to its end.",
                                      setting::kTransmitter, setting::kOutputLevel));
  // The transmitter's time and the receiver's may differ a little.
  const Interval time = {sent->time.begin_s + 0.3, sent->time.end_s - 0.3};
  Events on_a = traffic.sent(18, time);
  const auto assigned_on_b = std::ranges::count_if(on_a, [](const Event* report) {
    return report->ais()->channel == ais::Channel::b && field_of(report, "assigned") == 1;
  });
  std::erase_if(on_a, [](const Event* report) { return report->ais()->channel != ais::Channel::a; });
  // Its reports on AIS 2 show that it hears the transmitter, and that as many were due on AIS 1.
  if (assigned_on_b < 2)
    return not_observed(limit, phrase("It did not report every 5 s as it was told, so it may not hear the "
                                      "transmitter; check the cables and {}.",
                                      setting::kOutputLevel));
  if (on_a.empty()) {
    // The tester's own carrier is no frame of the unit's.
    const bool may_be_unread = std::ranges::any_of(evidence.unread_pulses, [&](const Event* pulse) {
      return pulse->duration_s < 0.2 && pulse->t_s > time.begin_s && pulse->t_s < time.end_s &&
             power_db(*pulse) > power_db(*traffic.reports[0]) - 10;
    });
    if (may_be_unread || !evidence.heard(Band::ais, time))
      return not_observed(limit, phrase("AIS was not heard throughout; listen without gaps."));
    if (may_be_hidden(traffic, time))
      return found(limit, Verdict::inconclusive,
                   phrase("The tester's carrier may hide the unit; the receiver must hear the unit well, and "
                          "15 dB stronger than the transmitter."));
  }
  if (on_a.empty() != trial.must_send) return found(limit, Verdict::pass);
  Check check = found(limit, Verdict::fail, trial.fault).at(on_a.empty() ? time.begin_s : on_a[0]->t_s);
  if (!log.was_disturbed) return check;
  return check.in_doubt(phrase("The transmitter was late; close other programs, and repeat."));
}

}  // namespace

void add_sensing_checks(const Evidence& evidence, Checks& checks) {
  const std::optional<ClassBTraffic> traffic = open_class_b_checks(evidence, checks);
  if (!traffic) return;
  const auto judge_all = [&](const Limit& limit, std::initializer_list<SensingTrial> trials) {
    for (const SensingTrial& trial : trials) {
      // A later trial means nothing without the earlier ones.
      if (Check check = judge_trial(*traffic, limit, trial); check.verdict != Verdict::pass) return check;
    }
    return found(limit, Verdict::pass);
  };
  Check threshold = judge_all(
      limit_for("class_b.sense_threshold"),
      {{Probe::background, true, phrase("It stays off AIS 1 after a minute of steady background there.")},
       {Probe::under, true, phrase("It stays off AIS 1 for a signal only 7 dB above the background.")},
       {Probe::over, false, phrase("It sends on AIS 1 over a signal 13 dB above the background.")}});
  const Limit& timed = limit_for("class_b.sense_window");
  Check window = not_observed(timed, phrase("It can be told only of a unit whose threshold is right."));
  if (threshold.verdict == Verdict::pass) {
    threshold.value = Measurement{10, 3};
    window = judge_all(
        timed,
        {{Probe::window, false, phrase("It sends on AIS 1 though a signal fills the detection window.")},
         {Probe::early, true, phrase("It stays off AIS 1 for a signal that ends before the window.")}});
  }
  if (window.verdict == Verdict::fail && !keeps_testers_slots(*traffic, *window.t_s - 15))
    window.in_doubt(
        phrase("It was not seen to keep the tester's slots; let the receiver hear the transmitter too."));
  checks.insert(checks.end(), {threshold, window});
}

}  // namespace bb
