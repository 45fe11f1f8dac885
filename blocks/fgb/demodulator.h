// Reads one first-generation burst from I and Q.
#pragma once

#include "blocks/coding/bch.h"
#include "blocks/fgb/biphase.h"
#include "blocks/messages/beacon_message.h"

namespace bb::fgb {

/// The carrier's phase through a burst, at the middle of each bit time.
struct PhaseTrack {
  BitClock clock;
  /// The index of `phases_rad[0]`: negative, as the track starts in the carrier.
  int first_bit = 0;
  std::vector<double> phases_rad;

  double at(double t_s) const;
};

struct Demodulation {
  /// As heard: 112 or 144, before correction.
  Bits bits;
  std::vector<double> llr;
  BitClock clock;
  /// How many of the bits lie within the signal.
  int bits_recorded = 0;

  // From radio samples only. The track is of the signal after it has been moved down by
  // `offset_hz`, and then conjugated if `inverted`.
  bool inverted = false;
  double offset_hz = 0;
  double amplitude = 0;
  double phase_rad = 0;
  PhaseTrack track;
};

/// Coherently demodulates the burst whose carrier comes up near `onset_s`, near `offset_hz`.
/// Nothing if no sync pattern follows the carrier.
std::optional<Demodulation> demodulate(const Signal& signal, double onset_s, double offset_hz);

/// A self-test may leave out the second field of a long message (T.001 4.5.4).
inline bool may_stop_short(const Bits& bits, bool self_test) { return self_test || !bits.bit(25); }

/// Restores the sync bits that noise has turned. False if too many differ for it to be the pattern.
bool settle_sync(bool self_test, Demodulation& demodulation);
BeaconMessage read_message(const Demodulation& demodulation, Noise noise);

}  // namespace bb::fgb
