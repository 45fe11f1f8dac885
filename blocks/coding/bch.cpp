#include "blocks/coding/bch.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace bb {

BchCode::BchCode(int first, int last, int correctable, unsigned field_polynomial, std::string_view generator)
    : first_(first),
      last_(last),
      correctable_(correctable),
      parity_bits_(static_cast<int>(generator.size()) - 1),
      generator_(Bits::from_binary(generator).get(1, parity_bits_ + 1)),
      order_(static_cast<int>(std::bit_floor(field_polynomial)) - 1),
      log_(order_ + 1) {
  unsigned element = 1;
  for (int power = 0; power < order_; ++power) {
    exp_.push_back(element);
    log_[element] = power;
    element <<= 1U;
    if (element > static_cast<unsigned>(order_)) element ^= field_polynomial;
  }
}

uint64_t BchCode::remainder(const Bits& message) const {
  uint64_t rest = 0;
  for (int number = first_; number <= last_; ++number) {
    rest = rest << 1U | static_cast<uint64_t>(message.bit(number));
    if (rest >> parity_bits_ != 0) rest ^= generator_;
  }
  return rest;
}

void BchCode::seal(Bits& message) const {
  message.set(last_ - parity_bits_ + 1, last_, 0);
  message.set(last_ - parity_bits_ + 1, last_, remainder(message));
}

unsigned BchCode::multiply(unsigned a, unsigned b) const {
  return a == 0 || b == 0 ? 0 : exp_[(log_[a] + log_[b]) % order_];
}

// Berlekamp-Massey. The result has one coefficient more than there are errors.
std::vector<unsigned> BchCode::error_locator(uint64_t remainder) const {
  const int count = 2 * correctable_;
  std::vector<unsigned> syndromes(count);
  for (int j = 0; j < count; ++j) {
    for (int power = 0; power < parity_bits_; ++power) {
      if ((remainder >> power & 1U) != 0) syndromes[j] ^= exp_[(j + 1) * power % order_];
    }
  }
  std::vector<unsigned> locator(count + 1);
  locator[0] = 1;
  std::vector<unsigned> previous = locator;
  unsigned previous_discrepancy = 1;
  int degree = 0;
  for (int n = 0, shift = 1; n < count; ++n, ++shift) {
    unsigned discrepancy = 0;
    for (int i = 0; i <= degree; ++i) discrepancy ^= multiply(locator[i], syndromes[n - i]);
    if (discrepancy == 0) continue;
    const std::vector<unsigned> before = locator;
    const unsigned scale = multiply(discrepancy, exp_[(order_ - log_[previous_discrepancy]) % order_]);
    for (int i = 0; i + shift <= count; ++i) locator[i + shift] ^= multiply(scale, previous[i]);
    if (2 * degree <= n) {
      degree = n + 1 - degree;
      previous = before;
      previous_discrepancy = discrepancy;
      shift = 0;
    }
  }
  locator.resize(degree + 1);
  return locator;
}

std::optional<std::vector<int>> BchCode::find_errors(const Bits& message, std::span<const double> llr) const {
  std::vector<int> errors;
  if (const uint64_t rest = remainder(message); rest != 0) {
    const std::vector<unsigned> locator = error_locator(rest);
    const int degree = static_cast<int>(locator.size()) - 1;
    if (degree > correctable_) return std::nullopt;
    for (int number = first_; number <= last_; ++number) {
      const int inverse = order_ - (last_ - number);
      unsigned sum = 0;
      for (int i = 0; i <= degree; ++i) sum ^= multiply(locator[i], exp_[i * inverse % order_]);
      if (sum == 0) errors.push_back(number);
    }
    // Fewer roots mean errors in the bits that shortening removed.
    if (std::ssize(errors) != degree) return std::nullopt;
  }
  if (!llr.empty() && !is_likely(errors, llr)) return std::nullopt;
  return errors;
}

bool BchCode::is_likely(const std::vector<int>& errors, std::span<const double> llr) const {
  // A faulty beacon sends wrong bits at full strength, and those must still be corrected.
  constexpr double kBeaconBitErrorRate = 1e-6;
  constexpr double kRequiredOdds = 1e5;

  // Any rival codeword needs at least this many errors, and one such pattern in 2^parity gives one.
  const int rival_errors = 2 * correctable_ + 1 - static_cast<int>(errors.size());
  std::vector<double> chance_of_count(rival_errors + 1);
  chance_of_count[0] = 1;
  double chance = 1;
  for (int number = first_; number <= last_; ++number) {
    const double wrong = std::max(kBeaconBitErrorRate, 1 / (1 + std::exp(std::abs(llr[number - 1]))));
    chance *= std::ranges::count(errors, number) != 0 ? wrong : 1 - wrong;
    chance_of_count[rival_errors] += wrong * chance_of_count[rival_errors - 1];
    for (int k = rival_errors - 1; k >= 0; --k) {
      chance_of_count[k] = (1 - wrong) * chance_of_count[k] + (k > 0 ? wrong * chance_of_count[k - 1] : 0);
    }
  }
  return chance > kRequiredOdds * std::ldexp(chance_of_count[rival_errors], -parity_bits_);
}

}  // namespace bb
