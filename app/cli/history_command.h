// The `history` command.
#pragma once

#include "app/cli/commands.h"

namespace bb::cli {

/// `test` is a number in the history or an exported test's file. Without it, the tests that match `search`
/// are listed.
int history(const std::string& test, const std::string& search, const Request& request,
            const Console& console);

}  // namespace bb::cli
