#include "app/checks/masks.h"

#include <algorithm>

#include "app/checks/signal_checks.h"
#include "blocks/base/mask.h"

namespace bb {
namespace {

Phrase how_to_widen() {
  return phrase("Run the test of the homer's spectrum, or record at 1.2 MS/s or more, centred on the band.");
}

Check check_averaged_mask(const Evidence& evidence, const Events& events, std::string_view id) {
  Check check = check_limit(evidence, events, id);
  double reach_hz = 0;
  bool is_on_121 = false;
  for (const Event* event : events) {
    if (event->band() != Band::homer || evidence.is_disturbed(*event)) continue;
    is_on_121 = true;
    reach_hz = std::max(
        reach_hz,
        event->measurement(Quantity::mask_reach_hz).value_or(Measurement{mask::kHomer.needed_hz}).value);
  }
  if (check.verdict != Verdict::pass || !is_on_121 || reach_hz >= mask::kHomerReachHz) return check;
  check.verdict = Verdict::not_observed;
  return check
      .because(
          phrase("It is met as far as {:.0f} kHz from the carrier, but runs to 500 kHz.", reach_hz / 1e3))
      .because(how_to_widen())
      .not_required();
}

Check check_held_mask(const Evidence& evidence, const Events& events, std::string_view id) {
  Check check = check_limit(evidence, events, id);
  if (check.value)
    return check.because(check.limit.band == Band::homer
                             ? phrase("That is by peak hold, from 121.4 to 121.6 MHz.")
                             : phrase("That is by peak hold, from 406.0 to 406.1 MHz."));
  Evidence averaging = evidence;
  averaging.outfit.rules = Rules::epirb;
  Check averaged = check_limit(averaging, events, id);
  // No peak lies below the average.
  if (averaged.verdict == Verdict::fail || !averaged.value) return averaged;
  const bool was_held = std::ranges::any_of(events, [](const Event* event) {
    return event->measurement(Quantity::partial_held_mask_margin_db).has_value();
  });
  const bool is_homers = check.limit.band == Band::homer;
  check.reason =
      !was_held
          ? phrase(
                "These rules ask for peak hold, which was not measured. State them with {}, and test again.",
                setting::kRules)
      : is_homers
          ? sentences({phrase("Not all of 121.4 to 121.6 MHz was heard."), how_to_widen()})
          : phrase(
                "Not all of 406.0 to 406.1 MHz was heard; record at 200 kS/s or more, centred on the band.");
  check.is_required = !is_homers || averaged.verdict != Verdict::pass;
  return check;
}

}  // namespace

Check check_mask(const Evidence& evidence, const Events& events, std::string_view id) {
  return evidence.outfit.rules == Rules::radio_tests ? check_held_mask(evidence, events, id)
                                                     : check_averaged_mask(evidence, events, id);
}

}  // namespace bb
