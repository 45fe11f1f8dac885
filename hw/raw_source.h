#pragma once

#include <memory>

#include "hw/byte_stream.h"
#include "hw/sample_format.h"

namespace bb::hw {

struct RawCapture {
  uint64_t first_sample = 0;
  /// Bytes that are not samples, just before the first.
  uint64_t header_bytes = 0;
  Capture capture;
};

/// Bare samples, from where `bytes` stands. The info's name, counts and centres are filled in here.
std::unique_ptr<Source> make_raw_source(std::unique_ptr<ByteStream> bytes, SampleFormat format,
                                        SourceInfo info, std::vector<RawCapture> captures);

}  // namespace bb::hw
