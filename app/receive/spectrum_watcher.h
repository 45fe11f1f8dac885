// Takes a source's spectrum for the window's waterfall.
#pragma once

#include "flowgraph/receive.h"

namespace bb {

/// What one source holds just now.
struct SpectrumRow {
  int source = 0;
  std::optional<double> center_hz;
  double rate_hz = 0;
  /// In dBFS, from the lowest frequency up.
  std::vector<float> levels_db;
};

/// Gives a row every 30 ms of the host's time: that of the loudest moment since the last, so that one AIS
/// pulse shows at any speed.
class SpectrumWatcher {
 public:
  std::optional<SpectrumRow> hear(const Listening& listening, std::span<const hw::Sample> samples);

 private:
  std::vector<hw::Sample> loudest_;
  double power_ = 0;
  double due_s_ = 0;
  std::optional<double> center_hz_;
};

}  // namespace bb
