// Reads a first-generation burst from audio that has been through filters which nobody has named.
#pragma once

#include "blocks/fgb/biphase.h"

namespace bb::fgb {

struct Equalised {
  BitClock clock;
  bool self_test = false;
  /// Near +1 or -1, for each bit that may have been sent.
  std::vector<double> soft;
  /// What each counts for: 1 in the burst's usual noise, and less under a roar.
  std::vector<double> trust;
  /// The part of the audio that the bits do not explain.
  double misfit = 0;
};

/// Learns one bit's shape from a sync pattern that starts within the interval, and reads the rest by that
/// shape. Nothing if no shape explains the audio there.
std::optional<Equalised> equalise(const Signal& audio, double from_s, double to_s);

}  // namespace bb::fgb
