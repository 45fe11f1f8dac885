// The limits that each transmission must meet by itself. The worst transmission decides.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// What the limits on this transmission depend on.
unsigned traits_of(const Event& event);

/// Nothing if the event has no frequency on its band.
std::optional<Check> judge_frequency(const Evidence& evidence, const Event& event, std::string_view id);

/// Each id is that of a row of the limits that has a quantity.
void add_limits(const Evidence& evidence, const Events& events, std::initializer_list<std::string_view> ids,
                Checks& checks);

/// The same for one row.
Check check_limit(const Evidence& evidence, const Events& events, std::string_view id);

/// The message, the sense of the modulation and the frequency.
void add_burst_basics(const Evidence& evidence, Checks& checks);
/// All other limits on one 406 MHz burst.
void add_burst_limits(const Evidence& evidence, Checks& checks);
void add_pulse_limits(const Evidence& evidence, Checks& checks);
void add_homer_limits(const Evidence& evidence, Checks& checks);

}  // namespace bb
