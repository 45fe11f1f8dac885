#pragma once

#include "hw/source.h"

namespace bb::hw {

/// How samples lie in a file.
struct SampleFormat {
  enum class Number { unsigned_integer, signed_integer, floating };

  Number number = Number::floating;
  /// Of one number.
  int bytes = 4;
  /// 2 for I and Q.
  int tracks = 2;
  bool big_endian = false;

  size_t sample_bytes() const { return static_cast<size_t>(bytes) * tracks; }
  std::optional<float> ceiling() const;
};

/// SigMF's names, such as ci16_le, and the usual short ones: cu8, cs8, cs16 and cf32.
std::optional<SampleFormat> parse_sample_format(const std::string& name);

/// Integers are scaled so that full scale is 1.
void unpack(const SampleFormat& format, const char* bytes, std::span<Sample> samples);
/// Replaces what is not a finite number of sane size with zero, and counts it.
size_t zero_non_finite(std::span<Sample> samples);

}  // namespace bb::hw
