// Searches a stream for the second generation's preamble.
#pragma once

#include <optional>

#include "blocks/dsp/fft.h"
#include "blocks/sgb/constants.h"

namespace bb::sgb {

/// A preamble, placed to a quarter of a chip and a few hertz.
struct Acquisition {
  /// The start of the I arm's first chip.
  double start_s = 0;
  double offset_hz = 0;
  bool self_test = false;
  /// Of the despread line, over the noise.
  double strength = 0;
};

/// Searches a stream for both preambles, at any time and within 18 kHz of a frequency.
///
/// Trying every time with every frequency would take billions of steps a second. The signal times its own
/// conjugate a few chips earlier has no frequency left, and still bears a known code; so one correlation
/// for each of a few lags finds the time, and one FFT then finds the frequency.
class PreambleSearch {
 public:
  static constexpr double kRateHz = 2 * kChipRateHz;
  static constexpr int kLags = 6;
  static constexpr long kBlockSamples = 65536;
  /// A search reads this much of the stream, and finds the preambles that start in its first kStepS.
  static constexpr double kBlockS = kBlockSamples / kRateHz;
  static constexpr double kStepS = (kBlockSamples - 2 * kPreambleChips - 64) / kRateHz;

  PreambleSearch();

  std::vector<Acquisition> search(const Signal& stream, double from_s, double offset_hz);

 private:
  /// The samples at which a preamble may start, the likeliest first.
  std::vector<long> candidates(bool self_test);

  /// One for each lag.
  std::vector<Fft> products_;
  std::vector<Fft> correlations_;
};

}  // namespace bb::sgb
