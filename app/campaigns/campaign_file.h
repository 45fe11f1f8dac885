// Reads a campaign from its TOML, and holds those that ship with the program.
#pragma once

#include "app/campaigns/campaign.h"

namespace bb::campaign {

/// The version of the format that this release reads, at most.
inline constexpr int kCampaignVersion = 1;

struct Shipped {
  std::string_view name;
  std::string_view text;
};
std::span<const Shipped> shipped();

/// Throws InputError with the name, the line and what is allowed there.
Campaign parse_campaign(const std::string& text, const std::string& name);
/// A shipped one by its name, or else a file. Throws InputError.
Campaign open_campaign(const std::string& name);

}  // namespace bb::campaign
