// Writes an emulator's run as SigMF recordings.
#pragma once

#include "app/emulator/emulator.h"
#include "hw/sample_format.h"

namespace bb::emulator {

struct RecordOptions {
  std::filesystem::path folder;
  hw::SampleFormat format = hw::kInt16Samples;
  /// Of every recording. Without it they are wide enough for every mask; but the homer, which
  /// is hardly ever silent, has 48 kS/s in a run of over a minute.
  std::optional<double> rate_hz;
};

inline constexpr double kLeastRateHz = 96e3;

/// Runs the emulator into a SigMF recording for each of its bands. Throws InputError.
void record(Emulator& emulator, const RecordOptions& options,
            const std::function<void(const Emission&)>& on_emission = {});

}  // namespace bb::emulator
