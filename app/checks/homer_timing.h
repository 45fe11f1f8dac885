// Checks on when an active homer sends, and on its Morse.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// An active homer's duty, gaps, continuity and carrier across its interruptions.
void add_homer_timing(const Evidence& evidence, Checks& checks);
/// Adds nothing for a homer that sends no Morse, and is required to send none.
void add_morse_checks(const Evidence& evidence, Checks& checks);

/// The homer's times of one kind of sound, each as uncertain as its least certain edge.
std::vector<homer::Part> parts_of(const Evidence& evidence, homer::Sound sound);

/// A time on the homer's own axis, widened to hold wherever another band's radio may have it.
Interval about_homer(const Evidence& evidence, Band band, Interval time);

/// The carrier's shifts within each of these stretches. add_homer_timing() adds those across the gaps.
Check check_carrier_steadiness(const Evidence& evidence, const Events& stretches);

}  // namespace bb
