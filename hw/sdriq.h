// Reads the recordings that SDRangel makes.
#pragma once

#include "hw/byte_stream.h"
#include "hw/recording.h"

namespace bb::hw {

/// By its header's checksum.
bool is_sdriq(std::string_view head);
/// `options` outrank the header's rate and centre.
std::unique_ptr<Source> open_sdriq(std::unique_ptr<ByteStream> bytes, const RecordingHints& options);

}  // namespace bb::hw
