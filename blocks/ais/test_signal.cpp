#include "blocks/ais/test_signal.h"

#include "blocks/messages/ais_constants.h"

namespace bb::ais {

std::optional<TestSignal> test_signal_in(const Signal& channel, double start_s) {
  constexpr int kDataEnd = kPreambleBits + 168;
  constexpr int kBits = kDataEnd + 16 + kFlagBits;
  if (start_s < channel.start_s || start_s + (kBits + 1) * kBitS > channel.end_s()) return std::nullopt;
  const Integrator integrator(channel);
  const auto at = [&](int bit) {
    return integrator.average(start_s + (bit - 0.2) * kBitS, start_s + (bit + 0.2) * kBitS);
  };
  Levels levels(kBits);
  for (int bit = 0; bit < kBits; ++bit)
    levels[bit] = static_cast<int8_t>(std::arg(at(bit + 1) * std::conj(at(bit))) > 0 ? 1 : -1);
  // Whether a product of levels is the same throughout the data, whichever their polarity.
  const auto is_always = [&](int sign, auto product) {
    for (int bit = kPreambleBits + 9; bit < kDataEnd; ++bit) {
      if (product(bit) != sign) return false;
    }
    return true;
  };
  const auto apart = [&](int lag) {
    return [&levels, lag](int bit) { return levels[bit] * levels[bit - lag]; };
  };
  // ITU-T O.153
  const auto feedback = [&](int bit) { return levels[bit] * levels[bit - 5] * levels[bit - 9]; };
  if (is_always(1, apart(1))) return std::nullopt;
  const int number = is_always(-1, apart(1))                             ? 1
                     : is_always(-1, apart(4))                           ? 2
                     : is_always(1, feedback) || is_always(-1, feedback) ? 3
                                                                         : 0;
  return number == 0 ? std::nullopt : std::optional(TestSignal{number, std::move(levels)});
}

}  // namespace bb::ais
