#include "blocks/base/bits.h"

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace bb {

Bits Bits::from_hex(std::string_view digits) {
  Bits bits;
  bits.bits_.reserve(digits.size() * 4);
  for (const char& digit : digits) {
    unsigned value = 0;
    if (std::from_chars(&digit, &digit + 1, value, 16).ec != std::errc{}) {
      throw std::invalid_argument(std::string("'") + digit + "' is not a hexadecimal digit");
    }
    bits.append(value, 4);
  }
  return bits;
}

Bits Bits::from_binary(std::string_view digits) {
  Bits bits;
  for (const char digit : digits) {
    if (digit != ' ') bits.push_back(digit == '1');
  }
  return bits;
}

void Bits::check_range(int first, int last) const {
  if (first < 1 || last > size() || last < first - 1) throw std::out_of_range("bits outside the message");
}

uint64_t Bits::get(int first, int last) const {
  check_range(first, last);
  uint64_t value = 0;
  for (int i = first - 1; i < last; ++i) value = value << 1U | bits_[i];
  return value;
}

Bits Bits::slice(int first, int last) const {
  check_range(first, last);
  Bits part;
  part.bits_.assign(bits_.begin() + first - 1, bits_.begin() + last);
  return part;
}

std::string Bits::hex() const {
  std::string text;
  for (int first = 1; first <= size(); first += 4) {
    const int last = std::min(first + 3, size());
    text += "0123456789ABCDEF"[get(first, last) << (first + 3 - last)];
  }
  return text;
}

std::string Bits::binary(int first, int last) const {
  check_range(first, last);
  std::string text(last - first + 1, '0');
  for (int i = first; i <= last; ++i) text[i - first] += static_cast<char>(bits_[i - 1]);
  return text;
}

void Bits::set(int first, int last, uint64_t value) {
  check_range(first, last);
  for (int i = last - 1; i >= first - 1; --i, value >>= 1U) bits_[i] = value & 1U;
}

void Bits::append(uint64_t value, int width) {
  for (int shift = width - 1; shift >= 0; --shift) bits_.push_back(value >> shift & 1U);
}

void Bits::append(const Bits& other) { bits_.insert(bits_.end(), other.bits_.begin(), other.bits_.end()); }

}  // namespace bb
