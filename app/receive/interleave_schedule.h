// Shares one radio's time among the three bands of an active beacon.
#pragma once

#include "app/receive/tuning_schedule.h"

namespace bb::live {

struct InterleaveTuning {
  bool may_have_ais = true;
  bool may_have_homer = true;
  Say say;
  /// The LO under which a B2xx holds both VHF bands, and can sweep the two.
  std::optional<double> vhf_lo_hz;
};

/// For a radio that can sweep. It glimpses all three bands, and stays on one only to read a transmission that
/// it has predicted, or a burst that has just begun.
std::unique_ptr<TuningSchedule> sweep_and_read(InterleaveTuning tuning);

/// For a radio that takes `hop_s` to retune. It goes to every AIS slot of the beacon's, and to the homer at
/// one edge of a burst and then at the other.
std::unique_ptr<TuningSchedule> hop_by_prediction(InterleaveTuning tuning, double hop_s);

}  // namespace bb::live
