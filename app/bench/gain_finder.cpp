#include "app/bench/gain_finder.h"

#include <algorithm>

#include "app/radios/gain.h"

namespace bb {
namespace {

/// How much more gain a band wants; 0 if it is near enough.
double wanted_change_db(const Evidence& evidence, Band band, bool has_passed) {
  const Events& own = evidence.own(band);
  // A signal that clips does not show how strong it is.
  if (std::ranges::any_of(own.empty() ? evidence.unread(band) : own, &Event::clipped)) return -20;
  if (own.empty() || has_passed || own.front()->cn0_dbhz > 55) return 0;
  const double room_db = -20 - power_db(*own.front());
  return room_db > 10 ? std::min(24.0, room_db) : 0;
}

}  // namespace

std::map<std::string, hw::Gains> better_gains(const TestDescription& description, const TestRecord& test) {
  const Plan& plan = *description.plan;
  if (description.devices.size() != 1 || !description.gains.empty() || !plan.listening.following) return {};
  const Evidence evidence = evidence_for(plan, test.timeline, test.options);
  if (plan.subject != Subject::self_test && !evidence.is_in_self_test()) return {};
  std::map<std::string, hw::Gains> better;
  std::optional<hw::RadioInfo> radio;
  for (const Band band : evidence.bands()) {
    const double change_db = wanted_change_db(evidence, band, test.report->verdict == Verdict::pass);
    // A level that the operator has stated holds at one gain only.
    if (change_db == 0 || description.listening.full_scale_dbm.contains(band)) continue;
    if (!radio) radio = hw::open_radio(description.devices[0])->info();
    const std::string name(info(band).file_name);
    const hw::Gains used = live::receive_gains({}, *radio, hw::load_calibration(radio->serial), name);
    if (const hw::Gains next = live::shifted_gains(*radio, used, change_db); next != used)
      better[name] = next;
  }
  return better;
}

}  // namespace bb
