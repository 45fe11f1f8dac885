// Checks on a small-craft radio's calls.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// Judges the calls of the strongest station, and gives its ID; empty if none was read.
std::string add_small_craft_checks(const Evidence& evidence, Checks& checks);

}  // namespace bb
