// Reads sound files, as audio or as I and Q.
#pragma once

#include "hw/byte_stream.h"
#include "hw/recording.h"

namespace bb::hw {

/// WAV, RF64, Wave64, FLAC, Ogg, AIFF, CAF, AU or tagged MP3.
bool is_sound_file(std::string_view head);
/// M4A, MP4, 3GP, AMR, WebM, Matroska or WMA.
bool is_unreadable_sound(std::string_view head);
/// One track is audio. Two are I and Q or stereo audio, as the hints say or else as they look.
std::unique_ptr<Source> open_sound_file(std::unique_ptr<ByteStream> bytes, const RecordingHints& hints);

}  // namespace bb::hw
