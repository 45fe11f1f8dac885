// What a campaign has come to: its one report, and its stages as a table.
#pragma once

#include "app/campaigns/campaign.h"
#include "app/worksheets/worksheet.h"

namespace bb::campaign {

/// In the order of their clauses: a check for each stage, and the worst that each limit has come to in any
/// stage.
Report judge(const Campaign& campaign);
WorksheetTable table_of(const Campaign& campaign);

/// Such as "-20 °C, supply +10 %"; empty for normal conditions.
Phrase conditions_of(const Stage& stage);
/// What the operator is to do before it begins.
Phrase instructions_for(const Stage& stage);

}  // namespace bb::campaign
