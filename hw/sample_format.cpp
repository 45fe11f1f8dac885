#include "hw/sample_format.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <map>
#include <regex>

namespace bb::hw {
namespace {

using Number = SampleFormat::Number;

template <typename T>
[[gnu::always_inline]] inline void unpack_native(const char* __restrict bytes, float* __restrict values,
                                                 size_t count, float zero, float scale) {
  for (size_t i = 0; i < count; ++i) {
    T value;
    std::memcpy(&value, bytes + i * sizeof(T), sizeof(T));
    values[i] = (static_cast<float>(value) - zero) * scale;
  }
}

template <typename T>
[[gnu::always_inline]] inline void pack_integers(const float* __restrict values, size_t count,
                                                 char* __restrict bytes) {
  constexpr float kMost = std::numeric_limits<T>::max();
  for (size_t i = 0; i < count; ++i) {
    const float scaled = std::min(kMost, std::max(-kMost, values[i] * (kMost + 1)));
    const auto value = static_cast<T>(scaled + std::copysign(0.5F, scaled));
    std::memcpy(bytes + i * sizeof(T), &value, sizeof(T));
  }
}

BB_VECTORISED void pack_all(int size, const float* values, size_t count, char* bytes) {
  size == 1 ? pack_integers<int8_t>(values, count, bytes) : pack_integers<int16_t>(values, count, bytes);
}

float unpack_one(const SampleFormat& format, const char* bytes) {
  uint64_t raw = 0;
  for (int i = 0; i < format.bytes; ++i)
    raw = raw << 8U | static_cast<uint8_t>(bytes[format.big_endian ? i : format.bytes - 1 - i]);
  if (format.number == Number::floating) {
    return format.bytes == 4 ? std::bit_cast<float>(static_cast<uint32_t>(raw))
                             : static_cast<float>(std::bit_cast<double>(raw));
  }
  const double half = std::ldexp(1, 8 * format.bytes - 1);
  const auto value = static_cast<double>(raw);
  if (format.number == Number::unsigned_integer) return static_cast<float>((value + 0.5 - half) / half);
  return static_cast<float>(std::ldexp(value < half ? value : value - 2 * half, format.spare_bits) / half);
}

BB_VECTORISED void unpack_all(const SampleFormat& format, const char* bytes, std::span<Sample> samples) {
  auto* values = reinterpret_cast<float*>(samples.data());
  const size_t count = 2 * samples.size();
  // The formats that radios write have loops that the compiler vectorises.
  if (format.tracks == 2 && !format.big_endian && std::endian::native == std::endian::little) {
    const auto is = [&](Number number, int size) { return format.number == number && format.bytes == size; };
    if (is(Number::unsigned_integer, 1))
      return unpack_native<uint8_t>(bytes, values, count, 127.5F, 1.0F / 128);
    if (is(Number::signed_integer, 1)) return unpack_native<int8_t>(bytes, values, count, 0, 1.0F / 128);
    if (is(Number::signed_integer, 2)) return unpack_native<int16_t>(bytes, values, count, 0, 1.0F / 32768);
    if (is(Number::floating, 4)) return unpack_native<float>(bytes, values, count, 0, 1);
  }
  for (Sample& sample : samples) {
    sample = {unpack_one(format, bytes), format.tracks == 2 ? unpack_one(format, bytes + format.bytes) : 0};
    bytes += format.sample_bytes();
  }
}

}  // namespace

std::optional<float> SampleFormat::ceiling() const {
  if (number == Number::floating) return std::nullopt;
  return static_cast<float>(
      1 - std::ldexp(number == Number::unsigned_integer ? 0.5 : 1, 1 - 8 * std::min(bytes, 2)));
}

std::optional<SampleFormat> parse_sample_format(const std::string& name) {
  static const std::map<std::string, std::string> aliases = {
      {"c8", "ci8"},    {"c16", "ci16"},     {"cfile", "cf32"},     {"fc32", "cf32"},     {"sc8", "ci8"},
      {"sc16", "ci16"}, {"complex", "cf32"}, {"complex16u", "cu8"}, {"complex16s", "ci8"}};
  static const std::regex pattern("([cr])(?:([uis])(8|16|32)|f(32|64))(_le|_be)?");
  const auto alias = aliases.find(name);
  std::smatch match;
  if (name.size() > 16 || !std::regex_match(alias == aliases.end() ? name : alias->second, match, pattern))
    return std::nullopt;
  const bool floating = match[4].matched;
  return SampleFormat{floating          ? Number::floating
                      : match[2] == "u" ? Number::unsigned_integer
                                        : Number::signed_integer,
                      std::stoi(match[floating ? 4 : 3]) / 8, match[1] == "c" ? 2 : 1, match[5] == "_be"};
}

void unpack(const SampleFormat& format, const char* bytes, std::span<Sample> samples) {
  unpack_all(format, bytes, samples);
}

std::optional<std::string_view> writable_name(const SampleFormat& format) {
  if (format.tracks != 2 || format.big_endian) return std::nullopt;
  if (format.number == Number::floating && format.bytes == 4) return "cf32_le";
  if (format.number == Number::signed_integer && format.bytes <= 2)
    return format.bytes == 1 ? "ci8" : "ci16_le";
  return std::nullopt;
}

void pack(const SampleFormat& format, std::span<const Sample> samples, char* bytes) {
  static_assert(std::endian::native == std::endian::little);
  const auto* values = reinterpret_cast<const float*>(samples.data());
  if (format.bytes <= 2) return pack_all(format.bytes, values, 2 * samples.size(), bytes);
  std::memcpy(bytes, values, samples.size_bytes());
}

}  // namespace bb::hw
