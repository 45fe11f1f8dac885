// Calibrates a radio against a known carrier or reference.
#pragma once

#include "app/radios/setup.h"
#include "blocks/base/measurement.h"

namespace bb::live {

/// What the operator knows of the signal or the reference that is connected.
struct Standard {
  /// Of a plain carrier at the radio's input.
  std::optional<double> carrier_hz;
  /// How far that may be off. It calibrates the clock.
  std::optional<double> carrier_ppm;
  /// Its power there. It calibrates the level, on the carrier's band and at the present gain.
  std::optional<Measurement> level_dbm;
  /// The loss that will lie between the beacon and the radio.
  Measurement attenuator_db;
  /// How far the reference that `clock=external` selects may be off.
  std::optional<double> reference_ppm;
};

/// Throws InputError, which names the option, unless the radio surely runs on its own clock.
void require_own_clock(const hw::RadioInfo& radio, const std::string& option);

/// Measures, stores, and gives all that is now known of the one radio. Throws InputError.
hw::Calibration calibrate(const RadioOptions& options, const Standard& standard);

/// What a calibration with no generator found.
struct FieldCalibration {
  /// Positive for a reference that runs fast.
  std::optional<Measurement> error_ppm;
  /// The beacon's power that gives 0 dBFS.
  std::map<Band, Measurement> full_scale_dbm;
  Phrases notes;
  /// All that is now known of the radio. From a recording nothing is stored.
  std::optional<hw::Calibration> stored;
};

}  // namespace bb::live
