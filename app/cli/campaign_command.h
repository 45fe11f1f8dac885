// The `campaign` command.
#pragma once

#include "app/cli/commands.h"
#include "app/cli/option.h"

namespace bb::cli {

/// What the command line said to `campaign`, beside its source and paperwork.
struct CampaignRequest {
  /// Of a shipped campaign, or a file.
  std::string name;
  std::optional<int64_t> resumed;
  /// From 1.
  std::optional<size_t> stage;
  std::optional<int64_t> taken;
  bool skips = false;
  bool is_ready = false;
  bool shows_file = false;
  std::string note;
};

Options campaign_options(CampaignRequest& request);
int run_campaign(const CampaignRequest& wanted, const Request& given, const Console& console);

}  // namespace bb::cli
