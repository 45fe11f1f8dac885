// The constants of the second-generation signal (C/S T.018, section 2).
#pragma once

namespace bb::sgb {

inline constexpr double kCarrierHz = 406.05e6;
inline constexpr double kChipRateHz = 38400;

/// Counts for one arm. A symbol is one bit on each arm.
inline constexpr int kChipsPerSymbol = 256;
inline constexpr int kPreambleSymbols = 25;
inline constexpr int kSymbols = 150;
inline constexpr int kPreambleChips = kPreambleSymbols * kChipsPerSymbol;
inline constexpr int kChips = kSymbols * kChipsPerSymbol;

inline constexpr int kDataBits = 202;
inline constexpr int kMessageBits = 250;

}  // namespace bb::sgb
