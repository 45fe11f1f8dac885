// Calibrates a radio with what a workshop has: ships' AIS, the computer's clock, or a beacon of known power.
#pragma once

#include "app/bench/test_run.h"
#include "app/receive/calibrate.h"

namespace bb {

/// How long a radio listens to ships, and counts against the computer, unless the operator says otherwise.
inline constexpr double kShipsS = 180;
inline constexpr double kCountS = 600;

enum class Against { ais, computer, beacon };

struct FieldStandard {
  Against against = Against::ais;
  /// The known beacon's power on each band that is to be calibrated.
  std::map<Band, Measurement> beacon_dbm;
};

/// Only the source of `test` counts. A stop ends the listening early. Throws InputError, and then stores
/// nothing.
live::FieldCalibration calibrate_in_field(const FieldStandard& standard, TestDescription test,
                                          const TestObserver& observer, const std::stop_token& stop);

}  // namespace bb
