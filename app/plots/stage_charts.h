// Each quantity of a campaign, from stage to stage.
#pragma once

#include "app/campaigns/campaign.h"
#include "app/plots/chart.h"

namespace bb::plots {

/// A chart for each check that has a value in two or more tests; against the hours, if most of those are of
/// one stage.
std::vector<Chart> charts_across_stages(const campaign::Campaign& campaign);

}  // namespace bb::plots
