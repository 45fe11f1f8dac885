// Checks on a small-craft radio's calls.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Judges the calls of the strongest station, and gives its ID; empty if none was read.
std::string add_small_craft_checks(const Evidence& evidence, Checks& checks);

/// On its bare carrier and its test signal (Class B 2.1.4.1).
void add_small_craft_carrier_checks(const Evidence& evidence, const Events& signals, Checks& checks);

}  // namespace bb
