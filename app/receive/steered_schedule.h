// A radio that goes wherever a Class B station or its tester needs to listen.
#pragma once

#include <atomic>

#include "app/receive/tuning_schedule.h"

namespace bb::live {

/// The channel to be heard. It may be set from any thread.
using Steering = std::atomic<double>;

/// Stays on both AIS channels, unless it is steered to another of the marine band. It keeps the AIS gain.
std::unique_ptr<TuningSchedule> steered_by(std::shared_ptr<const Steering> steering);

}  // namespace bb::live
