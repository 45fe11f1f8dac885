#include "app/bench/gain_finder.h"

#include <algorithm>

#include "app/radios/gain.h"

namespace bb {
namespace {

/// How much more gain a band wants; 0 if it is near enough.
double wanted_change_db(const Evidence& evidence, Band band, bool has_passed) {
  const Events& own = evidence.own(band);
  const Events& heard = own.empty() ? evidence.unread(band) : own;
  if (const auto clipped = std::ranges::find_if(heard, &Event::clipped); clipped != heard.end())
    return live::wanted_change_db(**clipped);
  return own.empty() || has_passed ? 0 : live::wanted_change_db(*own.front());
}

}  // namespace

bool finds_gain(const TestDescription& description) {
  return description.devices.size() == 1 && description.gains.empty() &&
         description.plan->listening.following;
}

std::vector<Band> order_heard(const TestDescription& description, const TestRecord& test) {
  const Evidence evidence = evidence_for(*description.plan, test.timeline, test.options);
  std::vector<Band> order = evidence.bands();
  const auto is_missing = [&](Band band) { return evidence.own(band).empty(); };
  if (std::ranges::any_of(
          order, [&](Band band) { return is_missing(band) && evidence.outfit.on(band) == Fit::fitted; }))
    return {};
  std::erase_if(order, is_missing);
  std::ranges::sort(order, {}, [&](Band band) { return evidence.own(band).front()->t_s; });
  return order;
}

std::map<std::string, hw::Gains> better_gains(const TestDescription& description, const TestRecord& test) {
  const Plan& plan = *description.plan;
  if (!finds_gain(description)) return {};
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
