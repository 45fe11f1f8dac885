// Makes a radio for each of the two VHF bands out of one receiver whose stream is wide enough for both.
#pragma once

#include "app/radios/setup.h"

namespace bb::live {

/// Throws InputError.
using OpenRadio = std::function<std::unique_ptr<hw::Radio>()>;

/// A quarter of an X3xx's master clock. Each band lies 0.41 of it from the middle.
inline constexpr double kX3xxWideRateHz = 50e6;

/// Whether both bands lie in the flat part of a stream with this centre and rate.
bool holds_vhf(double center_hz, double rate_hz);
/// Whether the receiver's own filters pass both 121.5 and 162 MHz.
bool can_hold_vhf(const hw::RadioInfo& radio);

struct VhfPart {
  std::unique_ptr<hw::Radio> radio;
  /// After a failure. It is refused until the other part, whose reads then fail too, has let go.
  OpenRadio open_again;
};

/// AIS's part and then the homer's. Each stays on its band, at about 1 MS/s. There are none if samples were
/// lost in a short trial, as they are on a gigabit link or a slow computer. Throws InputError.
std::vector<VhfPart> split_vhf(std::unique_ptr<hw::Radio> radio, double rate_hz);

}  // namespace bb::live
