#include "app/campaigns/campaign.h"

#include <algorithm>

#include "app/plans/plans.h"

namespace bb::campaign {

bool Stage::is_worksheet() const { return !plan.empty() && find_plan(plan) == nullptr; }

int Stage::slots_done() const {
  int last = -1;
  if (attempts.empty()) return last;
  for (const Run& run : attempts.back().runs) last = run.is_whole ? std::max(last, run.slot) : last;
  return last;
}

std::optional<size_t> Campaign::next_stage() const {
  auto stage = std::ranges::find_if(stages, &Stage::is_under_way);
  if (stage == stages.end()) stage = std::ranges::find_if_not(stages, &Stage::is_done);
  return stage == stages.end() ? std::nullopt : std::optional<size_t>(stage - stages.begin());
}

}  // namespace bb::campaign
