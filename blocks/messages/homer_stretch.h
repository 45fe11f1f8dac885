// What was heard on a homer's carrier, from switch-on to switch-off.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "blocks/base/measurement.h"

namespace bb::homer {

enum class Sound { sweep, tone, silence, other };

/// A time in which a carrier bears one kind of sound. A tone is a Morse element, if it is lawful.
struct Part {
  Sound sound = Sound::other;
  double t_s = 0;
  double duration_s = 0;
  /// Of its start and of its end.
  double uncertainty_s = 0;
  Measurement tone_hz;

  double end_s() const { return t_s + duration_s; }
};

/// A carrier near 121.5 or 243 MHz, from switch-on to switch-off.
struct Stretch {
  /// They follow one another without gaps.
  std::vector<Part> parts;
  bool sweeps_up = false;
  /// When the first and the last sweep pass their middle frequency.
  std::optional<double> first_middle_s;
  std::optional<double> last_middle_s;
  /// The carrier in the first and the last seconds, less its mean.
  Measurement first_shift_hz;
  Measurement last_shift_hz;
  /// The depth of the modulation, where it is surely over 1.
  std::optional<Measurement> overmodulation;

  double time_s(Sound sound) const;
  bool sweeps() const { return time_s(Sound::sweep) > 0; }
  /// "swept", "tone", "plain carrier" or "speech or other".
  std::string_view description() const;
};

}  // namespace bb::homer
