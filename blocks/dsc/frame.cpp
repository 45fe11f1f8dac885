#include "blocks/dsc/frame.h"

#include <numeric>
#include <optional>

namespace bb::dsc {
namespace {

constexpr int kDxPhasing = 125;
constexpr int kFirstRxPhasing = 111;
constexpr int kDxPhasings = 6;
constexpr int kRxPhasings = 8;
/// A character's RX copy comes this many pairs after its DX one.
constexpr int kLagPairs = kRxPhasings - kDxPhasings;
constexpr int kNoCharacter = -1;
constexpr int kLongestCall = 80;

int check_of(const Symbols& call) { return std::accumulate(call.begin(), call.end(), 0, std::bit_xor{}); }

/// The character that would begin at each bit.
class Characters {
 public:
  explicit Characters(const Bits& bits) : symbols_(bits.size()) {
    for (int first = 0; first < bits.size(); ++first)
      symbols_[first] = read_character(bits, first + 1).value_or(kNoCharacter);
  }

  int dx(int start, int pair) const { return at(start + 2 * pair * kCharacterBits); }
  int rx(int start, int pair) const { return at(start + (2 * pair + 1) * kCharacterBits); }

  std::vector<int> phasings() const {
    std::vector<int> starts;
    for (int start = -2 * kRxPhasings * kCharacterBits; start < std::ssize(symbols_); ++start) {
      int in_dx = 0;
      int in_rx = 0;
      for (int pair = 0; pair < kRxPhasings; ++pair) {
        in_dx += pair < kDxPhasings && dx(start, pair) == kDxPhasing ? 1 : 0;
        in_rx += rx(start, pair) == kFirstRxPhasing - pair ? 1 : 0;
      }
      if (in_rx >= 1 && in_dx + in_rx >= 3) starts.push_back(start);
    }
    return starts;
  }

  /// Of the two copies at this place after the phasing, the one that is whole.
  int symbol(int start, int place) const {
    const int first = dx(start, kDxPhasings + place);
    return first != kNoCharacter ? first : rx(start, kRxPhasings + place);
  }

 private:
  int at(int first) const {
    return first >= 0 && first < std::ssize(symbols_) ? symbols_[first] : kNoCharacter;
  }

  std::vector<int> symbols_;
};

std::optional<Symbols> read_call(const Characters& characters, int start) {
  const int format = characters.symbol(start, 0);
  Symbols call = {format != kNoCharacter ? format : characters.symbol(start, 1)};
  for (int place = 2; place < kLongestCall && call.back() != kNoCharacter; ++place) {
    call.push_back(characters.symbol(start, place));
    if (call.back() == kEnd || call.back() == kEndAskingForAnswer || call.back() == kEndOfAnswer)
      return characters.symbol(start, place + 1) == check_of(call) ? std::optional(call) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

Bits frame_bits(const Symbols& call) {
  Symbols dx(kDxPhasings, kDxPhasing);
  dx.push_back(call.at(0));
  dx.insert(dx.end(), call.begin(), call.end());
  dx.insert(dx.end(), {check_of(call), call.back(), call.back()});
  Bits bits;
  for (int dot = 0; dot < kDots; ++dot) bits.push_back(dot % 2 == 1);
  for (int pair = 0; pair < std::ssize(dx); ++pair) {
    bits.append(bits_of_character(dx[pair]));
    bits.append(bits_of_character(pair < kRxPhasings ? kFirstRxPhasing - pair : dx[pair - kLagPairs]));
  }
  return bits;
}

std::vector<int> phasings_in(const Bits& bits) { return Characters(bits).phasings(); }

std::vector<Reading> read_calls(const Bits& bits) {
  const Characters characters(bits);
  std::vector<Reading> readings;
  for (const int start : characters.phasings()) {
    if (auto call = read_call(characters, start)) readings.push_back({start, std::move(*call)});
  }
  return readings;
}

}  // namespace bb::dsc
