// A time on the air that the scheduler has given out.
#pragma once

#include <optional>

#include "app/model/coverage.h"

namespace bb::emulator {

/// How a collision between a 406 MHz burst and an AIS pulse was avoided.
struct Avoidance {
  /// When the pulse is, or would have been.
  double pulse_s = 0;
  /// How far the burst was moved; nothing if the pulse was left out.
  std::optional<double> shift_s;
};

/// A pulse's place in the AIS cycle (EPIRB D.2.7.1).
struct PulsePlace {
  /// 0 to 7, within its burst.
  int place = 0;
  /// 7 down to 0.
  int timeout = 0;
  /// Within the UTC minute.
  int slot = 0;
  /// With a time-out of 0, the slots until the next burst.
  int increment = 0;
};

/// A time on the air, before its content is known.
struct Slot {
  enum class Kind { burst, pulse, sweep, morse, carrier, call };

  Kind kind = Kind::burst;
  Interval time;
  /// Which of the episode's bursts it is, from 0.
  int number = 0;
  std::optional<Avoidance> avoidance;
  PulsePlace pulse;
  /// The band for which the homer stops at its end.
  std::optional<Band> yields_to;
  /// Of a homer.
  Band band = Band::homer;
  /// It goes out on 243 MHz at the same time as the slot before it does on 121.5 MHz.
  bool is_twin = false;
  /// A first-generation ELT(DT)'s burst that is to name the operator.
  bool names_operator = false;
};

}  // namespace bb::emulator
