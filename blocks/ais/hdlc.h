// The AIS link layer (M.1371 Annex 2, 3.2.2): CRC, bit stuffing, flags and NRZI.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "blocks/base/bits.h"

namespace bb::ais {

/// What the modulator is fed, one a bit: +1 raises the frequency, -1 lowers it.
using Levels = std::vector<int8_t>;

/// The training sequence and the start flag. The other polarity is as lawful.
const Levels& preamble_levels();
/// From the training sequence to the end flag. `message` is a whole number of bytes.
Levels frame_levels(const Bits& message, bool spoil_crc = false);

/// A frame for measuring a transmitter, whose data goes on the air without NRZI or stuffing. Signal 1 is
/// 0101..., 2 is 00001111..., and 3 the 511-bit pseudo-random sequence of ITU-T O.153.
Levels test_signal_levels(int number);

struct Frame {
  Bits message;
  bool crc_ok = false;
  /// From the training sequence to the end flag.
  int length_bits = 0;
};

/// Reads the frame whose training sequence starts at `levels[0]`; nothing if no end flag comes.
std::optional<Frame> read_frame(std::span<const int8_t> levels);

/// The ISO 3309 frame check sequence of bits in the order sent.
uint16_t frame_check(const Bits& sent);

}  // namespace bb::ais
