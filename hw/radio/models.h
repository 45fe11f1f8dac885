// Facts about each kind of radio that its driver does not tell.
#pragma once

#include <string>

namespace bb::hw {

/// What a driver does not tell of a kind of radio. The defaults are for one that is not known.
struct Model {
  double rate_hz = 2e6;
  /// For each receive stage but an amplifier.
  double usual_gain_db = 20;
  /// How far its own reference may be off; and how far it strays with temperature, and again in a year.
  double clock_ppm = 20;
  double wander_ppm = 2;
  /// How far its tuner may be from what the driver reports, at VHF and above 300 MHz.
  double vhf_tuning_hz = 0;
  double uhf_tuning_hz = 0;
  /// More may destroy its input.
  double most_input_dbm = -15;
  /// How long a retune takes, over more than kFarHopHz and over less.
  double far_hop_s = 0.15;
  double near_hop_s = 0.05;
  bool is_hackrf = false;
  /// Its driver's time is a count on the host.
  bool is_rtlsdr = false;
  bool is_b2xx = false;
  bool is_x3xx = false;

  double tuning_error_hz(double frequency_hz) const {
    return frequency_hz > 300e6 ? uhf_tuning_hz : vhf_tuning_hz;
  }
};

inline constexpr double kFarHopHz = 100e6;

/// A B2xx cannot move its LO at a set time. From here, its DSP's shift reaches both 121.5 and 162 MHz. Their
/// mirror images keep 2 MHz from each other's band, and AIS's copy about the third harmonic 3 MHz from 406.
inline constexpr double kVhfLoHz = 142.8e6;
/// The master clock that a B2xx needs for that, and how far its filters are then flat.
inline constexpr double kB2xxClockHz = 56e6;
inline constexpr double kB2xxShiftHz = 22e6;

/// By the names that its driver gives it.
Model model_of(const std::string& names);

}  // namespace bb::hw
