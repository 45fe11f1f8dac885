// Opens a recording of any format.
#pragma once

#include <memory>

#include "hw/source.h"

namespace bb::hw {

inline constexpr double kLeastRateHz = 4e3;
inline constexpr double kMostRateHz = 250e6;

/// What the user, or a file's name, says of a recording.
struct RecordingHints {
  std::optional<double> rate_hz;
  std::optional<double> center_hz;
  /// A sample format's name, "audio" or "iq"; empty if not known.
  std::string format;
};

/// Opens SigMF, SDRangel's, sound and raw files, "-" for standard input, and the SigMF recordings in a
/// folder. `options` outrank what a file says of itself. Throws InputError.
std::vector<std::unique_ptr<Source>> open_recordings(const std::vector<std::string>& paths,
                                                     const RecordingHints& options);

/// Throws InputError unless the rate is one that the receivers can work at.
void check_rate(const std::string& name, double rate_hz);

}  // namespace bb::hw
