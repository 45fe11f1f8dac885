#include "blocks/ais/hdlc.h"

#include "blocks/messages/ais_constants.h"

namespace bb::ais {
namespace {

constexpr int kCrcBits = 16;

/// Bytes go out with their least significant bit first (3.3.7). Bits beyond the last byte are dropped.
Bits reverse_bytes(const Bits& bits) {
  Bits reversed;
  for (int last = 8; last <= bits.size(); last += 8) {
    for (int i = 0; i < 8; ++i) reversed.push_back(bits.bit(last - i));
  }
  return reversed;
}

/// NRZI: a zero changes the level.
void send(bool bit, Levels& levels) {
  const int8_t last = levels.empty() ? int8_t{-1} : levels.back();
  levels.push_back(static_cast<int8_t>(bit ? last : -last));
}

void send_flag(Levels& levels) {
  for (int i = 0; i < kFlagBits; ++i) send(i != 0 && i != kFlagBits - 1, levels);
}

Bits with_check(Bits sent) {
  const uint16_t check = frame_check(sent);
  for (int i = 0; i < kCrcBits; ++i) sent.push_back((check >> i & 1U) != 0);
  return sent;
}

}  // namespace

uint16_t frame_check(const Bits& sent) {
  unsigned crc = 0xFFFF;
  for (int number = 1; number <= sent.size(); ++number) {
    crc = crc >> 1U ^ (((crc & 1U) != 0) != sent.bit(number) ? 0x8408U : 0U);
  }
  return static_cast<uint16_t>(~crc);
}

const Levels& preamble_levels() {
  static const Levels preamble = [] {
    Levels levels;
    for (int i = 0; i < kTrainingBits; ++i) send(i % 2 == 1, levels);
    send_flag(levels);
    return levels;
  }();
  return preamble;
}

Levels frame_levels(const Bits& message, bool spoil_crc) {
  Bits sent = with_check(reverse_bytes(message));
  if (spoil_crc) sent.flip(sent.size());
  Levels levels = preamble_levels();
  for (int number = 1, ones = 0; number <= sent.size(); ++number) {
    send(sent.bit(number), levels);
    ones = sent.bit(number) ? ones + 1 : 0;
    if (ones == 5) {
      send(false, levels);
      ones = 0;
    }
  }
  send_flag(levels);
  return levels;
}

Levels test_signal_levels(int number) {
  Bits data;
  for (unsigned i = 0, shifted = 0x1FF; i < 168; ++i) {
    data.push_back(number == 1 ? i % 2 == 1 : number == 2 ? i % 8 >= 4 : (shifted >> 8U & 1U) != 0);
    shifted = shifted << 1U | ((shifted >> 8U ^ shifted >> 4U) & 1U);
  }
  data = with_check(data);
  Levels levels = preamble_levels();
  for (int bit = 1; bit <= data.size(); ++bit) levels.push_back(data.bit(bit) ? 1 : -1);
  send_flag(levels);
  return levels;
}

std::optional<Frame> read_frame(std::span<const int8_t> levels) {
  Bits sent;
  int ones = 0;
  for (int i = kPreambleBits; i < std::ssize(levels); ++i) {
    const bool bit = levels[i] == levels[i - 1];
    if (bit && ones == 5) {
      // Six ones end the frame. The flag's last bit is not needed, and often falls in the power ramp.
      const int size = std::max(0, sent.size() - 6 - kCrcBits);
      const Bits body = sent.slice(1, size);
      sent.resize(size + kCrcBits);
      return Frame{reverse_bytes(body), size > 0 && size % 8 == 0 && with_check(body) == sent, i + 2};
    }
    if (bit || ones != 5) sent.push_back(bit);
    ones = bit ? ones + 1 : 0;
  }
  return std::nullopt;
}

}  // namespace bb::ais
