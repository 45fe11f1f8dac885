// What a real receiver, and the room about it, add to a signal.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string_view>
#include <vector>

#include "blocks/dsp/signal.h"

namespace bb::chamber {

/// How strong each flaw is. The defaults are an ideal receiver's. docs/chamber.md has each model's.
struct Flaws {
  /// At 406 MHz, in dBc/Hz at 1, 10 and 100 Hz, and 1 and 10 kHz.
  std::array<double, 5> phase_noise_dbc = {-300, -300, -300, -300, -300};
  double warm_up_ppm = 0;
  /// A TCXO's compensation goes back and forth by this much.
  double step_ppb = 0;
  /// The most that the tuner is off at VHF, and above 300 MHz.
  std::array<double, 2> tuning_error_hz{};
  double image_dbc = -300;
  double spur_dbhz = -300;
  double mains_dbc = -300;
  double ripple_db = 0;
  /// At 0.4 of the sample rate from the centre.
  double droop_db = 0;
  /// At full scale.
  double compression_db = 0;
  /// Of the Butterworth filter before the converter; 0 for one that lets nothing alias.
  double filter_order = 0;
  /// From the least level to the greatest.
  double hand_db = 0;

  /// `model` is a key of the chamber's.
  static Flaws usual_for(std::string_view model);
  /// Each flaw's power is raised by what `next_db` gives. The tuner's steps and the filter stay as they are.
  Flaws stronger(const std::function<double()>& next_db) const;
  /// The part of its amplitude with which a signal outside the band aliases, this many sample rates from the
  /// centre.
  double alias_gain(double offset) const;
};

/// One receiver's flaws as they unfold. Times are on the signals' own axis.
class Impairment {
 public:
  Impairment(const Flaws& flaws, uint64_t seed, double switched_on_s);

  const Flaws& flaws() const { return flaws_; }
  /// How much the reference has gained by warming up and by its steps.
  double gained_s(double t_s) const;
  double tuning_error_hz(double center_hz) const;
  /// What ripple, droop and compression make of a steady carrier's amplitude.
  double response(double amplitude, double offset_hz, double rate_hz) const;

  /// Blocks of one stream come in turn. The signal is delayed by one sample.
  void distort(Signal& signal, double center_hz);
  /// In place of distort(), for a block with nothing on the air.
  void rest() { recent_.clear(); }
  /// Three spurs lie about each of a beacon's bands.
  void add_spurs(Signal& signal, double center_hz, double noise_density);

 private:
  double lo_error_turns(double t_s, double center_hz) const;
  double hand_gain(double t_s) const;
  void modulate(Signal& signal, double center_hz) const;
  void filter(Signal& signal);

  Flaws flaws_;
  double switched_on_s_;
  /// In radians at 406 MHz. Each table repeats.
  std::vector<float> slow_phase_;
  std::vector<float> fast_phase_;
  /// From 0 to 1, for the flaws' phases and places.
  std::array<double, 16> draws_{};
  std::vector<Sample> recent_;
  /// By the centre and the rate, since a sweep comes back to each.
  std::map<std::array<double, 2>, std::vector<Sample>> spurs_;
};

}  // namespace bb::chamber
