// Checks on the bits of each 406 MHz burst, and on the sense of the modulation that carries them.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// A wrong bit fails the beacon only if the signal was too clean for reception to be to blame.
Check check_message(const Evidence& evidence);
/// `bursts` must not be empty.
Check check_sense(const Evidence& evidence, const Events& bursts);

/// A fault of a second-generation burst's own that keeps it from being read; empty if none is known.
Phrase why_unreadable(const Event& event);

}  // namespace bb
