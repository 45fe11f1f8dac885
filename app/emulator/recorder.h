#pragma once

#include "app/emulator/emulator.h"
#include "blocks/common/waveform.h"
#include "hw/sample_format.h"

namespace bb::emulator {

/// The waveform of an emission, peaking at about -6 dBFS.
Transmission modulate(const Emission& emission, const Profile& profile);

/// Ends a transmission at this time, if it goes on so long.
inline void cut(Transmission& on_air, double t_s) {
  on_air.waveform.end_s = std::min(on_air.waveform.end_s, t_s - on_air.placement.t_s);
}

struct RecordOptions {
  std::filesystem::path folder;
  hw::SampleFormat format = hw::kInt16Samples;
  /// Of all three recordings. Without it they are wide enough for every mask; but the homer, which
  /// is hardly ever silent, has 48 kS/s in a run of over a minute.
  std::optional<double> rate_hz;
};

inline constexpr double kLeastRateHz = 96e3;

/// Runs the emulator into a SigMF recording for each of its bands. Throws InputError.
void record(Emulator& emulator, const RecordOptions& options,
            const std::function<void(const Emission&)>& on_emission = {});

}  // namespace bb::emulator
