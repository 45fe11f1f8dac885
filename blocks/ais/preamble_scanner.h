// Searches a stream for the AIS training sequence.
#pragma once

#include <optional>

#include "blocks/dsp/kernels.h"

namespace bb::ais {

/// Finds where a stream that follows the instantaneous frequency resembles a frame's preamble, in
/// either polarity and whatever its offset and gain.
class PreambleScanner {
 public:
  /// `threshold` is the squared correlation coefficient that makes a candidate.
  PreambleScanner(double rate_hz, double start_s, double threshold);

  void append(std::span<const Sample> frequency) { history_.append(frequency); }
  /// The start of the next likely training sequence before `until_s`, to within a few bits.
  std::optional<double> next(double until_s);
  void skip_to(double t_s) { position_s_ = std::max(position_s_, t_s); }
  double position_s() const { return position_s_; }

 private:
  /// The squared correlation at samples `step` apart; zero where it is under half the threshold.
  std::vector<float> matches(long first, long step, long count) const;

  RecentSamples history_;
  Taps pattern_;
  double threshold_;
  double position_s_;
};

}  // namespace bb::ais
