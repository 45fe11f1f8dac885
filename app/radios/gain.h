// Chooses a receiver's gain, and carries a calibration of its level from one gain to another.
#pragma once

#include "app/radios/setup.h"
#include "blocks/stream/event.h"

namespace bb::live {

/// What the operator gave; or else those at which the band was last calibrated; or else the model's usual
/// ones. Throws InputError.
hw::Gains receive_gains(const RadioOptions& options, const hw::RadioInfo& radio,
                        const hw::Calibration& calibration, const std::string& band);

/// As near to so much more or less gain as the stages' steps and ends allow. An amplifier is left as it is.
hw::Gains shifted_gains(const hw::RadioInfo& radio, hw::Gains gains, double change_db);

/// How much more gain a transmission that came at this level wants; 0 if it is near enough.
double wanted_change_db(const Event& heard);

struct CalibratedLevel {
  /// The beacon's power that gives 0 dBFS.
  hw::Level full_scale;
  hw::UtcTime date;
  /// The gains at which it was measured, and what the steps from there add; 0 if they are the same.
  std::string measured_at;
  double extra_db = 0;
};

/// From the band's calibration whose gains are nearest. None is carried across the switching of an amplifier.
std::optional<CalibratedLevel> level_at(const hw::Calibration& calibration, const std::string& band,
                                        const hw::Gains& gains);

}  // namespace bb::live
