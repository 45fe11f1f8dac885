// Reads one second-generation burst from I and Q.
#pragma once

#include <array>

#include "blocks/base/bits.h"
#include "blocks/sgb/preamble_search.h"

namespace bb::sgb {

struct Demodulation {
  /// As heard, before correction.
  Bits bits;
  std::vector<double> llr;
  bool self_test = false;
  /// How many of the 150 symbols lie within the signal.
  int symbols_recorded = 0;

  double start_s = 0;
  double chip_rate_hz = kChipRateHz;
  /// Negative if Q leads.
  double iq_offset_chips = 0.5;
  /// Q lay a quarter turn behind I instead of ahead: the spectrum is mirrored.
  bool inverted = false;
  /// False if I despreads well and Q does not.
  bool has_q = true;
  double offset_hz = 0;
  /// The carrier's phase at each symbol, once the signal is moved down by `offset_hz` and, if `inverted`,
  /// conjugated.
  std::vector<double> phases_rad;
};

/// Despreads a burst, following its chip rate and its carrier from end to end.
Demodulation demodulate(const Signal& signal, const Acquisition& acquisition);

}  // namespace bb::sgb
