// Checks on what only a run of 406 MHz bursts can show.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The normal bursts, in runs of consecutive ones. A run ends where an unheard or unread time could have
/// held another burst, and at a self-test or a cancellation.
std::vector<Events> consecutive_bursts(const Evidence& evidence);

/// Whether a time between two bursts lies in any stage of the beacon's schedule.
bool keeps_period(const Evidence& evidence, double interval_s);
/// Whether a run begins with the first burst after switch-on.
bool starts_at_switch_on(const Evidence& evidence, const Events& run);

/// That as many bursts were heard as the performance test asks for.
Check check_burst_count(const Evidence& evidence);
/// The repetition period, the first burst, a stuck carrier and any cancellation.
void add_schedule_checks(const Evidence& evidence, Checks& checks);
/// The first generation's short-term stability, slope and residual.
void add_stability_checks(const Evidence& evidence, Checks& checks);

/// The time from switch-on to a band's first transmission, which must follow the first 406 MHz burst.
Check check_start(const Evidence& evidence, const Limit& limit, Band band);

}  // namespace bb
