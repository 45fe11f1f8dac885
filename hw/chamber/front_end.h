// The receiver of a virtual radio.
#pragma once

#include <random>

#include "hw/chamber/flaws.h"
#include "hw/chamber/playback.h"
#include "hw/chamber/settings.h"

namespace bb::chamber {

/// A virtual radio's receiver, from the antenna to the converter.
class FrontEnd {
 public:
  /// Samples may be asked for once they are this old.
  static constexpr double kLagS = 1e-3;

  FrontEnd(const Settings& settings, double opened_s);

  /// Fills the signal for its own rate and start. `gain_db` is that of all stages together. `lo_hz` is
  /// given for a mixer that works on its LO's third harmonic too.
  void hear(Signal& signal, double center_hz, double gain_db, std::optional<double> lo_hz = std::nullopt);

 private:
  /// The part of its amplitude with which a wave outside the band comes through.
  double alias_gain(double offset_hz, double rate_hz) const;
  void add_waves(Signal& signal, double center_hz, double gain, std::optional<double> lo_hz);

  const Settings& settings_;
  double opened_s_;
  Air air_;

  std::optional<Playback> playback_;
  std::mt19937 random_;
  /// Made when the first samples are asked for, as the reference is chosen after the radio is opened.
  std::optional<Impairment> impairment_;
};

}  // namespace bb::chamber
