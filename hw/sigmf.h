#pragma once

#include <filesystem>

#include "hw/recording.h"

namespace bb::hw {

/// The metadata file, if `path` names either file of a SigMF pair or the stem that they share.
std::optional<std::filesystem::path> sigmf_meta_for(const std::filesystem::path& path);
std::unique_ptr<Source> open_sigmf(const std::filesystem::path& meta_path, const RecordingHints& options);

/// Writes all of an I and Q source as STEM.sigmf-data, in ci16_le, and STEM.sigmf-meta.
void write_sigmf(Source& source, const std::filesystem::path& stem, const std::string& description);

}  // namespace bb::hw
