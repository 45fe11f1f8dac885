// The `worksheet` command.
#pragma once

#include "app/cli/commands.h"
#include "app/cli/option.h"

namespace bb::cli {

/// What the command line said to `worksheet`, beside its source and paperwork.
struct WorksheetRequest {
  std::string kind;
  std::optional<int64_t> resumed;
  std::optional<int> scenario;
  std::vector<std::function<void(Worksheet&)>> changes;
};

Options worksheet_options(WorksheetRequest& request);
int worksheet(const WorksheetRequest& wanted, Request request, const Console& console);

}  // namespace bb::cli
