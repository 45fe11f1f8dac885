// The tuning schedule of the search for spurious emissions.
#pragma once

#include "app/checks/spurious.h"
#include "app/receive/tuning_schedule.h"

namespace bb::live {

/// The sample rate at which a radio sweeps, unless it is told otherwise.
double sweep_rate_hz(const hw::Model& model);

/// Steps three times through those ranges of EPIRB 3.19 that the radio reaches. It looks at 406 MHz between
/// the steps, and takes a step again if a burst was on.
std::unique_ptr<TuningSchedule> sweep(const hw::RadioInfo& radio, double rate_hz);

}  // namespace bb::live
