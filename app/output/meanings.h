// What each check means to a technician, and what to do when it does not pass.
#pragma once

#include "app/checks/judge.h"

namespace bb {

/// One sentence. Empty for a check that this release does not know.
Phrase meaning_of(const Limit& limit);
/// Empty for a check that needs nothing done.
Phrase advice_on(const Check& check);

}  // namespace bb
