// Mends a faint frame in which noise has turned one symbol.
#pragma once

#include "blocks/ais/hdlc.h"
#include "blocks/dsp/signal.h"

namespace bb::ais {

/// `samples` begin half a sample into the first level, have a whole number to a bit, and have the carrier at
/// 0 Hz. It gives levels only if their CRC checks, and they are far likelier than all others whose CRC does.
std::optional<Levels> repaired(const Signal& samples, const Levels& levels);

}  // namespace bb::ais
