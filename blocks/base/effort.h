// How much the receivers are to find out about what they hear.
#pragma once

namespace bb {

struct Effort {
  bool keeps_traces = false;
  /// Masks are also measured by peak hold, as Japan's radio tests ask, which takes time.
  bool holds_peaks = false;
  /// Only messages are wanted, so the slow meters are left out, and no bare AIS carrier is looked for.
  bool only_reads = false;
};

}  // namespace bb
