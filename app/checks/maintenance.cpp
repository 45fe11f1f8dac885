#include "app/checks/maintenance.h"

#include <algorithm>

namespace bb {
namespace {

bool is_self_test(const Event* burst) { return burst->beacon()->self_test == true; }

Check check_self_tests(const Evidence& evidence) {
  const Limit& limit = evidence.limit("maintenance.self_tests");
  const Events& bursts = evidence.bursts;
  if (std::ranges::all_of(bursts, is_self_test))
    return not_observed(
        limit, phrase("No distress burst was read; switch the beacon on between the two self-tests."));
  if (!is_self_test(bursts.front()))
    return not_observed(limit, phrase("No self-test came before the first distress burst."));
  if (!is_self_test(bursts.back()))
    return not_observed(limit, phrase("No self-test came after the last distress burst."));
  return found(limit, Verdict::pass);
}

Check check_held_switch(const Evidence& evidence) {
  // A minute from the press, which comes some seconds before the burst.
  constexpr double kHeldS = 55;
  const Limit& limit = evidence.limit("maintenance.held_switch");
  const Events& bursts = evidence.bursts;
  if (bursts.empty() || !is_self_test(bursts[0]))
    return not_observed(limit, phrase("No self-test came before the first distress burst."));
  const Interval held = {bursts[0]->end_s() + 0.1, bursts[0]->t_s + kHeldS};
  if (bursts.size() > 1 && bursts[1]->t_s < held.end_s) {
    return is_self_test(bursts[1])
               ? found(limit, Verdict::fail, phrase("A second burst comes at {:.3f} s.", bursts[1]->t_s))
                     .at(bursts[1]->t_s)
               : found(limit, Verdict::inconclusive,
                       phrase("A distress burst comes at {:.3f} s. If the test switch was still held, the "
                              "beacon is at fault; if not, hold it for a whole minute.",
                              bursts[1]->t_s))
                     .at(bursts[1]->t_s);
  }
  if (!evidence.heard(Band::satellite, held) || any_within(evidence.unread_bursts, held))
    return not_observed(limit,
                        phrase("406 MHz was not heard clearly for a minute after the first self-test."));
  return found(limit, Verdict::pass,
               phrase("It holds if the switch was held for the minute after the first self-test."));
}

Check check_active_position(const Evidence& evidence) {
  const Limit& limit = evidence.limit("maintenance.position");
  if (evidence.outfit.gnss == Fit::absent)
    return found(limit, Verdict::not_applicable, phrase("No GNSS is fitted."));
  for (const Event* burst : evidence.bursts) {
    if (!is_self_test(burst) && burst->beacon()->position)
      return found(limit, Verdict::pass, verbatim(to_string(*burst->beacon()->position))).at(burst->t_s);
  }
  return not_observed(limit, phrase("No distress burst gave a position; give the beacon a GNSS signal for 10 "
                                    "minutes, or say with {} that it has no GNSS.",
                                    setting::kFitted));
}

}  // namespace

void add_maintenance_checks(const Evidence& evidence, Checks& checks) {
  checks.insert(checks.end(),
                {check_self_tests(evidence), check_held_switch(evidence), check_active_position(evidence)});
}

}  // namespace bb
