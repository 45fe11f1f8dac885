// The spectrum masks whose reach or detector depends on the rules.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// A mask passes only if all of it was heard, in the way that the rules ask. If what was heard passes, and it
/// is what a usual recording holds, the check is left open but holds back no plan.
Check check_mask(const Evidence& evidence, const Events& events, std::string_view id);

}  // namespace bb
