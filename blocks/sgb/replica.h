// Compares a second-generation burst with an ideal copy of it.
#pragma once

#include "blocks/sgb/demodulator.h"
#include "blocks/sgb/spreading.h"

namespace bb::sgb {

/// How one arm of one symbol differs from the replica.
struct SymbolError {
  /// From the start of the burst.
  double t_s = 0;
  Arm arm = kI;
  /// The real part is of amplitude and the imaginary of phase, both as fractions of the arm.
  Complex gain;
  /// How much later than the replica it is.
  double delay_chips = 0;
  /// As `gain`, but against a code that is not there: noise alone.
  Complex noise;
};

/// A model of a burst: each arm's chips with a gain, on a common chip clock and carrier.
class Replica {
 public:
  /// `baseband` has been moved down and conjugated as `heard` says.
  Replica(const Signal& baseband, const Demodulation& heard, const Bits& sent);

  /// Takes the pulse that fits best. The clock and the carrier must already be close.
  void choose_pulse(const Signal& baseband);
  /// A rough comparison takes only the middle quarter of each symbol.
  std::vector<SymbolError> compare(const Signal& baseband, bool is_rough = false);
  /// Divides both ends by the replica's envelope, which ripples unless its pulses are pure half-sines.
  Signal without_ripple(Signal baseband) const;
  double power() const { return square(gains[kI]) * mean_squares[kI] + square(gains[kQ]) * mean_squares[kQ]; }

  double chips_at(double t_s) const {
    return chip_terms[0] + (chip_terms[1] + chip_terms[2] * (t_s - 0.5)) * (t_s - 0.5);
  }
  double phase_at(double t_s) const {
    return phase_terms[0] + (phase_terms[1] + phase_terms[2] * (t_s - 0.5)) * (t_s - 0.5);
  }

  /// Time in the polynomials counts from here, less half a second.
  double origin_s;
  std::array<double, 3> chip_terms;
  std::array<double, 3> phase_terms{};
  double iq_offset_chips;
  std::array<double, 2> gains = {1, 1};

  /// What the last comparison found: each arm's mean square at unit gain, and the power left unexplained.
  std::array<double, 2> mean_squares{};
  double residual_power = 0;

 private:
  void use_pulse(const Pulse& pulse, int symbols);

  std::array<std::vector<float>, 2> chips_;
  std::array<ArmWaveform, 2> arms_;
  int symbols_ = 0;
};

}  // namespace bb::sgb
