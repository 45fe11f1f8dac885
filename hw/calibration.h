// A radio's stored calibration.
#pragma once

#include <filesystem>

#include "hw/source.h"

namespace bb::hw {

/// The version of the calibration file that this release writes, and the newest that it reads.
inline constexpr int kCalibrationVersion = 1;

/// What has been measured of one radio.
struct Calibration {
  struct Clock {
    /// Positive if the reference runs fast.
    double error_ppm = 0;
    double uncertainty_ppm = 0;
    UtcTime date;
  };
  struct Power {
    std::string band;
    /// Such as "AMP=0,LNA=16,VGA=16".
    std::string gains;
    /// The power at the radio's input that gives 0 dBFS.
    Level full_scale;
    /// Between the beacon and the radio.
    double attenuator_db = 0;
    double attenuator_uncertainty_db = 0;
    UtcTime date;

    Level at_beacon() const;
  };

  std::string serial;
  /// By the reference: "internal" or "external".
  std::map<std::string, Clock> clocks;
  std::vector<Power> powers;

  /// In place of one for the same band and gains.
  void add(const Power& power);
};

/// $XDG_DATA_HOME/beaconbench, or ~/.local/share/beaconbench.
std::filesystem::path data_folder();
std::filesystem::path calibration_path(const std::string& serial);

/// Empty if the radio has none. Both throw InputError; a file that cannot be read is never replaced.
Calibration load_calibration(const std::string& serial);
void save_calibration(const Calibration& calibration);

}  // namespace bb::hw
