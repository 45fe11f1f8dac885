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

/// Measures, stores, and gives all that is now known of the one radio. Throws InputError.
hw::Calibration calibrate(const RadioOptions& options, const Standard& standard);

}  // namespace bb::live
