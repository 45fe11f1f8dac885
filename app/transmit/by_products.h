// Keeps what a transmitter sends unasked off the distress frequencies.
#pragma once

#include "blocks/base/phrase.h"

namespace bb::live {

/// Why nothing may be sent on this training frequency, with any radio; empty if it may.
Phrase objection_to_training(double center_hz);

/// Why a signal may not be sent from this LO: for what a mixer makes about three times its LO, and on a
/// training frequency also for the LO's leak and the mirror image. Empty if it may.
Phrase objection_to_lo(double center_hz, double lo_hz, bool is_training);

/// Why no strong interferer may be on this frequency, for itself or for a harmonic. Empty if it may.
Phrase objection_to_interferer(double frequency_hz);
/// Whether an LO's leak or a mirror image there keeps off every distress and AIS channel.
bool is_harmless_product(double frequency_hz);

}  // namespace bb::live
