// Checks that Japan's type approval asks of a beacon's coding and of its positions.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Nothing without a message.
std::optional<Check> check_protocol(const Evidence& evidence);
/// That it is coded as a beacon under test must be.
void add_test_coding_checks(const Evidence& evidence, Checks& checks);

/// Nothing unless its AIS shows that it has moved by more than a 406 MHz position can hide.
std::optional<Check> check_burst_position_update(const Evidence& evidence);
/// For a beacon whose own receiver sees no sky, and whose navigation input is fed.
void add_external_position_checks(const Evidence& evidence, Checks& checks);

}  // namespace bb
