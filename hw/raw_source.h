// Reads a file of bare samples.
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

/// Each from a first sample up to an end, in order.
using SampleRanges = std::vector<std::pair<uint64_t, uint64_t>>;

/// Bare samples, from where `bytes` stands. The info's name, counts and centres are filled in here.
std::unique_ptr<Source> make_raw_source(std::unique_ptr<ByteStream> bytes, SampleFormat format,
                                        SourceInfo info, std::vector<RawCapture> captures,
                                        SampleRanges clipped = {});

}  // namespace bb::hw
