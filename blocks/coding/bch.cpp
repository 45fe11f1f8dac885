#include "blocks/coding/bch.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "blocks/base/chance.h"

namespace bb {
namespace {

/// A faulty beacon sends wrong bits at full strength, and those must still be corrected.
constexpr double kBeaconBitErrorRate = 1e-6;

double chance_of_error(double llr) {
  return std::max(kBeaconBitErrorRate, 1 / (1 + std::exp(std::abs(llr))));
}

/// Whether noise may turn any bit, and not only those that something has struck.
bool is_weak(std::span<const double> llr) {
  constexpr double kStrongLlr = 30;
  return std::ranges::count_if(llr, [](double each) { return each != 0 && std::abs(each) < kStrongLlr; }) >
         std::ssize(llr) / 2;
}

}  // namespace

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
  remainders_.resize(last - first + 1);
  uint64_t rest = 1;
  for (int number = last; number >= first; --number) {
    remainders_[number - first] = rest;
    rest <<= 1U;
    if (rest >> parity_bits_ != 0) rest ^= generator_;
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

std::optional<std::vector<int>> BchCode::errors_behind(uint64_t remainder) const {
  std::vector<int> errors;
  if (remainder == 0) return errors;
  const std::vector<unsigned> locator = error_locator(remainder);
  const int degree = static_cast<int>(locator.size()) - 1;
  if (degree > correctable_) return std::nullopt;
  for (int number = first_; number <= last_; ++number) {
    const int inverse = order_ - (last_ - number);
    unsigned sum = 0;
    for (int i = 0; i <= degree; ++i) sum ^= multiply(locator[i], exp_[i * inverse % order_]);
    if (sum == 0) errors.push_back(number);
  }
  // Fewer roots mean errors in the bits that shortening removed.
  return std::ssize(errors) == degree ? std::optional(errors) : std::nullopt;
}

std::optional<std::vector<int>> BchCode::find_errors(const Bits& message, std::span<const double> llr,
                                                     Noise noise) const {
  if (llr.empty()) return errors_behind(remainder(message));
  const auto own = llr.subspan(first_ - 1, remainders_.size());
  if (noise == Noise::white && is_weak(own)) {
    // The longer list takes milliseconds, and is seldom needed.
    const auto errors = likeliest_errors(remainder(message), own, 6);
    return errors ? errors : likeliest_errors(remainder(message), own, 11);
  }
  const auto errors = errors_behind(remainder(message));
  return errors && is_likely(*errors, own) ? errors : std::nullopt;
}

// Chase's second algorithm: every way of turning the least sure bits is decoded. That finds each codeword
// with few errors in the other bits, so the best can be weighed against its true rivals.
std::optional<std::vector<int>> BchCode::likeliest_errors(uint64_t remainder, std::span<const double> llr,
                                                          unsigned turned_bits) const {
  // More than is asked of a strong signal, since noise also spoils the estimate of how sure a bit is.
  constexpr double kRequiredOdds = 3e5;
  std::vector<int> order(llr.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int place) { return std::abs(llr[place]); });
  std::vector<double> chances;
  chances.reserve(order.size());
  double none_wrong = 1;
  for (const int place : order) none_wrong *= 1 - chances.emplace_back(chance_of_error(llr[place]));

  std::map<std::vector<int>, double> candidates;
  for (unsigned pattern = 0; pattern < 1U << turned_bits; ++pattern) {
    std::vector<int> turned;
    uint64_t rest = remainder;
    for (unsigned k = 0; k < turned_bits; ++k) {
      if ((pattern >> k & 1U) == 0) continue;
      turned.push_back(first_ + order[k]);
      rest ^= remainders_[order[k]];
    }
    const auto others = errors_behind(rest);
    if (!others) continue;
    std::ranges::sort(turned);
    std::vector<int> errors;
    std::ranges::set_symmetric_difference(turned, *others, std::back_inserter(errors));
    double chance = none_wrong;
    for (const int number : errors) chance /= 1 / chance_of_error(llr[number - first_]) - 1;
    candidates[errors] = chance;
  }
  if (candidates.empty()) return std::nullopt;
  const auto best = std::ranges::max_element(candidates, {}, [](const auto& each) { return each.second; });
  // Of the patterns that were not reached, one in 2^parity gives a codeword.
  double rivals = std::ldexp(chance_of_at_least(correctable_ + 1, std::span(chances).subspan(turned_bits)),
                             -parity_bits_);
  for (const auto& each : candidates) rivals += &each == &*best ? 0 : each.second;
  return best->second > kRequiredOdds * rivals ? std::optional(best->first) : std::nullopt;
}

bool BchCode::is_likely(const std::vector<int>& errors, std::span<const double> llr) const {
  constexpr double kRequiredOdds = 1e5;
  std::vector<double> chances(llr.size());
  std::ranges::transform(llr, chances.begin(), chance_of_error);
  double chance = 1;
  for (int number = first_; const double wrong : chances)
    chance *= std::ranges::count(errors, number++) != 0 ? wrong : 1 - wrong;
  // Any rival codeword needs at least this many errors, and one such pattern in 2^parity gives one.
  const int rival_errors = 2 * correctable_ + 1 - static_cast<int>(errors.size());
  return chance > kRequiredOdds * std::ldexp(chance_of_at_least(rival_errors, chances), -parity_bits_);
}

}  // namespace bb
