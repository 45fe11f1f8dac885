// The constants of the AIS signal (ITU-R M.1371-5, Annex 2).
#pragma once

namespace bb::ais {

inline constexpr double kChannelAHz = 161.975e6;
inline constexpr double kChannelBHz = 162.025e6;
inline constexpr double kBitRateHz = 9600;
inline constexpr double kBitS = 1 / kBitRateHz;
inline constexpr double kDeviationHz = 2400;
inline constexpr double kBt = 0.4;
inline constexpr int kSlotsPerMinute = 2250;
inline constexpr double kSlotS = 60.0 / kSlotsPerMinute;
/// A beacon's burst is eight pulses, 75 slots apart (Annex 9).
inline constexpr double kPulseSpacingS = 75 * kSlotS;
inline constexpr double kBurstSpanS = 7 * kPulseSpacingS;

// Table 12
inline constexpr int kRampBits = 8;
inline constexpr int kTrainingBits = 24;
inline constexpr int kFlagBits = 8;
inline constexpr int kPreambleBits = kTrainingBits + kFlagBits;
inline constexpr int kSlotBits = 256;
inline constexpr int kMaxSlots = 5;

/// A carrier-sense station begins its training sequence at bit 23 of the slot, not at bit 8 (Annex 7, Table
/// 40).
inline constexpr double kCarrierSenseDelayS = (23 - kRampBits) * kBitS;

}  // namespace bb::ais
