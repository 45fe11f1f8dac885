#pragma once

#include "app/cli/commands.h"
#include "app/cli/option.h"

namespace bb::cli {

/// What `decode` and `check` share.
Options source_options(Request& request);
Options check_options(CheckOptions& options);
/// For the plans that send.
Options transmitter_options(Request& request);
Options report_options(Request& request);

}  // namespace bb::cli
