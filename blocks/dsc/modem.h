// Puts DSC bits on a VHF carrier, and reads calls from one (ITU-R M.493-16, Annex 1, 1.3.2).
#pragma once

#include <array>

#include "blocks/dsc/frame.h"
#include "blocks/dsp/filter.h"
#include "blocks/stream/waveform.h"

namespace bb::dsc {

/// The first bit begins at time 0. The carrier is bare for a moment at both ends.
Waveform modulate(const Bits& bits);

/// Reads calls from one unbroken stream of a receiver's audio, with or without de-emphasis.
class AudioReader {
 public:
  explicit AudioReader(double rate_hz);

  /// Gives each call once, within a quarter of a second of its end.
  std::vector<Symbols> push(std::span<const float> audio);

 private:
  /// Bits are decided at this many phases, so no clock need be recovered.
  static constexpr int kPhases = 8;

  void read(std::vector<Symbols>& calls);

  double rate_hz_;
  double offset_ = 0;
  long count_ = 0;
  /// The audio of the last bit, moved down from each tone, and its sums.
  std::vector<std::array<Complex, 2>> recent_;
  std::array<Complex, 2> sums_{};
  long decisions_ = 0;
  std::array<Bits, kPhases> bits_;
  long forgotten_bits_ = 0;
  long last_call_bit_ = -1000;
};

/// The same from I and Q, with the channel at 0 Hz or up to 8 kHz from it.
class RadioReader {
 public:
  explicit RadioReader(double rate_hz);

  std::vector<Symbols> push(std::span<const Sample> samples);

 private:
  Decimator channel_;
  AudioReader audio_;
  Sample last_;
};

}  // namespace bb::dsc
