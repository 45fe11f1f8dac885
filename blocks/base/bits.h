// Strings of bits.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bb {

/// A string of bits, numbered from 1 with inclusive ranges, as the standards number them.
class Bits {
 public:
  Bits() = default;
  explicit Bits(int size) : bits_(size) {}

  /// Throws std::invalid_argument on anything but hexadecimal digits.
  static Bits from_hex(std::string_view digits);
  /// Spaces are skipped.
  static Bits from_binary(std::string_view digits);

  int size() const { return static_cast<int>(bits_.size()); }
  bool bit(int number) const { return bits_.at(number - 1) != 0; }
  /// At most 64 bits, the first most significant.
  uint64_t get(int first, int last) const;
  Bits slice(int first, int last) const;
  /// A last group of fewer than four bits is padded with zeros.
  std::string hex() const;
  std::string binary() const { return binary(1, size()); }
  std::string binary(int first, int last) const;

  void set(int first, int last, uint64_t value);
  void flip(int number) { bits_.at(number - 1) ^= 1U; }
  void push_back(bool value) { bits_.push_back(value ? 1 : 0); }
  void append(uint64_t value, int width);
  void append(const Bits& other);
  void resize(int size) { bits_.resize(size); }

  bool operator==(const Bits&) const = default;

 private:
  void check_range(int first, int last) const;

  std::vector<uint8_t> bits_;
};

constexpr uint64_t all_ones(int width) { return width >= 64 ? ~uint64_t{0} : (uint64_t{1} << width) - 1; }

}  // namespace bb
