// The GMSK pulse shape of AIS.
#pragma once

#include "blocks/ais/hdlc.h"
#include "blocks/dsp/signal.h"
#include "blocks/messages/ais_constants.h"

namespace bb::ais {

/// How much of a bit's phase change has happened `bits` after its middle: from 0 to 1.
double phase_step(double bits, double bt);

/// The phase of a GMSK signal. Time is in bits, from the start of the first level.
class GmskPhase {
 public:
  explicit GmskPhase(Levels levels, double bt = kBt, double deviation_hz = kDeviationHz);

  double at(double bits) const;
  /// Takes this phase, and a carrier at `offset_hz`, off a signal whose first level starts at `start_s`.
  void wipe(Signal& signal, double start_s, double bit_s, double offset_hz) const;

 private:
  Levels levels_;
  std::vector<int> sums_;
  std::vector<double> step_;
  double rad_per_bit_;
};

/// The peak deviation on alternating bits, over that on a long run.
double alternating_deviation_ratio(double bt);

/// The training sequence may begin with either bit (2.5), which shifts it against the flag.
Levels preamble_variant(bool begins_with_one, bool inverted);

}  // namespace bb::ais
