// A test's checks as people read them: in groups, and with digits that they can use.
#pragma once

#include "app/checks/judge.h"

namespace bb {

/// It has failed, or it holds back a pass.
bool is_problem(const Check& check);

struct ResultGroup {
  Phrase heading;
  Checks checks;
};
/// The problems first, and then the rest by their signal. No group is empty.
std::vector<ResultGroup> grouped(const Checks& checks);

/// A frequency is given from its channel, where that is known. Empty without a value.
Phrase shown_value(const Check& check);
/// In the terms of shown_value().
Phrase shown_limit(const Limit& limit);

/// The settings that a finding names, each once.
std::vector<Setting> settings_in(const Phrase& finding);

}  // namespace bb
