// Reads and writes SigMF recordings.
#pragma once

#include <filesystem>

#include "hw/recording.h"
#include "hw/sample_format.h"
#include "hw/sink.h"

namespace bb::hw {

/// Our SigMF extension, and its keys.
inline constexpr const char* kExtensionName = "beaconbench";
inline constexpr const char* kExtensionVersion = "1.1.0";
inline constexpr const char* kSilenceKey = "beaconbench:silent_between_captures";
inline constexpr const char* kClockKey = "beaconbench:clock_uncertainty_ppm";
inline constexpr const char* kFullScaleKey = "beaconbench:full_scale_dbm";
inline constexpr const char* kCalibratedKey = "beaconbench:calibrated";
inline constexpr const char* kAlignmentKey = "beaconbench:datetime_uncertainty_s";
inline constexpr const char* kHopsKey = "beaconbench:hops";
inline constexpr const char* kGlimpsesKey = "beaconbench:glimpses";
inline constexpr const char* kClippedKey = "beaconbench:clipped";

/// The metadata file, if `path` names either file of a SigMF pair or the stem that they share.
std::optional<std::filesystem::path> sigmf_meta_for(const std::filesystem::path& path);
std::unique_ptr<Source> open_sigmf(const std::filesystem::path& meta_path, const RecordingHints& options);
/// Every recording in a .sigmf file, read where it lies.
Sources open_sigmf_archive(const std::filesystem::path& path, const RecordingHints& options);

struct SigmfHeader {
  double rate_hz = 0;
  /// One that writable_name() knows.
  SampleFormat format = kInt16Samples;
  /// The time from which the captures count.
  UtcTime start;
  std::string description;
  bool gaps_are_silent = false;
  Provenance provenance;
  bool hops = false;
};

/// Makes STEM.sigmf-data and STEM.sigmf-meta, and their folder. They replace any older pair only when the
/// sink is finished. Throws InputError.
std::unique_ptr<Sink> create_sigmf(const std::filesystem::path& stem, const SigmfHeader& header);

}  // namespace bb::hw
