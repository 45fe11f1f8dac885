// Adds to the evidence what a hopping radio saw of the beacon and did not read.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Evidence for the checks on timing. Each glimpse that is the beacon's stands among its transmissions, with
/// the identity of one that was read and nothing else; and a band counts as heard wherever it was watched.
/// Without a hopping radio, it is the evidence as it was.
Evidence with_glimpses(const Evidence& read);

/// As nearly as a glimpse can tell.
bool has_same_power(const Event& a, const Event& b);

/// The starts of the slots that this AIS burst may have used, in order.
std::vector<double> slots_of(const Events& pulses);

}  // namespace bb
