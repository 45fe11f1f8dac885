// Works out what the beacon is fitted with and whose rules hold, and so which checks apply to it.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Sets the evidence's outfit, and with that settles which AIS station and plain carriers are the beacon's.
void find_outfit(Evidence& evidence);

/// What a burst says of a 121.5 MHz homer. A second-generation burst cannot tell it from another locating
/// signal.
Fit homer_coded_in(const Event& burst);

/// What would settle a check on a signal that may not be fitted.
Phrase question_on(Band band);

/// Marks a check as not applicable if the beacon lacks its signal or is free of its rule. While that is not
/// known, the check cannot fail.
void fit_to_beacon(const Evidence& evidence, Check& check);

}  // namespace bb
