// Shortened binary BCH codes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "blocks/base/bits.h"

namespace bb {

/// What may have turned the bits. Only white noise is known well enough to correct more bits than a code
/// promises.
enum class Noise { any, white };

/// A shortened binary BCH code that protects bits `first` to `last` of a message, parity last.
class BchCode {
 public:
  /// `field_polynomial` defines GF(2^m); `generator` is g(X), highest power first.
  BchCode(int first, int last, int correctable, unsigned field_polynomial, std::string_view generator);

  /// Writes the parity bits.
  void seal(Bits& message) const;
  bool checks(const Bits& message) const { return remainder(message) == 0; }

  /// The numbers of the wrong bits, or nothing if there are more than the code corrects.
  ///
  /// A short code maps many a garbled word onto a wrong codeword: BCH(82,61) takes 4 % of random
  /// ones. Given each bit's log-likelihood ratio (`llr[0]` is bit 1), a correction is refused
  /// unless it is far likelier than all other codewords together.
  std::optional<std::vector<int>> find_errors(const Bits& message, std::span<const double> llr = {},
                                              Noise noise = Noise::any) const;

 private:
  uint64_t remainder(const Bits& message) const;
  unsigned multiply(unsigned a, unsigned b) const;
  std::vector<unsigned> error_locator(uint64_t remainder) const;
  std::optional<std::vector<int>> errors_behind(uint64_t remainder) const;
  std::optional<std::vector<int>> likeliest_errors(uint64_t remainder, std::span<const double> llr,
                                                   unsigned turned_bits) const;
  bool is_likely(const std::vector<int>& errors, std::span<const double> llr) const;

  int first_;
  int last_;
  int correctable_;
  int parity_bits_;
  uint64_t generator_;
  int order_;
  std::vector<unsigned> exp_;
  std::vector<int> log_;
  /// What an error in each bit adds to the remainder.
  std::vector<uint64_t> remainders_;
};

}  // namespace bb
