#include "app/checks/self_test_bounds.h"

#include <algorithm>

#include "app/checks/burst_series.h"
#include "app/checks/followed.h"

namespace bb {
namespace {

/// Whether no self-test sends such a thing. `all` are the beacon's transmissions on its band.
bool shows_distress(const Event& event, const Events& all) {
  if (event.beacon() != nullptr) return event.beacon()->self_test != true;
  if (const ais::Message* message = event.ais())
    return message->report ? message->report->status == ais::kStatusActive
                           : message->text.value_or("").starts_with("EPIRB ACTIVE");
  double on_s = 0;
  for (const Event* stretch : all)
    on_s += stretch->t_s >= event.t_s && stretch->t_s < event.t_s + 8 ? stretch->duration_s : 0;
  return on_s > 3.5;
}

}  // namespace

bool keep_first_self_test(Evidence& evidence) {
  keep_better_hearing(evidence, shows_distress);
  size_t dropped = 0;
  for (Events* events : {&evidence.bursts, &evidence.pulses, &evidence.stretches, &evidence.stretches_243}) {
    if (events->empty()) continue;
    const double until_s = events->front()->t_s + kLongestSelfTestS;
    const Events all = *events;
    // However late: a self-test must not leave the beacon active.
    dropped += std::erase_if(
        *events, [&](const Event* event) { return event->t_s > until_s && !shows_distress(*event, all); });
  }
  return dropped > 0;
}

void leave_out_self_tests(Evidence& evidence) {
  // A self-test's other signals lie this near its burst, and an active beacon's come later than this.
  constexpr double kNearS = 8;
  const auto is_distress = [](const Event* burst) { return burst->beacon()->self_test != true; };
  const Events all = evidence.bursts;
  const auto first = std::ranges::find_if(all, is_distress);
  if (first == all.end()) return;
  auto end = std::find_if(all.rbegin(), all.rend(), is_distress).base();
  // Those that keep the period are the active beacon's own.
  if (all.end() - end > 1 && keeps_period(evidence, end[1]->t_s - end[0]->t_s)) end = all.end();
  const double from_s =
      first == all.begin() ? -kNoBound : std::min((*first)->t_s, first[-1]->end_s() + kNearS);
  const double until_s = end == all.end() ? kNoBound : std::max(end[-1]->end_s(), (*end)->t_s - kNearS);
  evidence.bursts.assign(first, end);
  for (Events* events : {&evidence.pulses, &evidence.stretches, &evidence.stretches_243})
    std::erase_if(*events, [&](const Event* event) { return event->t_s < from_s || event->t_s > until_s; });
}

}  // namespace bb
