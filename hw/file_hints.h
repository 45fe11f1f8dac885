// What can be told of a recording from its name, the files beside it and its first bytes.
#pragma once

#include <filesystem>

#include "hw/recording.h"

namespace bb::hw {

/// `options`, with its gaps filled from the names that gqrx, SDR#, SDR++, SatDump and rtl_433 give, from the
/// extension, and from the .TXT that a PortaPack writes beside a capture.
RecordingHints hints_for(const std::filesystem::path& path, const RecordingHints& options);

/// Such as "a PDF document", if the bytes are plainly something other than samples.
std::optional<std::string> foreign_kind(std::string_view head);
/// Integer samples read as floats are of absurd sizes, so floats can be told from them.
bool looks_like_floats(std::string_view head);

}  // namespace bb::hw
