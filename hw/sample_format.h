// The formats in which samples are stored.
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
  /// The highest bits of an integer, which only repeat its sign.
  int spare_bits = 0;

  size_t sample_bytes() const { return static_cast<size_t>(bytes) * tracks; }
  std::optional<float> ceiling() const;
};

inline constexpr SampleFormat kInt16Samples = {SampleFormat::Number::signed_integer, 2};

/// SigMF's names, such as ci16_le, and the usual short ones: cu8, cs8, cs16 and cf32.
std::optional<SampleFormat> parse_sample_format(const std::string& name);

/// Integers are scaled so that full scale is 1.
void unpack(const SampleFormat& format, const char* bytes, std::span<Sample> samples);
/// SigMF's name of a format that pack() writes: ci8, ci16_le or cf32_le. Nothing for any other.
std::optional<std::string_view> writable_name(const SampleFormat& format);
/// Integers are rounded, and limited to their range.
void pack(const SampleFormat& format, std::span<const Sample> samples, char* bytes);

}  // namespace bb::hw
