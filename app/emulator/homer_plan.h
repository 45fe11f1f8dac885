// Fits an active beacon's homer around its 406 MHz bursts and AIS pulses.
#pragma once

#include "app/emulator/profile.h"
#include "app/emulator/slot.h"

namespace bb::emulator {

/// The homer's slots between two 406 MHz bursts: any Morse, then the sweep with its rests, all making way
/// for the AIS pulses. None if the window is too short for a lawful run.
std::vector<Slot> plan_homer(const Profile& profile, Interval window, const std::vector<Slot>& pulses);

}  // namespace bb::emulator
