// Checks on a self-test and a GNSS self-test.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// T.001 4.5.4, T.018 4.5.4.1, and EPIRB 1.2.4 and 3.3.4.1.
void add_self_test_checks(const Evidence& evidence, Checks& checks);
/// EPIRB 1.2.4.4, D.2.7.2 and D.7.
void add_gnss_self_test_checks(const Evidence& evidence, Checks& checks);

}  // namespace bb
