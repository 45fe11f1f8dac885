// The constants of the first-generation signal (C/S T.001, section 2).
#pragma once

#include <cstdint>

namespace bb::fgb {

inline constexpr double kBitRateHz = 400;
inline constexpr double kCarrierS = 0.160;
inline constexpr double kPhaseRad = 1.1;

inline constexpr int kSyncBits = 24;
inline constexpr int kFirstFieldEnd = 106;
inline constexpr int kShortBits = 112;
inline constexpr int kLongBits = 144;

/// Bits 1 to 24: fifteen ones, then the frame sync (2.2.4.1, 2.2.4.2).
inline constexpr uint64_t kNormalSync = 0xFFFE2F;
inline constexpr uint64_t kSelfTestSync = 0xFFFED0;

}  // namespace bb::fgb
