// The tuning schedule of the search for a Class B unit's or a small craft's emissions.
#pragma once

#include "app/checks/unit_emissions.h"
#include "app/receive/tuning_schedule.h"

namespace bb::live {

/// Steps through all of the search's range that the radio reaches, asks the operator for the change that
/// tells the unit's emissions from the radio's own, and steps through it again. It looks at the unit's
/// carrier every few steps, and waits while there is none.
std::unique_ptr<TuningSchedule> sweep_unit(const EmissionSearch& search, const hw::RadioInfo& radio,
                                           double rate_hz, Say say);

}  // namespace bb::live
