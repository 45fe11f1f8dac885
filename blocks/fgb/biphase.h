// What the radio and the audio demodulator share: finding the sync pattern and the bit clock.
#pragma once

#include <optional>

#include "blocks/base/bits.h"
#include "blocks/dsp/signal.h"
#include "blocks/fgb/constants.h"

namespace bb::fgb {

struct BitClock {
  /// Where bit 1 begins.
  double start_s = 0;
  double bit_s = 0;

  /// `bits` counts from 0, and is negative in the carrier.
  double time_s(double bits) const { return start_s + bits * bit_s; }
  /// How many bits a recording holds. Most of a bit is enough, as it may end with the burst.
  double bits_recorded(double end_s) const { return (end_s - start_s) / bit_s + 0.3; }
};

/// The integrals over a bit's two halves.
struct HalfBits {
  Complex first;
  Complex second;
};
HalfBits half_bits(const Integrator& signal, const BitClock& clock, int index);

struct Sync {
  BitClock clock;
  bool self_test = false;
  /// The average of the signal times the pattern of +1 and -1.
  Complex correlation;
};

/// The best match to either sync pattern that starts within the interval, at a bit rate within 5 % of
/// `rate_hz`. A carrier just before it counts in its favour by `carrier_weight`, since data can mimic the
/// pattern.
Sync find_sync(const Integrator& signal, double from_s, double to_s, double carrier_weight,
               double rate_hz = kBitRateHz);
Bits sync_bits(bool self_test);

/// Moves both ends of the clock to where the bits so far fit best. `references[i]` is the conjugate of
/// the direction in which bit i's first half less its second should point.
BitClock refine_clock(const Integrator& signal, BitClock clock, std::span<const Complex> references);

/// How many bits were sent, 112 or 144, from each bit's strength. Bits that were not recorded have none.
int count_bits_sent(std::span<const double> strengths);
/// Whether bits 113 to 144 are noise, such as an open receiver's roar, after a message that was clear.
bool ends_in_noise(std::span<const double> strengths);

/// Scales soft bits to log-likelihood ratios. One of the last that is far from the usual strength has been
/// hit by what follows the burst, and counts for nothing.
void scale_bits_to_llr(std::vector<double>& soft);

}  // namespace bb::fgb
