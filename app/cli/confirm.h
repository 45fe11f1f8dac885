// Waits for the operator to press Enter.
#pragma once

#include <stop_token>

#include "app/cli/cli.h"

namespace bb::cli {

/// Shows the step first. False on a stop, or at the end of the input.
bool confirm_step(const Console& console, const Phrase& step, const std::stop_token& stop);

}  // namespace bb::cli
