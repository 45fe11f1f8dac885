// How a sweeping radio's glimpses lie in a stream, and what glimpses can show.
#pragma once

#include <cstddef>
#include <vector>

namespace bb {

/// A glimpse of each frequency in turn, with the time between them left out.
struct Glimpsing {
  /// From the capture's first glimpse on. Empty where the order has been lost, and nothing was heard.
  std::vector<double> centers_hz;
  /// In each glimpse.
  size_t samples = 0;
  /// From the start of one glimpse to that of the next.
  double step_s = 0;

  double revisit_s() const { return step_s * static_cast<double>(centers_hz.size()); }
  /// The time that so many of its samples stand for.
  double span_s(double count) const { return count / static_cast<double>(samples) * step_s; }
};

/// A band is watched while it is never left for longer than this, which is less than the shortest AIS pulse.
inline constexpr double kLongestBlinkS = 0.017;
/// A glimpse surely shows a signal that is this strong.
inline constexpr double kGlimpsedCn0Dbhz = 65;

}  // namespace bb
