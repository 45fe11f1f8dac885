// The spectrum masks, one row for each kind of signal.
#pragma once

#include <span>

namespace bb {

/// The level allowed at an offset from the carrier. Straight lines join the points.
struct MaskPoint {
  double offset_hz;
  double level_db;
};

struct Mask {
  std::span<const MaskPoint> points;
  /// A recording must reach this far, into the last step, for the margin to be more than a partial one.
  double needed_hz;
  double plotted_hz;
};

namespace mask {

/// T.001 Figure 2.4
inline constexpr MaskPoint kFgbPoints[] = {{3e3, -20},  {7e3, -20},  {7e3, -30},  {12e3, -30},
                                           {12e3, -35}, {24e3, -35}, {24e3, -40}, {100e3, -40}};
/// T.018 Figure 2-5
inline constexpr MaskPoint kSgbPoints[] = {{0, -20}, {40e3, -20}, {40e3, -35}, {50e3, -40}, {100e3, -40}};
/// EPIRB Figure C.1, against the mean power
inline constexpr MaskPoint kHomerPoints[] = {{12.5e3, -25}, {25e3, -25},   {25e3, -30},
                                             {62.5e3, -30}, {62.5e3, -35}, {500e3, -35}};
/// M.1371 Annex 9, 3
inline constexpr MaskPoint kAisPoints[] = {{10e3, -20}, {25e3, -40}, {62.5e3, -40}};
/// M.1371 Annex 7, Table 35
inline constexpr MaskPoint kClassBPoints[] = {{10e3, -25}, {25e3, -60}, {62.5e3, -60}};

inline constexpr Mask kFgb = {kFgbPoints, 30e3, 40e3};
inline constexpr Mask kSgb = {kSgbPoints, 55e3, 100e3};
inline constexpr Mask kHomer = {kHomerPoints, 65e3, 70e3};
inline constexpr Mask kAis = {kAisPoints, 62.5e3, 62.5e3};
inline constexpr Mask kClassB = {kClassBPoints, 62.5e3, 62.5e3};

/// The homer's mask passes only if it was heard this far.
inline constexpr double kHomerReachHz = 500e3;

/// How Japan's radio tests hold the peaks against a mask.
struct PeakHold {
  std::span<const MaskPoint> points;
  double resolution_hz;
  double low_hz;
  double high_hz;
};
inline constexpr PeakHold kFgbHold = {kFgbPoints, 100, 406.0e6, 406.1e6};
inline constexpr PeakHold kHomerHold = {kHomerPoints, 300, 121.4e6, 121.6e6};

}  // namespace mask
}  // namespace bb
